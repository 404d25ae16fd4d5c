#include <cstddef>
#include <string>

#include "analyze/program.hpp"
#ifdef LIFETEST_WORKBOOKS
#include "analyze/xlsx.hpp"
#endif

namespace workbooks {

using program::figures;
using program::refusal;
using support::mentions;

#ifdef LIFETEST_WORKBOOKS
std::string text(const std::string& words) { return "<c t='inlineStr'><is><t>" + words + "</t></is></c>"; }
std::string value(const std::string& stored, const std::string& attributes = "") {
    return "<c " + attributes + "><v>" + stored + "</v></c>";
}
std::string row(const std::string& cells) { return "<row>" + cells + "</row>"; }
std::string book(const std::string& rows, const std::string& properties = "") {
    return xlsx::zipped(xlsx::workbook_of({{"Data", rows}}, properties));
}

/// The exponential rate is the number of failures over the total time.
void check_rate(const std::string& bytes, double rate, const std::string& options = "") {
    const program::json report = figures("- --dist exponential " + options, bytes);
    CHECK_THAT(program::number(report, "/ml/rate/estimate"), support::near(rate, 1e-9));
    CHECK(program::warnings_on_the_file(report).empty());
}

TEST_CASE("A workbook is read with shared and inline strings, wherever its table starts") {
    check_rate(book(row(value("0", "t='s'") + value("1", "t='s'")) + row(value("450") + value("2", "t='s'")) +
                    row(value("1.125", "s='4'") + value("3", "t='s'")) + row(value("5E1") + text("suspended"))),
               2 / 501.125);
    check_rate(book("<x:row r='3'><x:c r='C3' t='str'><x:v>Ausgefallen</x:v></x:c>" + text("Stunden") + "</x:row>" +
                    row(value("1", "r='C4' t='b'") + "<c><f>2*5</f><v>10</v></c>") +
                    row(value("0", "r='C5' t='b'") + text("30"))),
               1 / 40.0);
    check_rate(book(row(text("time")) + row(value("0.5", "s='2'")) + row(value("2", "s='2'"))), 2 / 60.0);
}

TEST_CASE("Date cells are dates in both of a workbook's calendars") {
    // 44286 is 31 March 2021, and 42824 is that day counted from 1904.
    const std::string header = row(text("Installed") + text("Failed"));
    check_rate(book(header + row(value("44286", "s='1'") + value("44296.5", "s='3'")) + row(value("44286", "s='1'"))),
               1 / 40.5, "--as-of 2021-04-30");
    check_rate(book(header + row(value("42824", "s='1'") + value("2021-04-10", "t='d'")) + row(value("42824", "s='3'")),
                    "date1904='1'"),
               1 / 40.0, "--as-of 2021-04-30");
}

TEST_CASE("--sheet chooses a sheet, and a warning says when there was a choice") {
    const std::string bytes = xlsx::zipped(xlsx::workbook_of({{"Cover", row(text("Fan test"))},
                                                              {"Rig A", row(value("2")) + row(value("8"))},
                                                              {"Rig B", row(value("20")) + row(value("30"))}}));
    check_rate(bytes, 2 / 50.0, "--sheet 'rig b'");
    check_rate(bytes, 2 / 10.0, "--sheet 2");
    CHECK(figures("- --dist exponential", bytes)["warnings"].at(0) ==
          "Only sheet \"Rig A\" was read, and not \"Rig B\"; choose one with --sheet.");
    CHECK_THAT(refusal("- --dist weibull --sheet C", bytes), mentions("but the sheets are \"Cover\", \"Rig A\""));
    CHECK_THAT(refusal("fans.csv --dist weibull --sheet 1"), mentions("--sheet needs an .xlsx workbook"));
}

TEST_CASE("What a sheet hides or leaves uncalculated does not pass in silence") {
    CHECK_THAT(figures("- --dist exponential", book(row(value("2")) + "<row hidden='1'>" + value("3") + "</row>"))
                   .at("warnings")
                   .dump(),
               mentions("hidden or filtered rows"));
    CHECK_THAT(refusal("- --dist weibull", book(row(value("2")) + "<row r='7'><c><f>A1</f></c></row>")),
               mentions("sheet \"Data\": line 7: the time is \"#UNCALCULATED!\""));
    CHECK_THAT(refusal("- --dist weibull", book(row(value("2")) + row(value("#N/A", "t='e'")))), mentions("#N/A"));
}

TEST_CASE("Other workbooks, damaged ones and huge ones are refused with a way out") {
    const std::string sound = book(row(value("2")));
    CHECK_THAT(refusal("- --dist weibull", xlsx::zipped({{"content.xml", "<a/>"}})),
               mentions(".ods, but not an .xlsx workbook; save the sheet as CSV"));
    CHECK_THAT(refusal("- --dist weibull", "\xD0\xCF\x11\xE0 cells"), mentions(".xls workbook"));
    CHECK_THAT(refusal("- --dist weibull", sound.substr(0, sound.size() / 2)), mentions("cut short"));
    CHECK_THAT(refusal("- --dist weibull", book("<row>")), mentions("not well-formed"));
    CHECK_THAT(refusal("- --dist weibull", book(row(value("9", "t='s'")))), mentions("damaged"));

    // The unpacked size lies 24 bytes into an entry of the central directory, and again 22 into its local header.
    const auto with_size_byte = [&](std::size_t place, char byte) {
        std::string bytes = sound;
        bytes[bytes.find("PK\1\2") + 24 + place] = byte;
        bytes[22 + place] = byte;
        return bytes;
    };
    CHECK_THAT(refusal("- --dist weibull", with_size_byte(3, '\x21')), mentions("more than the limit of 512 MiB"));
    CHECK_THAT(refusal("- --dist weibull", with_size_byte(0, '\x01')), mentions("cannot be unpacked"));
}
#else
TEST_CASE("a build without libzip says so when it is given a workbook") {
    CHECK_THAT(refusal("-", "PK\3\4 and so on"), mentions("built without libzip") && mentions("save the sheet as CSV"));
}
#endif

}  // namespace workbooks
