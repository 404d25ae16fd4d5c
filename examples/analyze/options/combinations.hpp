#pragma once

#include <algorithm>
#include <initializer_list>
#include <set>
#include <string>
#include <vector>

#include "options.hpp"

namespace analyze {

/// The rules between options. One that would have no effect is refused, so that nobody believes it had one.
class combination_rules {
public:
    combination_rules(const options& chosen, const std::set<std::string>& given) : chosen_{chosen}, given_{given} {}

    void check() const {
        needs("--allowed-failures", "--demonstrate");
        if (given_.contains("--demonstrate")) {
            check_demonstration();
            return;
        }
        check_scheme();
        check_distribution();
        check_populations();
        needs("--average-life", "--group-size");
        needs("--censoring-rate", "--average-life");
        needs("--censoring-weibull", "--average-life");
        needs("--classical-predictors", "--predict");
        needs("--draw-count", "--draws");
        if (!chosen_.goodness_of_fit && !chosen_.bootstrap) {
            if (given_.contains("--replications")) {
                refuse("--replications needs --goodness-of-fit or --bootstrap");
            }
            if (given_.contains("--seed") && !chosen_.draws) {
                refuse("--seed needs --goodness-of-fit, --bootstrap or --draws");
            }
        }
        if (given_.contains("--censoring-rate") && given_.contains("--censoring-weibull")) {
            refuse("--censoring-rate and --censoring-weibull each give the censoring law: keep one");
        }
        if (chosen_.losses.size() > max_losses) {
            refuse("--loss may be given at most " + std::to_string(max_losses) + " times");
        }
    }

private:
    using kinds = std::vector<scheme_kind>;

    static kinds both(kinds first, const kinds& second) {
        first.insert(first.end(), second.begin(), second.end());
        return first;
    }

    void check_demonstration() const {
        const std::set<std::string> allowed{
            "--demonstrate", "--allowed-failures", "--dist", "--bounds", "--age", "--prior", "--level",
            "--units",       "--time-limit",       "--json"};
        for (const std::string& option : given_) {
            if (!allowed.contains(option)) {
                excludes("--demonstrate", option, "a plan comes before any data");
            }
        }
        excludes("--units", "--time-limit", "a plan is given one and finds the other");
        const auto is_belief = [](const prior_request& prior) { return prior.kind != prior_kind::known; };
        if (std::any_of(chosen_.priors.begin(), chosen_.priors.end(), is_belief)) {
            refuse("--demonstrate takes only assumed values, as in --prior shape=known:2");
        }
        if (chosen_.distribution == distribution_kind::all ||
            chosen_.scheme.units.size() + chosen_.scheme.time_limits.size() > 1) {
            refuse("--demonstrate plans one test under one law");
        }
        check_distribution();
    }

    void check_scheme() const {
        using kind = scheme_kind;
        const kinds hybrids{kind::type1_hybrid, kind::type2_hybrid};
        const kinds timed_progressive{kind::progressive_type1_hybrid, kind::progressive_type2_hybrid,
                                      kind::adaptive_progressive};
        const kinds timed = both(both({kind::type1}, hybrids), timed_progressive);
        only_for("--units", both(timed, {kind::type2, kind::progressive, kind::pooled_type2}));
        only_for("--time-limit", timed);
        only_for("--planned-failures", both(hybrids, timed_progressive));
        only_for("--removals", both({kind::progressive}, timed_progressive));
        only_for("--sizes", {kind::pooled_type2, kind::pooled_records});
        only_for("--from-series", {kind::records, kind::lower_records, kind::pooled_records});
        only_for("--k-records", {kind::records, kind::lower_records});
        only_for("--group-size", {kind::field});
        required_by("--units", {kind::pooled_type2});
        required_by("--time-limit", timed);
        required_by("--planned-failures", hybrids);
        required_by("--removals", timed_progressive);
    }

    void check_distribution() const {
        if (chosen_.distribution != distribution_kind::kies && chosen_.distribution != distribution_kind::all) {
            rule_out({"--bounds"}, "only kies has bounds");
        }
        if (chosen_.distribution == distribution_kind::all) {
            rule_out({"--prior", "--loss", "--predict", "--one-sided", "--variance", "--risk", "--draws"},
                     "it has no posterior");
            rule_out({"--spacings", "--rank-regression"}, "it ranks by the likelihood");
            rule_out({"--wald", "--bootstrap"}, "it gives no intervals");
        }
    }

    void check_populations() const {
        const std::string pools = "it would pool the units that the model keeps apart";
        for (const char* check :
             {"--product-limit", "--goodness-of-fit", "--spacings", "--rank-regression", "--average-life", "--age"}) {
            excludes("--covariate", check, check == std::string{"--age"} ? "give the ages in an entry column" : pools);
        }
        excludes("--defective", "--mixture", "choose one");
        if (chosen_.by_modes()) {
            excludes("--mode-column", "--covariate",
                     "fit each mode on its own, with the others' failures as censored rows");
            excludes("--mode-column", "--mixture", "each mode is a population already");
            excludes("--mode-column", "--goodness-of-fit", "the bootstrap does not simulate modes");
            excludes("--mode-column", "--bootstrap", "the bootstrap does not simulate modes");
            excludes("--mode-column", "--spacings", pools);
            excludes("--mode-column", "--rank-regression", pools);
        }
        if (given_.contains("--covariate") && scheme_is({scheme_kind::pooled_type2, scheme_kind::pooled_records})) {
            refuse("--covariate does not apply to a pooled scheme, which forgets the sample of each value");
        }
    }

    void excludes(const std::string& option, const std::string& other, const std::string& reason) const {
        if (given_.contains(option) && given_.contains(other)) {
            refuse(other + " does not apply with " + option + ": " + reason);
        }
    }

    void needs(const std::string& option, const std::string& other) const {
        if (given_.contains(option) && !given_.contains(other)) {
            refuse(option + " needs " + other);
        }
    }

    [[nodiscard]] bool scheme_is(const kinds& allowed) const {
        return std::find(allowed.begin(), allowed.end(), chosen_.scheme.kind) != allowed.end();
    }

    void only_for(const std::string& option, const kinds& allowed) const {
        if (given_.contains(option) && !scheme_is(allowed)) {
            std::vector<std::string> names;
            for (const scheme_kind kind : allowed) {
                names.push_back(name_of(kind, scheme_forms));
            }
            refuse(option + " does not apply to the scheme " + name_of(chosen_.scheme.kind, scheme_forms) +
                   ", only to --scheme " + joined(names));
        }
    }

    void required_by(const std::string& option, const kinds& allowed) const {
        if (!given_.contains(option) && scheme_is(allowed)) {
            refuse("--scheme " + name_of(chosen_.scheme.kind, scheme_forms) + " needs " + option);
        }
    }

    void rule_out(std::initializer_list<std::string> names, const std::string& reason) const {
        const auto* const found =
            std::find_if(names.begin(), names.end(), [this](const std::string& name) { return given_.contains(name); });
        if (found != names.end()) {
            refuse(*found + " does not apply to --dist " + name_of(chosen_.distribution, distribution_forms) + ": " +
                   reason);
        }
    }

    const options& chosen_;
    const std::set<std::string>& given_;
};

}  // namespace analyze
