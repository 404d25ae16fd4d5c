#include <cstddef>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <random>
#include <string>

#include <lifetest/io/report.hpp>
#include <lifetest/schemes/type2_censored.hpp>

#include "support/checks.hpp"

namespace report_page_test {

namespace fs = std::filesystem;
using lifetest::io::report;
using support::mentions;

struct scratch_folder {
    fs::path path = fs::temp_directory_path() / ("lifetest-report-" + std::to_string(std::random_device{}()));

    scratch_folder() { fs::create_directory(path); }
    ~scratch_folder() { fs::remove_all(path); }
    [[nodiscard]] std::ptrdiff_t entries() const { return std::distance(fs::directory_iterator{path}, {}); }
};

std::string contents(const fs::path& path) {
    std::ifstream input{path, std::ios::binary};
    return {std::istreambuf_iterator<char>{input}, {}};
}

TEST_CASE("a report keeps every text of the user as text", "[report]") {
    const std::string text = "<b x='1' y=\"2\">&";
    report page{text, text};
    page.add_heading(text);
    page.add_paragraph(text);
    page.add_list({text});
    page.add_table({text}, {{text, text}});
    page.add_survival_plot(lifetest::type2_censored{{1, 2}, 3}, {});
    const std::string html = page.html();
    const std::string escaped = "&lt;b x=&#39;1&#39; y=&quot;2&quot;&gt;&amp;";
    CHECK_THAT(html, !mentions("<b "));
    for (const char* tag : {"title", "h1", "h2", "p", "li", "th", "td", "text"}) {
        CHECK_THAT(html, mentions('>' + escaped + "</" + tag + '>'));
    }
}

TEST_CASE("a report drops control characters and replaces invalid UTF-8", "[report]") {
    report page{"title"};
    page.add_paragraph(std::string(1, '\0') + "\x1B[\x7F\xC2\x85\xEF\xBF\xBFµs\tLüfter\n寿命");
    page.add_paragraph("\xFF|\xC0\xBC|\xE2<");
    CHECK_THAT(page.html(), mentions("<p>[µs Lüfter 寿命</p>"));
    CHECK_THAT(page.html(), mentions("<p>\uFFFD|\uFFFD\uFFFD|\uFFFD&lt;</p>"));
}

TEST_CASE("a report's table aligns figures on the right and fills short rows", "[report]") {
    report page{"title"};
    page.add_table({"", "value", "remark"}, {{"rate", "-0.5", "estimated"}, {"shape"}});
    CHECK_THAT(page.html(), mentions("<tr><th>rate</th><td class='figures'>-0.5</td><td>estimated</td></tr>"));
    CHECK_THAT(page.html(), mentions("<tr><th>shape</th><td class='figures'></td><td></td></tr>"));
    page.add_table({"", "mean"}, {{"shape", "2"}, {"scale", "infinite"}});
    CHECK_THAT(page.html(), mentions("<td class='figures'>infinite</td>"));
}

TEST_CASE("saving a report replaces the old file without writing into it", "[report]") {
    const scratch_folder folder;
    const fs::path path = folder.path / "report.html";
    const report old{"old"};
    const report fresh{"new"};
    old.save(path);
    fs::create_hard_link(path, folder.path / "kept");
    fresh.save(path);
    CHECK(contents(path) == fresh.html());
    CHECK(contents(folder.path / "kept") == old.html());
    CHECK(folder.entries() == 2);
}

#ifndef _WIN32
TEST_CASE("saving a report keeps a symbolic link and the permissions", "[report]") {
    const scratch_folder folder;
    const fs::path path = folder.path / "report.html";
    const report fresh{"new"};
    report{"old"}.save(path);
    fs::create_symlink(path, folder.path / "link");
    const fs::perms owner_only = fs::perms::owner_read | fs::perms::owner_write;
    fs::permissions(path, owner_only);

    fresh.save(folder.path / "link");
    CHECK(contents(path) == fresh.html());
    CHECK(fs::is_symlink(folder.path / "link"));
    CHECK(fs::status(path).permissions() == owner_only);
    CHECK(folder.entries() == 2);
}
#endif

TEST_CASE("a report that cannot be saved names the file and leaves nothing behind", "[report]") {
    const scratch_folder folder;
    const auto failure = [](const fs::path& path) {
        return support::message_of<lifetest::invalid_input>([&path] { report{"title"}.save(path); });
    };
    CHECK_THAT(failure(folder.path), mentions("it is a folder"));
    CHECK_THAT(failure(""), mentions("no file name"));
    CHECK_THAT(failure(folder.path / "missing" / "a.html"), mentions("cannot write") && mentions("a.html"));
    CHECK_THAT(failure(folder.path / std::string(300, 'n')), mentions("cannot write"));  // fails at the renaming
    CHECK(folder.entries() == 0);
}

TEST_CASE("a report refuses a bad multiplier or level", "[report]") {
    CHECK_THROWS_AS(report("title", "Time", 0), lifetest::invalid_input);
    CHECK_THROWS_AS(report{"title"}.add_survival_plot(lifetest::no_data{}, {}, 95), lifetest::invalid_input);
}

}  // namespace report_page_test
