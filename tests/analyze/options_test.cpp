#include <string>
#include <utility>
#include <vector>

#include "../../examples/analyze/options/requests.hpp"
#include "analyze/program.hpp"

using support::mentions;

TEST_CASE("a bad option is refused with its cause") {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"--scheme typ2", "type1-hybrid, type2-hybrid"},
        {"--loss square", "squared, absolute, linex:V, entropy:D"},
        {"--predict nxt", "next-failure"},
        {"--prior rate=gama:1,2", "gamma:SHAPE,RATE"},
        {"--prior scael=gamma:1,2", "must be one of: rate"},
        {"--levle 0.9", "--level"},
        {"--level", "--level"},
        {"--level 95", "--level \"95\": the value must lie strictly between 0 and 1"},
        {"--level 0,9", "decimal point"},
        {"--level ''", "not a number"},
        {"--level 0.9 --level 0.8", "at most once"},
        {"--json=false", "json"},
        {"--reliability 1 2", "repeat an option"},
        {"--reliability -1", "must not be negative"},
        {"--reliability nan", "not a number"},
        {"--hazard 1e999", "beyond the range"},
        {"--divide-by 0", "must be positive"},
        {"--divide-by 1e-320", "line 2"},
        {"--units 12.5", "whole number"},
        {"--units 12,", "whole number"},
        {"--units 'a\nb'", "\"a?b\""},
        {"--loss linex", "the form is linex:V"},
        {"--loss linex:0", "V must not be 0"},
        {"--prior gamma:1,2", "must start with the name of a parameter"},
        {"--prior rate=gamma:1", "the form SHAPE,RATE"},
        {"--prior rate=gamma:-1,2", "--prior \"rate=gamma:-1,2\": the shape"},
        {"--prior rate=known:1 --prior rate=gamma:1,1", "two priors"},
        {"--prior conjugate:1,1,1,1", "a rate and a location"},
        {"--predict future:3/2", "must not exceed"},
        {"--predict record:1@A", "only remaining, removed and next-record"},
        {"--predict remaining", "with --units N"},
        {"--predict remaining@A --units 12", "no labelled samples"},
        {"--predict remaining:13 --units 12", "between 10 and 12"},
        {"--predict remaining --units 1000000000000", "at most 1000 predictions"},
        {"--predict next-record:1", "must be records"},
        {"--scheme type1 --units 12", "needs --time-limit"},
        {"--scheme records --units 12", "--units does not apply"},
        {"--bounds 0,1", "only kies"},
        {"--average-life 1", "needs --group-size"},
        {"--seed 1", "needs --goodness-of-fit"},
    };
    for (const auto& [options, cause] : cases) {
        CHECK_THAT(program::refusal("fluid.csv --dist exponential " + options), mentions(cause));
    }
}

TEST_CASE("the file is required, and the distribution must be known") {
    CHECK_THAT(program::refusal("--dist weibull"), mentions("no data file"));
    CHECK_THAT(program::refusal("missing.csv --dist weibull"), mentions("cannot open \"missing.csv\""));
    CHECK_THAT(program::refusal("fluid.csv --dist weibul"), mentions("weibull, rayleigh"));
    CHECK_THAT(program::refusal("fluid.csv --dist all --predict record:1"), mentions("no posterior"));
    CHECK(program::run("--quantile 0.5 --dist=exponential -- fluid.csv").status == 0);
}

TEST_CASE("lists and repeats have limits") {
    const auto repeated = [](const std::string& text, int times) {
        std::string whole;
        for (int i = 1; i <= times; ++i) {
            whole += text + std::to_string(i);
        }
        return whole;
    };
    const std::string command = "fluid.csv --dist exponential";
    CHECK_THAT(program::refusal(command + repeated(" --hazard ", 1001)), mentions("at most 1000 times"));
    CHECK_THAT(program::refusal(command + repeated(" --loss linex:", 21)), mentions("at most 20 times"));
    const std::string list = "1" + repeated(",", 99'999);
    CHECK(analyze::parse_list(list, analyze::parse_count).size() == 100'000);
    CHECK_THAT(support::message_of<lifetest::invalid_input>(
                   [&] { return analyze::parse_list(list + ",1", analyze::parse_count); }),
               mentions("at most 100000 values"));
}
