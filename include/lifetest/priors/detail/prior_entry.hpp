#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/core/detail/remedy.hpp>
#include <lifetest/core/parameter.hpp>
#include <lifetest/numerics/shared_function.hpp>
#include <lifetest/numerics/work_array.hpp>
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
    shared_function<double(const number&)> log_density{};
    std::optional<tail_orders> tails{};  ///< of the density, which is also positive and continuous inside its support
    std::optional<conditional_gamma> as_gamma{};
    std::optional<double> known_value{};
};

class family;

using log_density_of_values = shared_function<double(std::span<const number>)>;

/// The priors of a model while they are matched to its parameters. An entry with no name is yet to be filled.
struct open_priors {
    const family& law;
    std::span<const parameter_spec> specs;  ///< of the law, and then any coefficients
    std::vector<prior_entry>& entries;
    log_density_of_values& log_coupling;  ///< of all the values as the priors see them; it multiplies the entries
    std::vector<std::string>& description;

    /// Gives the prior `what` those of the first `count` parameters that are not known, each with a factor of 1 that
    /// declares nothing, and returns their places.
    template <on_demand = 0>
    [[nodiscard, gnu::cold]] std::vector<std::size_t> claim(std::size_t count, std::string_view what) const {
        std::vector<std::size_t> places;
        std::vector<std::string> names;
        for (std::size_t i = 0; i < count; ++i) {
            if (entries[i].name.empty()) {
                entries[i].name = names.emplace_back(specs[places.emplace_back(i)].tag.name());
                entries[i].log_density = [](const number& /*x*/) { return 0.0; };
            } else if (!entries[i].known_value) {
                fail<invalid_input>(
                    {"the ", entries[i].name, " has a prior of its own, but must not beside a joint prior"});
            }
        }
        if (!names.empty()) {
            description.push_back(concat({listed_with_and(names), ": ", what}));
        }
        return places;
    }
};

/// A prior that ties parameters together, with its type erased. It has `factors`, or `fill`, or `log_density_of_all`.
struct joint_entry {
    std::string description;
    /// One for each of two named parameters. `log_coupling` multiplies them, unless it is empty.
    std::vector<prior_entry> factors{};
    shared_function<double(const number&, const number&)> log_coupling{};
    std::string requirement{};  ///< the error for a distribution that lacks the factors' parameters
    /// Of a prior for whichever parameters are unknown.
    shared_function<void(const open_priors&)> fill{};
    /// It multiplies the priors of all parameters. Nested quadrature would miss it beside a conjugate one.
    log_density_of_values log_density_of_all{};

    template <on_demand = 0>
    static joint_entry of(const joint_prior& prior) {
        const auto fill = [prior](const open_priors& open) {
            const std::vector<std::size_t> places = open.claim(open.specs.size(), "a joint density given by the user");
            if (places.empty()) {
                prior.require_takes(0);
            }
            open.log_coupling = [prior, places](std::span<const number> at) {
                prior.require_takes(places.size());  // not sooner, since a description may leave out the coefficients
                work_array values{places.size()};
                for (std::size_t k = 0; k < places.size(); ++k) {
                    if (!fits_double(at[places[k]])) {
                        return unknown;
                    }
                    values[k] = at[places[k]].value;
                }
                return prior.function_({values.data(), places.size()});
            };
        };
        return {.description = "", .fill = fill};
    }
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
                      {of_rate, entry_of(location.name(), uniform_prior{0, prior.b()})},
                      {},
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
