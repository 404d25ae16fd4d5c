#include "saved_study.hpp"

#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>

#include "support/checks.hpp"

namespace compatibility {

std::string saved_part() {
    std::ifstream file{std::filesystem::path{__FILE__}.parent_path() / "release-1.0" / "study_part.txt",
                       std::ios::binary};
    return {std::istreambuf_iterator<char>{file}, {}};
}

TEST_CASE("a study part saved by release 1.0 opens whole") {
    const auto part = lt::study_result::load(saved_part());
    CHECK(part.replications() == 20);
    CHECK(part.save() == saved_part());
}

TEST_CASE("a study part saved by release 1.0 merges with one run today, into the whole study") {
    auto merged = lt::study_result::load(saved_part());
    merged.merge(saved_study().run({.replications = 10, .first = 20, .seed = 7}));
    const auto whole = saved_study().run({.replications = 30, .seed = 7});
    REQUIRE(whole.rows().size() == 6);
    for (const lt::study_row& row : whole.rows()) {
        INFO(row.name);
        const lt::study_row found = merged.row(row.name);
        CHECK(found.used == row.used);
        CHECK(found.nonexistent.count == row.nonexistent.count);
        for (const auto figure : {&lt::study_row::mean, &lt::study_row::mse, &lt::study_row::length}) {
            CHECK_THAT((found.*figure).value_or(lt::study_measure{}).value,
                       support::near((row.*figure).value_or(lt::study_measure{}).value));
        }
    }
}

}  // namespace compatibility
