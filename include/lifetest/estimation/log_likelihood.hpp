#pragma once

#include <concepts>

#include <lifetest/model/log_terms.hpp>
#include <lifetest/schemes/scheme.hpp>

namespace lifetest {
/// The log-likelihood of a fully specified distribution; -infinity if it cannot produce the data.
template <life_distribution D, sampling_scheme S>
requires std::same_as<typename D::value_type, double>
double log_likelihood(const D& life, const S& data) {
    const likelihood factors = data.likelihood();
    const double sum = factors.terms().log_constant + detail::sum_log_terms(life, factors.terms());
    if (detail::is_nan(sum)) {
        detail::fail<not_converged>({"the log-likelihood cannot be evaluated for these parameters"});
    }
    return sum;
}

}  // namespace lifetest
