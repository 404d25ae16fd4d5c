#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/tools/minima.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/weibull.hpp>
#include <lifetest/estimation/fit.hpp>

namespace lifetest {

struct likelihood_ratio_result {
    double statistic = 0;  ///< twice the gain in log-likelihood
    std::size_t degrees_of_freedom = 0;
    double p_value = 1;  ///< from the chi-square law, which makes it too small with few failures
};

namespace detail {

template <on_demand = 0>
likelihood_ratio_result chi_square_test(double gain, std::size_t degrees_of_freedom) {
    // With so many degrees of freedom a gain under 1 has p = 1 to rounding, and Boost may overflow on the way to it.
    constexpr std::size_t many = 40;
    gain = std::max(gain, 0.0);
    const double half = static_cast<double>(degrees_of_freedom) / 2;
    return {2 * gain, degrees_of_freedom,
            degrees_of_freedom >= many && gain < 1 ? 1 : boost::math::gamma_q(half, gain, finite_policy{})};
}

/// The parameter that is declared to set the spread of the log lives: the shape, or the lognormal's scale. Else null.
inline const parameter* spread_parameter(const family& law) {
    const auto& form = law.facts().log_life;
    for (std::size_t i = 0; form && form->kind == extension::none && i < law.facts().specs.size(); ++i) {
        if (!moves_location(form->plain.roles[i])) {
            return &law.facts().specs[i].tag;
        }
    }
    return nullptr;
}

inline void require_shape(const family& law) {
    if (law.facts().specs.size() < 2 || !law.facts().parts.empty()) {
        fail<invalid_input>(
            {"a common shape is to be tested, but the law must be a single one with two or more parameters for that"});
    }
}

inline void require_two_levels(std::size_t count) {
    if (count < 2) {
        fail<does_not_exist>(
            {"the test of a common shape does not exist: it needs two conditions that each have enough failures for a "
             "fit, and ",
             count, " has"});
    }
}

/// For any law: a regression on the condition as a factor, against a fit at each. The second holds the first only if
/// the family holds the stretches of its members, so each fit is repeated with the stretch that the first found.
// The law's type is a parameter, or every program would instantiate these fits.
template <std::same_as<any_distribution> Law>
likelihood_ratio_result common_shape_by_factor(const Law& model, const covariate_data& data) {
    constexpr double rounding = 1e-6;  // of two searches for one maximum
    const std::string name = "the condition";
    require_shape(*family_in(model));
    std::vector<covariate_sample> levels;
    std::vector<double> heights;
    for (const auto& [at, own] : data.levels()) {
        try {
            const covariate_data alone{{covariate::linear(name)}, {{{0}, own}}};
            heights.push_back(fit(model, alone, coefficient{name} = known{0}).log_likelihood());
            levels.push_back({{std::to_string(levels.size())}, own});
        } catch (const does_not_exist&) {
            continue;
        }
    }
    require_two_levels(levels.size());
    const auto common = fit(model, covariate_data{{covariate::factor(name)}, levels});
    for (std::size_t i = 1; i < levels.size(); ++i) {
        const auto& [at, own] = levels[i];
        const known shift{common.estimate(coefficient{name, std::to_string(i)})};
        const covariate_data moved{{covariate::linear(name)}, {{{1}, own}}};
        const double height = fit(common.distribution(), moved.at({0}), coefficient{name} = shift).log_likelihood();
        if (std::abs(height - heights[i]) > rounding * (1 + std::abs(height))) {
            fail<invalid_input>(
                {"a common shape is to be tested, but the law must keep its form under a change of the unit of time "
                 "for that, and a fit of this one changes with the unit"});
        }
    }
    return chi_square_test(std::accumulate(heights.begin(), heights.end(), -common.log_likelihood()),
                           (model.parameter_list().size() - 1) * (levels.size() - 1));
}

/// For a law with a `spread_parameter`, whose other parameter is maximised level by level.
template <on_demand = 0>
[[gnu::cold]] likelihood_ratio_result common_spread(const any_distribution& model, const covariate_data& data) {
    require_shape(*family_in(model));
    const parameter spread = *spread_parameter(*family_in(model));
    std::vector<replica> levels;
    interval log_spreads{infinity, -infinity};
    double separate = 0;
    // A law with a spread parameter has only one other.
    const auto fit_alone = [&law = family_in(model)](const replica& level, const known_values& fixed) {
        return solve<solved_maximum<>, model_kinds{.general = false}>(with_known(request_of(law, level), fixed));
    };
    for (const replica& own : access::level_terms(data)) {
        try {
            const auto alone = fit_alone(own, {});
            const double log_spread = std::log(alone.estimate(spread));
            log_spreads = {std::min(log_spreads.lower, log_spread), std::max(log_spreads.upper, log_spread)};
            separate += alone.found().log_likelihood;
            levels.push_back(own);
        } catch (const does_not_exist&) {
            continue;
        }
    }
    require_two_levels(levels.size());
    const auto fall = [&](double log_spread) {
        double sum = separate;
        for (const replica& level : levels) {
            sum -= fit_alone(level, {spread = known{std::exp(log_spread)}}).found().log_likelihood;
        }
        return sum;
    };
    constexpr int bits = std::numeric_limits<double>::digits / 2;  // of the place, and so all of the value's
    return chi_square_test(
        boost::math::tools::brent_find_minima(fall, log_spreads.lower, log_spreads.upper, bits).second,
        levels.size() - 1);
}

}  // namespace detail

/// Tests that the shape (of the lognormal, the scale) is the same at every condition, as a regression assumes. Each
/// level keeps a location of its own, so the test does not rest on how life depends on the covariates. Levels with
/// too few failures for a fit of their own are left out, and with fewer than two others the test does not exist.
/// Throws `invalid_input` for a law with one parameter or with parts, or one that a stretch of the time leaves.
template <detail::on_demand = 0>
likelihood_ratio_result common_shape_test(const any_distribution& model, const covariate_data& data) {
    return detail::spread_parameter(*detail::family_in(model)) != nullptr ? detail::common_spread(model, data)
                                                                          : detail::common_shape_by_factor(model, data);
}

/// `common_shape_test<weibull>(data)`.
template <estimable_distribution D>
likelihood_ratio_result common_shape_test(const covariate_data& data) {
    if constexpr (detail::stretchable_law<D> && detail::plain_law<D>) {
        return detail::common_spread(detail::prototype_of<D>(data), data);
    } else {
        return common_shape_test(detail::prototype_of<D>(data), data);
    }
}

struct group_effect_result : likelihood_ratio_result {
    double life_ratio = 1;   ///< of the longest-lived group to the shortest, among those with an estimate
    bool is_bounded = true;  ///< false if a group has no estimate, as with no failures
};

namespace detail {

template <on_demand = 0>
group_effect_result regress_on_groups(const std::vector<observation>& rows, const std::vector<std::string>& labels,
                                      std::vector<covariate_column> others) {
    const std::string name = "the group";
    const weibull law{1, 1};
    const auto without = others.empty() ? fit(law, field_data{rows}) : fit(law, covariate_data{rows, others});
    others.emplace_back(covariate::factor(name), labels);
    const covariate_data data{rows, std::move(others)};
    const coded_covariate& groups = access::inside(data)->design.covariates.back();
    std::vector<std::pair<bool, bool>> seen(groups.levels.size());  // a failure, and a survivor
    for (std::size_t i = 0; i < rows.size(); ++i) {
        auto& own = seen[static_cast<std::size_t>(groups.values[i])];
        (rows[i].status == status::censored ? own.second : own.first) = true;
    }
    const auto is_pure = [](const auto& own) { return own.first != own.second; };
    if (std::all_of(seen.begin(), seen.end(), is_pure) &&
        std::any_of(seen.begin(), seen.end(), [](const auto& own) { return own.second; })) {
        fail<does_not_exist>(
            {"the effect of the groups does not exist: they only tell the failures from the survivors"});
    }
    const auto with = fit(law, data);
    if (with.parameter_count() <= without.parameter_count()) {
        fail<does_not_exist>(
            {"the effect of the groups does not exist: there is only one, or the other covariates hold it "
             "already"});
    }
    group_effect_result result{chi_square_test(with.log_likelihood() - without.log_likelihood(),
                                               with.parameter_count() - without.parameter_count())};
    interval scales{infinity, 0};
    for (const std::string& level : groups.levels) {
        condition at = data.use();
        at.back() = level;
        try {
            const double own = with.at(at).estimate(scale);
            scales = {std::min(scales.lower, own), std::max(scales.upper, own)};
        } catch (const does_not_exist&) {
            result.is_bounded = false;
        }
    }
    result.life_ratio = std::max(scales.upper / scales.lower, 1.0);
    return result;
}

/// Tests whether labels split the rows into groups of different life, by a Weibull regression on them beside any
/// `others`. It does not exist if the labels only tell the failures from the survivors.
inline group_effect_result group_effect(const std::vector<observation>& rows, const std::vector<std::string>& labels,
                                        std::vector<covariate_column> others = {});

template <on_demand>
struct group_effect_definition {
    friend group_effect_result group_effect(const std::vector<observation>& rows,
                                            const std::vector<std::string>& labels,
                                            std::vector<covariate_column> others) {
        return regress_on_groups(rows, labels, std::move(others));
    }
};
static_assert(is_defined<group_effect_definition>);

}  // namespace detail

using detail::group_effect;

}  // namespace lifetest
