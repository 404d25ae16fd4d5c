// published_models.json: brute-force integration of the definitions, to 11 digits.
// field_data.json: R's survreg 3.5-3, and cases with no finite estimate.
// awkward_data.json: independent quadrature and searches of the profile, on small made-up data.
// right_truncated.json: SciPy's searches of the profile, and a fine grid over the posterior.
// many_parameters.json: survreg and direct maximisation, and posteriors on two grids that agree to 1e-7.
// regressions.json: survreg, and for the gamma Newton's method on SciPy's likelihood.
// classical.json: survreg, closed forms and direct computation.
// average_life.json: the predictor's double sum.

#include <filesystem>
#include <string>

#include "analyze/program.hpp"

namespace reference {

using program::json;

void check_figure(const json& found, const json& wanted, double tolerance) {
    if (wanted.is_null()) {
        CHECK(found.is_null());
    } else if (wanted.is_array()) {
        check_figure(found.at(0), wanted.at(0), tolerance);
        check_figure(found.at(1), wanted.at(1), tolerance);
    } else {
        CHECK_THAT(found.get<double>(), support::near(wanted, tolerance));
    }
}

TEST_CASE("analyze reproduces the reference figures") {
    const std::string name =
        GENERATE("published_models.json", "field_data.json", "average_life.json", "awkward_data.json",
                 "right_truncated.json", "many_parameters.json", "regressions.json", "classical.json");
    const json cases =
        json::parse(program::contents(std::filesystem::path{__FILE__}.parent_path() / "reference" / name));
    REQUIRE_FALSE(cases.empty());
    for (const json& one : cases) {
        const json report = program::figures(one["file"].get<std::string>() + ' ' + one["arguments"].get<std::string>(),
                                             one.value("input", ""));
        const auto tolerance = one["tolerance"].get<double>();
        for (const auto& item : one["expected"].items()) {
            INFO(one["name"] << ' ' << item.key());
            check_figure(report.at(json::json_pointer{item.key()}), item.value(), tolerance);
        }
    }
}

}  // namespace reference
