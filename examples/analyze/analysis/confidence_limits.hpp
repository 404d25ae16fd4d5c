#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <lifetest/estimation/bootstrap.hpp>
#include <lifetest/estimation/chi_square_bounds.hpp>

#include "likelihood.hpp"
#include "priors.hpp"

// Limits by other methods than the likelihood ratio: Wald's, the bootstrap and the chi-square.
namespace analyze {

/// Whose figures they are: the whole model's, or one failure mode's.
struct owner_of_figures {
    std::vector<std::string> path{};  ///< in the JSON
    std::string title{};              ///< starts that of each table

    [[nodiscard]] supplement part(const std::string& key, const std::string& heading) const {
        supplement result{path, title + heading};
        result.path.push_back(key);
        return result;
    }
};

/// The interval under `key`, and on request the bounds. `limits` is empty if their source is missing.
inline figure_row limits_row(const std::string& row, const std::string& key, double unit,
                             const std::function<lifetest::confidence_limits()>& limits, const options& chosen,
                             const notebook& all_notes) {
    using lifetest::confidence_limits;
    const notebook notes = all_notes.about(row);
    const auto found = limits ? notes.attempt("interval", limits) : std::nullopt;
    figure_row result{row};
    const auto add = [&](const std::string& name, const auto& compute) {
        const std::string key_of_bound = key == "interval" ? name : key + '_' + name;
        result.values.push_back({name == "interval" ? key : key_of_bound, notes.figure_of(found, name, unit, compute)});
    };
    add("interval", [&](const confidence_limits& each) { return each.two_sided(chosen.level); });
    if (chosen.one_sided) {
        add("lower_bound", [&](const confidence_limits& each) { return each.lower_bound(chosen.level); });
        add("upper_bound", [&](const confidence_limits& each) { return each.upper_bound(chosen.level); });
    }
    return result;
}

inline void add_wald(results& found, const owner_of_figures& owner, const std::optional<ml_fit>& fitted,
                     const std::vector<wanted_quantity>& quantities, const options& chosen, const notebook& notes) {
    supplement intervals = owner.part("ml", "Wald limits");
    for (const wanted_quantity& wanted : quantities) {
        const std::function wald = [&] { return fitted->wald(wanted.what); };
        intervals.rows.push_back(
            limits_row(wanted.key, "wald", wanted.unit, fitted ? wald : nullptr, chosen, notes.by("Wald")));
    }
    found.supplements.push_back(intervals);

    supplement covariance = owner.part("covariance", "Covariance of the estimates");
    const auto matrix =
        fitted ? notes.attempt("covariance matrix", [&] { return fitted->covariance_matrix(); }) : std::nullopt;
    for (std::size_t i = 0; matrix && i < matrix->names.size(); ++i) {
        covariance.rows.push_back({matrix->names[i]});
        for (std::size_t j = 0; j < matrix->names.size(); ++j) {
            covariance.rows.back().values.push_back({matrix->names[j], matrix->values[i][j]});
        }
    }
    found.supplements.push_back(covariance);
}

/// Asking for too few replications is the user's slip, but it is the data's doing if too few of them have a fit.
inline const lifetest::bootstrap_result& with_enough_fits(const lifetest::bootstrap_result& result,
                                                          const options& chosen) {
    const auto fills_a_tail = [&chosen](std::size_t count) {
        return static_cast<double>(count + 1) * (1 - chosen.level) / 2 > 1 - 1e-9;
    };
    if (fills_a_tail(chosen.replications) && !fills_a_tail(result.used())) {
        throw lifetest::does_not_exist{"only " + std::to_string(result.used()) + " of the " +
                                       std::to_string(chosen.replications) +
                                       " replications have a fit, too few for this level. Raise --replications"};
    }
    return result;
}

inline void add_bootstrap(results& found, const std::optional<ml_fit>& fitted, const experiment& data,
                          const std::vector<wanted_quantity>& quantities, const options& chosen,
                          const notebook& notes) {
    notes.progress().start("Bootstrap");
    std::vector<lifetest::model_quantity> wanted;
    wanted.reserve(quantities.size());
    for (const wanted_quantity& each : quantities) {
        wanted.push_back(each.what);
    }
    const auto run = [&] {
        const lifetest::bootstrap_options settings{chosen.replications, chosen.seed};
        return data.covariates
                   ? lifetest::bootstrap(*fitted, *data.covariates, wanted, settings, notes.progress().callback())
                   : lifetest::bootstrap(*fitted, data.scheme, wanted, settings, notes.progress().callback());
    };
    const auto all = fitted ? notes.attempt("bootstrap", run) : std::nullopt;
    supplement percentile{{"ml"}, "Parametric bootstrap: percentile limits"};
    supplement studentized{{"ml"}, "Parametric bootstrap: bootstrap-t limits"};
    for (std::size_t i = 0; i < quantities.size(); ++i) {
        const std::function by_percentile = [&] { return with_enough_fits((*all)[i], chosen).percentile(); };
        const std::function by_t = [&] { return with_enough_fits((*all)[i], chosen).bootstrap_t(); };
        const auto& [key, what, unit] = quantities[i];
        percentile.rows.push_back(
            limits_row(key, "percentile", unit, all ? by_percentile : nullptr, chosen, notes.by("percentile")));
        studentized.rows.push_back(
            limits_row(key, "bootstrap_t", unit, all ? by_t : nullptr, chosen, notes.by("bootstrap-t")));
    }
    const figure used = all ? figure{all->front().used()} : figure{};
    found.supplements.insert(found.supplements.end(),
                             {percentile, studentized, {{"bootstrap"}, "", {{"", {{"replications_used", used}}}}}});
    if (all && all->front().used() < chosen.replications) {
        const std::string lost =
            "The bootstrap leaves out " + left_out(all->front().nonexistent(), all->front().unconverged());
        // If more replications are lost than lie in one tail, they could have moved a limit anywhere.
        if (static_cast<double>(chosen.replications - all->front().used()) >
            (1 - chosen.level) / 2 * static_cast<double>(chosen.replications)) {
            found.warnings.push_back(lost + " Its limits may be too narrow.");
        } else {
            notes.add(lost);
        }
    }
}

/// Adds the chi-square bounds with --one-sided, and also where no unit failed, since no other limits exist then.
inline void add_chi_square(results& found, const owner_of_figures& owner, const model& life, const experiment& data,
                           const std::vector<wanted_quantity>& quantities, options chosen, const notebook& notes) {
    const bool has_failures = data.has_failures();
    if (data.covariates || data.modes || (has_failures && !chosen.one_sided)) {
        return;
    }
    chosen.one_sided = true;
    supplement bounds = owner.part("chi_square", "Chi-square limits");
    const auto fixed = known_parameters(chosen);
    if (fixed.size() + 1 != life.family.parameters().size()) {
        return;
    }
    const auto result =
        notes.attempt("chi-square limit",
                      where_it_applies([&] { return lifetest::chi_square_bounds(life.family, data.scheme, fixed); }));
    if (!result) {
        return;
    }
    bounds.title += ", with " + exact_text(result->degrees_of_freedom()) + " degrees of freedom for short lives";
    for (const wanted_quantity& wanted : quantities) {
        const auto limits = [&] { return result->limits(std::get<lifetest::quantity>(wanted.what)); };
        bounds.rows.push_back(limits_row(wanted.key, "interval", wanted.unit, limits, chosen, notes.by("chi-square")));
    }
    found.supplements.insert(
        found.supplements.end(),
        {bounds, {bounds.path, "", {{"", {{"degrees_of_freedom", result->degrees_of_freedom()}}}}}});
}

}  // namespace analyze
