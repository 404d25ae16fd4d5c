#pragma once

#include <algorithm>

#include <lifetest/model/any_distribution.hpp>
#include <lifetest/numerics/quadrature/log_gamma_law.hpp>

namespace lifetest::detail {

/// log P(X > Y) for independent variables. It is an average over the narrower one, on whose scale the other's
/// distribution function is smooth.
template <on_demand = 0>
double log_exceeding(const any_distribution& x, const any_distribution& y) {
    const auto width = [](const any_distribution& life) {
        constexpr double lower_quartile = -1.246;  // of log H
        constexpr double upper_quartile = 0.327;
        return member_in(life).wide_time(upper_quartile).value - member_in(life).wide_time(lower_quartile).value;
    };
    const bool over_x = width(x) < width(y) || (y.tail_index() == 0 && x.tail_index() > 0);
    const auto given = [&](double log_cumulative, const density_node& /*node*/) {
        return signed_log{over_x ? y.log_cdf(member_in(x).wide_time(log_cumulative).value)
                                 : x.log_survival(member_in(y).wide_time(log_cumulative).value)};
    };
    const double found = log_exponential_law().expect(node_by_node(given), {smoothness::general, true, 0}).log;
    if (is_nan(found)) {
        fail<not_converged>({"the stress-strength reliability could not be integrated to full accuracy"});
    }
    return std::min(found, 0.0);
}

/// The chance that a strength exceeds a stress. Near 1 its logarithm comes from the chance of failure, and keeps that
/// one's digits.
template <on_demand = 0>
number chance_of_exceeding(const any_distribution& strength, const any_distribution& stress) {
    if (strength.tail_index() == 0 && stress.tail_index() == 0) {
        fail<invalid_input>({"the strength and the stress are both defective, but one must be finite to compare them"});
    }
    const double log_failure = log_exceeding(stress, strength);
    return number::from_log(log_failure < above_log_one_half ? log1m_exp(log_failure)
                                                             : log_exceeding(strength, stress));
}

}  // namespace lifetest::detail
