#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/core/parameter.hpp>
#include <lifetest/priors/joint_priors.hpp>
#include <lifetest/priors/parameter_priors.hpp>

namespace lifetest::detail {

/// A prior of a rate that is gamma given a threshold: rate^(shape - 1) e^(-rate (exposure + units (until -
/// threshold))). It is what `units` units that outlived `until` would add to a likelihood.
struct conditional_gamma {
    double shape = 0;
    double exposure = 0;
    double units = 0;
    double until = 0;

    [[nodiscard]] double total_exposure(double threshold) const {
        return exposure + times_log(units, until - threshold);
    }
};

/// The prior of one named parameter, with its type erased.
struct prior_entry {
    std::string name;
    std::string description;
    interval support{-infinity, infinity};
    std::function<double(const number&)> log_density{};
    std::optional<tail_orders> tails{};  ///< of the density, which is also positive and continuous inside its support
    std::optional<conditional_gamma> as_gamma{};
    std::optional<double> known_value{};
};

/// A prior that ties two parameters together, with its type erased: the product of its `factors` and its `coupling`.
struct joint_entry {
    std::string description;
    std::function<double(const number&, const number&)> log_coupling{};  ///< empty if there is none
    /// One for each parameter, in the order of the coupling. If there are none, it takes the two unknown parameters.
    std::vector<prior_entry> factors{};
    std::string requirement{};  ///< the error for a distribution that lacks the factors' parameters
    /// If set, it multiplies the priors of all parameters, and the rest is not read. Nested quadrature cannot take it.
    std::function<double(std::span<const number>)> log_density_of_all{};
};

template <parameter_prior P>
[[gnu::cold]] prior_entry entry_of(std::string_view name, const P& prior) {
    prior_entry entry{std::string{name}, "a density given by the user", prior.support()};
    entry.log_density = [prior](const number& x) -> double {
        if constexpr (requires { prior.log_density({1.0, 0.0}); }) {
            return prior.log_density(x);
        } else {
            return continued_as_power([&prior](double value) { return signed_log{prior.log_density(value)}; }, x).log;
        }
    };
    if constexpr (requires { prior.description(); }) {
        entry.description = prior.description();
    }
    if constexpr (requires { access::tails(prior); }) {
        entry.tails = access::tails(prior);
    }
    if constexpr (std::same_as<P, gamma_prior>) {
        entry.as_gamma = {prior.shape(), prior.rate()};
    }
    return entry;
}

template <on_demand = 0>
joint_entry entry_of(const joint_prior& prior) {
    return {"a joint density given by the user", [prior](const number& first, const number& second) {
                return fits_double(first) && fits_double(second) ? prior.log_density(first.value, second.value)
                                                                 : unknown;
            }};
}

/// The factor of the rate declares the coupling too, through `as_gamma`.
template <on_demand = 0>
[[gnu::cold]] joint_entry entry_of(const conjugate_prior& prior) {
    const auto log_density = [prior](const number& x) {
        return times_log(prior.g(), x.log) - times_log(prior.h(), x.value);
    };
    const prior_entry of_rate{std::string{rate.name()},
                              "",
                              {0, infinity},
                              log_density,
                              tail_orders::of_power(prior.g()) + tail_orders::of_exponential(-prior.h()),
                              conditional_gamma{prior.g() + 1, prior.h(), prior.c(), prior.b()}};
    joint_entry entry{prior.description(),
                      {},
                      {of_rate, entry_of(location.name(), uniform_prior{0, prior.b()})},
                      "the conjugate prior is given, but needs a distribution with a rate and a location, such as the "
                      "left-truncated exponential"};
    if (prior.c() > 0) {
        entry.log_coupling = [prior](const number& first, const number& second) {
            return -times_log(prior.c() * (prior.b() - second.value), first.value);
        };
    }
    return entry;
}

}  // namespace lifetest::detail
