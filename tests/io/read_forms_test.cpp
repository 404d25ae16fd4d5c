#include <algorithm>
#include <fstream>
#include <map>
#include <sstream>
#include <string>

#include <lifetest/schemes/field_data.hpp>

#include "io/read_helpers.hpp"

namespace reading::forms {

inline std::string sample_path(const std::string& name) { return std::string{LIFETEST_DATA_DIR} + '/' + name; }

inline std::string capitals(std::string text) {
    std::transform(text.begin(), text.end(), text.begin(),
                   [](char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; });
    return text;
}

inline std::map<std::string, std::string> saved_forms(const std::string& clean) {
    const std::u16string wide(clean.begin(), clean.end());
    const std::string header = clean.substr(0, clean.find('\n') + 1);
    const std::string body = clean.substr(header.size());
    const std::string semicolons = replaced(clean, ",", ";");
    std::string quoted = '"' + replaced(replaced(clean, ",", "\",\""), "\n", "\"\n\"");
    quoted.pop_back();
    return {
        {"byte-order mark", "\xEF\xBB\xBF" + clean},
        {"UTF-16LE", as_utf16(u"\uFEFF" + wide, false)},
        {"UTF-16BE", as_utf16(u"\uFEFF" + wide, true)},
        {"UTF-16LE, unmarked", as_utf16(wide, false)},
        {"UTF-16BE, unmarked", as_utf16(wide, true)},
        {"code page",
         "Pr\xFC"
         "fstand\n" +
             clean},
        {"CRLF", replaced(clean, "\n", "\r\n")},
        {"CR", replaced(clean, "\n", "\r")},
        {"no last line end", clean.substr(0, clean.size() - 1)},
        {"semicolons", semicolons},
        {"declared delimiter", "sep=;\n" + semicolons},
        {"decimal commas", replaced(semicolons, ".", ",")},
        {"tabs", replaced(clean, ",", "\t")},
        {"spaces", replaced(replaced(clean, ",,", ",NA,"), ",", "   ")},
        {"padding", replaced(clean, ",", " , ")},
        {"quotes", quoted},
        {"capitals", capitals(clean)},
        {"empty rows", replaced(clean, "\n", "\n\n,,\n \n")},
        {"title", "Life test of 2024, rig 3\nTemperature,85\n\n" + clean},
        {"comments", "# exported\n" + replaced(clean, "\n", "\n# checked, 12\n")},
        {"code fence", "```csv\n" + clean + "```\n"},
        {"trailing delimiters", replaced(clean, "\n", ",\n")},
        {"extra column", replaced(header, "\n", ",remark\n") + replaced(body, "\n", ",\"worn, \"\"old\"\"\"\n")},
    };
}

TEST_CASE("A sample file gives the same rows in every form it may be saved in", "[io][read]") {
    for (const char* name : {"fans.csv", "inspections.csv", "inverse.csv", "turbo.csv"}) {
        std::ostringstream clean;
        clean << std::ifstream{sample_path(name)}.rdbuf();
        const std::string expected = brief(lifetest::io::read_data_file(sample_path(name)));
        for (const auto& [form, text] : saved_forms(clean.str())) {
            INFO(name << ": " << form);
            CHECK(rows_of(text) == expected);
        }
    }
}

TEST_CASE("The sample files hold what they should", "[io][read]") {
    const lifetest::field_data fans{lifetest::io::read_data_file(sample_path("fans.csv")).rows};
    CHECK(fans.count(lifetest::status::failed) == 12);
    CHECK(fans.count(lifetest::status::censored) == 58);
    CHECK(brief(lifetest::io::read_data_file(sample_path("inspections.csv"))) ==
          "0I10x2 10I20x5 20I40x9 40I80x4 80Cx3 15L");
}

TEST_CASE("A path that cannot be read is named", "[io][read]") {
    const auto refusal = [](const std::string& path) {
        return support::message_of<lifetest::invalid_input>([&] { return lifetest::io::read_data_file(path); });
    };
    CHECK_THAT(refusal(sample_path("absent.csv")), support::mentions("absent.csv\": No such file"));
    CHECK_THAT(refusal(LIFETEST_DATA_DIR), support::mentions("it is a folder"));
}

TEST_CASE("Text comes out as UTF-8 from every encoding", "[io][read]") {
    check_rows({
        {"time,sample\n1,Z\xFCrich \x80", "1F@Zürich €"},
        {"time,sample\n1,\xC6\xF3\xEA", "1F@Жук", {.encoding = "Windows-1251"}},
        {"time,sample\n1,\xA3\xF3\x64\x9F", "1F@Łódź", {.encoding = "cp1250"}},
        {"time,sample\n1,Zürich\n2,Gen\xE8ve", "1F@Zürich 2F@Genève"},
        {as_utf16(u"\uFEFFtime,sample\n1,\U0001F527é", false), "1F@\U0001F527é"},
        {std::string{"\xFF\xFE\0\0\x37\0\0\0", 8}, "7F"},
        {"\xEF\xBB\xBFtime,sample\n1,é", "1F@é", {.encoding = "windows-1251"}},
        {"time,status\n４５０,ｆａｉｌｅｄ\n\u00A05\u00A0,Censored.\n\x1A", "450F 5C"},
    });
    check_notes({{"time,sample\n1,\xFC", "(first on line 2) was read as Windows-1252"}});
    check_refusals({
        {"time\r\n1\r\n\xFC", "line 3: byte 252 is not valid UTF-8", {.encoding = "utf-8"}},
        {"time\n1\n\xED\xA0\x80", "line 3: byte 237", {.encoding = "utf-8"}},
        {"1", "--encoding is \"ebcdic\", but must be utf-8", {.encoding = "ebcdic"}},
        {as_utf16(u"\uFEFF1\n2", false) + '3', "line 2: the file ends inside a character"},
        {as_utf16(u"\uFEFF1\n\xDC00", false), "line 2: the text is not valid UTF-16"},
        {"PK\3\4 workbook", "save the sheet as CSV"},
    });
}

}  // namespace reading::forms
