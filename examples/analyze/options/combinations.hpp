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
        check_scheme();
        check_distribution();
        check_populations();
        needs("--average-life", "--group-size");
        needs("--censoring-rate", "--average-life");
        needs("--censoring-weibull", "--average-life");
        needs("--replications", "--goodness-of-fit");
        needs("--seed", "--goodness-of-fit");
        if (given_.contains("--censoring-rate") && given_.contains("--censoring-weibull")) {
            refuse("--censoring-rate and --censoring-weibull each give the censoring law: keep one");
        }
        if (chosen_.losses.size() > max_losses) {
            refuse("--loss may be given at most " + std::to_string(max_losses) + " times");
        }
    }

private:
    void check_scheme() const {
        using kind = scheme_kind;
        only_for("--units", {kind::type1, kind::type2, kind::type1_hybrid, kind::type2_hybrid, kind::progressive,
                             kind::pooled_type2});
        only_for("--time-limit", {kind::type1, kind::type1_hybrid, kind::type2_hybrid});
        only_for("--planned-failures", {kind::type1_hybrid, kind::type2_hybrid});
        only_for("--removals", {kind::progressive});
        only_for("--sizes", {kind::pooled_type2, kind::pooled_records});
        only_for("--from-series", {kind::records, kind::lower_records, kind::pooled_records});
        only_for("--group-size", {kind::field});
        required_by("--units", {kind::pooled_type2});
        required_by("--time-limit", {kind::type1, kind::type1_hybrid, kind::type2_hybrid});
        required_by("--planned-failures", {kind::type1_hybrid, kind::type2_hybrid});
    }

    void check_distribution() const {
        if (chosen_.distribution != distribution_kind::kies && chosen_.distribution != distribution_kind::all) {
            rule_out({"--bounds"}, "only kies has bounds");
        }
        if (chosen_.distribution == distribution_kind::all) {
            rule_out({"--prior", "--loss", "--predict", "--one-sided", "--variance"}, "it has no posterior");
            rule_out({"--spacings"}, "it ranks by the likelihood");
        }
    }

    void check_populations() const {
        const std::string pools = "it would pool the units that the model keeps apart";
        for (const char* check : {"--product-limit", "--goodness-of-fit", "--spacings", "--average-life", "--age"}) {
            excludes("--covariate", check, check == std::string{"--age"} ? "give the ages in an entry column" : pools);
        }
        excludes("--defective", "--mixture", "choose one");
        if (chosen_.by_modes()) {
            excludes("--mode-column", "--covariate",
                     "fit each mode on its own, with the others' failures as censored rows");
            excludes("--mode-column", "--mixture", "each mode is a population already");
            excludes("--mode-column", "--goodness-of-fit", "the bootstrap does not simulate modes");
            excludes("--mode-column", "--spacings", pools);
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

    [[nodiscard]] bool scheme_is(std::initializer_list<scheme_kind> kinds) const {
        return std::find(kinds.begin(), kinds.end(), chosen_.scheme.kind) != kinds.end();
    }

    void only_for(const std::string& option, std::initializer_list<scheme_kind> kinds) const {
        if (given_.contains(option) && !scheme_is(kinds)) {
            std::vector<std::string> names;
            for (const scheme_kind kind : kinds) {
                names.push_back(name_of(kind, scheme_forms));
            }
            refuse(option + " does not apply to the scheme " + name_of(chosen_.scheme.kind, scheme_forms) +
                   ", only to --scheme " + joined(names));
        }
    }

    void required_by(const std::string& option, std::initializer_list<scheme_kind> kinds) const {
        if (!given_.contains(option) && scheme_is(kinds)) {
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
