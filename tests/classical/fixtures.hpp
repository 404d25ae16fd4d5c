#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <random>
#include <vector>

#include <lifetest/lifetest.hpp>

#include "support/checks.hpp"
#include "support/samples.hpp"

namespace classical {

namespace lt = lifetest;
using support::mentions;
using support::message_of;
using support::near;
using support::within;

// Erased, so that each function is compiled once.
inline const lt::any_distribution exponential = lt::exponential{1};
inline const lt::any_distribution weibull = lt::weibull{1, 1};
inline const lt::any_distribution lognormal = lt::lognormal{0, 1};
inline const lt::any_distribution shifted = lt::two_parameter_exponential{1, 0};

using ml_fit = lt::likelihood_fit<lt::any_distribution>;
using known_values = std::vector<lt::parameter_binding<lt::known>>;

inline ml_fit fit_to(const lt::any_distribution& family, const lt::any_scheme& data, const known_values& fixed = {}) {
    return lt::fit(family, data, fixed);
}

inline auto posterior_of(const lt::any_distribution& family, const lt::any_scheme& data,
                         const lt::prior_set& priors = {}) {
    return lt::posterior(family, data, priors);
}

inline constexpr double fluid_time_on_test = 4.18;

/// Nelson and Hahn (1972), for use at 130 degrees.
inline lt::covariate_data motors() {
    return lt::covariate_data{{lt::covariate::arrhenius("temp")},
                              {{{150}, lt::type1_censored{{}, 10, 8064}},
                               {{170}, lt::type1_censored{{1764, 2772, 3444, 3542, 3780, 4860, 5196}, 10, 5448}},
                               {{190}, lt::type1_censored{{408, 408, 1344, 1344, 1440}, 10, 1680}},
                               {{220}, lt::type1_censored{{408, 408, 504, 504, 504}, 10, 528}}}}
        .at({130});
}

/// Two groups of exponential lives, with the times on test 16 and 60: each is a problem of its own.
inline lt::covariate_data two_suppliers() {
    return {{lt::covariate::factor("supplier")},
            {{{"old"}, lt::type2_censored{{1, 3, 4}, 5}}, {{"new"}, lt::type2_censored{{2, 4, 6, 12}, 7}}}};
}

/// The share of seeded runs in which each of some statements held.
template <std::invocable<std::mt19937_64&> Run>
std::vector<double> shares(int runs, const Run& run) {
    std::mt19937_64 engine{7};
    std::vector<double> sums;
    for (int i = 0; i < runs; ++i) {
        const std::vector<bool> held = run(engine);
        sums.resize(held.size());
        for (std::size_t k = 0; k < held.size(); ++k) {
            sums[k] += held[k] ? 1.0 / runs : 0;
        }
    }
    return sums;
}

/// Within four standard errors.
inline auto is_share(double expected, int runs) {
    return within(expected, 4 * std::sqrt(expected * (1 - expected) / runs));
}

}  // namespace classical
