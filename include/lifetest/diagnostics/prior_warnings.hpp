#pragma once

#include <algorithm>
#include <concepts>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/remedy.hpp>
#include <lifetest/estimation/intervals.hpp>
#include <lifetest/estimation/posterior.hpp>

namespace lifetest {

namespace detail {

template <std::invocable Compute>
std::optional<std::invoke_result_t<Compute>> if_it_exists(const Compute& compute) {
    try {
        return compute();
    } catch (const does_not_exist&) {
        return std::nullopt;
    }
}

/// A centre, and the range of one standard deviation to each side.
struct location_and_spread {
    static constexpr double level = 0.6827;

    double centre = 0;
    interval range;

    static location_and_spread of(const posterior_law& law) {
        const posterior_law rough = for_drawing(law);
        return {median(rough), equal_tailed(rough, level)};
    }

    [[nodiscard]] location_and_spread logarithm() const {
        return {std::log(centre), {std::log(range.lower), std::log(range.upper)}};
    }
};

/// What the prior has done to one parameter, judged as if the prior and the likelihood were normal. If it leaves the
/// share v of the variance and moves the centre by m standard deviations, it is worth 1 / v - 1 times the data, and
/// lies m / sqrt(1 - v) standard deviations of their difference from them.
class prior_effect {
public:
    prior_effect(const location_and_spread& with, const location_and_spread& without)
        : variance_left_{std::pow(with.range.length() / without.range.length(), 2)},
          shift_{(with.centre - without.centre) /
                 ((with.centre > without.centre ? without.range.upper : without.range.lower) - without.centre)} {}

    [[nodiscard]] bool outweighs() const { return variance_left_ < 0.5; }

    [[nodiscard]] bool conflicts() const {
        constexpr double rare = 2.58;             // once in a hundred times
        constexpr double least_share = 1.0 / 16;  // a prior that narrows nothing must still move the centre to count
        return shift_ > rare * std::sqrt(std::max(1 - variance_left_, least_share));
    }

private:
    double variance_left_;
    double shift_;
};

/// The parameters for which something is believed, but no value assumed. "shape" stands for that of every part.
template <on_demand = 0>
std::vector<std::string> believed_parameters(std::vector<std::string> names, const prior_set& priors) {
    const std::vector<prior_entry>& entries = access::inside(priors).entries;
    const auto named = [&entries](const std::string& name) {
        return std::find_if(entries.begin(), entries.end(), [&name](const auto& each) { return each.name == name; });
    };
    const auto is_rate = [](const std::string& name) { return name.starts_with("rate"); };
    if (named("rate") != entries.end() && std::none_of(names.begin(), names.end(), is_rate)) {
        names.emplace_back("rate");
    }
    std::erase_if(names, [&](const std::string& name) {
        const auto own = named(name) != entries.end() ? named(name) : named(name.substr(0, name.find(':')));
        return own != entries.end() ? own->known_value.has_value() : !access::inside(priors).joint;
    });
    return names;
}

}  // namespace detail

/// Sentences on where the prior of `result`, a posterior from `data`, outweighs them or conflicts with them. It is
/// compared with the posterior under the default prior or, if there is none, with the maximum-likelihood fit. Throws
/// `not_converged` if that cannot be computed.
template <estimable_distribution D, life_data S>
std::vector<std::string> prior_warnings(const posterior_distribution<D>& result, const S& data) {
    using detail::location_and_spread;
    const D& model = detail::access::inside(result).model;
    const prior_set& priors = detail::access::inside(result).context->source->priors;
    const std::vector<std::string> names = detail::believed_parameters(result.parameter_names(), priors);
    if (names.empty()) {
        return {};
    }
    prior_set assumed;
    std::vector<parameter_binding<known>> fixed;
    for (const detail::prior_entry& entry : detail::access::inside(priors).entries) {
        if (entry.known_value) {
            assumed.add(fixed.emplace_back(parameter_binding<known>{entry.name, known{*entry.known_value}}));
        }
    }
    const auto by_default = detail::if_it_exists([&] { return posterior(model, data, assumed); });
    const auto best = by_default ? std::nullopt : detail::if_it_exists([&] { return fit(model, data, fixed); });

    std::vector<std::string> outweighed;
    std::vector<std::string> contradicted;
    for (const std::string& name : names) {
        const parameter tag{name};
        const auto by_data = [&] {
            return by_default ? location_and_spread::of(by_default->marginal(tag))
                              : location_and_spread{best->estimate(tag),
                                                    best->wald(tag).two_sided(location_and_spread::level)};
        };
        const auto without = by_default || best ? detail::if_it_exists(by_data) : std::nullopt;
        if (!without) {
            outweighed.push_back(detail::in_words(tag));
            continue;
        }
        const posterior_law law = result.marginal(tag);
        const auto with = location_and_spread::of(law);
        const bool is_positive = law.support().lower >= 0 && without->range.lower > 0;
        const auto effect = is_positive ? detail::prior_effect{with.logarithm(), without->logarithm()}
                                        : detail::prior_effect{with, *without};
        if (effect.outweighs()) {
            outweighed.push_back(detail::in_words(tag));
        }
        if (effect.conflicts()) {
            contradicted.push_back(detail::in_words(tag));
        }
    }
    std::vector<std::string> warnings;
    if (!contradicted.empty()) {
        warnings.push_back(
            detail::concat({"The prior conflicts with the data on ", detail::listed_with_and(contradicted, "the "),
                            ", so the posterior may be right by neither. Check the prior's values and their unit."}));
    }
    if (!outweighed.empty()) {
        warnings.push_back(
            detail::concat({"The prior outweighs the data on ", detail::listed_with_and(outweighed, "the "),
                            ", so the posterior says more of what was believed than of what was seen."}));
    }
    return warnings;
}

/// A sentence if a flat default prior on a bounded parameter, such as a fraction, carries the posterior far from the
/// maximum-likelihood fit of the same model and data.
template <estimable_distribution D>
std::optional<std::string> flat_prior_warning(const posterior_distribution<D>& result, const likelihood_fit<D>& best) {
    constexpr double clear_ratio = 2;  // of the median to the estimate, either way
    const prior_set& priors = detail::access::inside(result).context->source->priors;
    const std::vector<std::string> believed = detail::believed_parameters(result.parameter_names(), priors);
    for (const std::string& name : result.parameter_names()) {
        const parameter tag{name};
        if (std::find(believed.begin(), believed.end(), name) != believed.end()) {
            continue;
        }
        const posterior_law law = result.marginal(tag);
        const double estimate = best.estimate(tag);
        if (!detail::is_finite(law.support().length()) || !(estimate > 0)) {
            continue;
        }
        const auto [centre, range] = detail::location_and_spread::of(law);
        if (!range.contains(estimate) && std::max(centre / estimate, estimate / centre) > clear_ratio) {
            return detail::concat({"The flat default prior, not the data, puts the posterior median of the ",
                                   detail::in_words(tag), " at ", detail::show_rounded(centre),
                                   ", far from its estimate of ", detail::show_rounded(estimate),
                                   ". Give it a prior that says what you know, or go by the likelihood's intervals."});
        }
    }
    return std::nullopt;
}

}  // namespace lifetest
