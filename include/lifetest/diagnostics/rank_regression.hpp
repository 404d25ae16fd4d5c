#pragma once

#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

#include <lifetest/diagnostics/detail/rank_fit.hpp>
#include <lifetest/diagnostics/kolmogorov_smirnov.hpp>
#include <lifetest/distributions/three_parameter_weibull.hpp>
#include <lifetest/model/any_distribution.hpp>

namespace lifetest {

/// On probability paper x is the transformed time, and y the quantile of the plotting position.
enum class regression_direction { x_on_y, y_on_x };

/// The result of `fit_by_ranks`.
template <estimable_distribution D>
class rank_regression_fit {
public:
    [[nodiscard]] const D& distribution() const { return life_; }
    [[nodiscard]] const std::vector<plotting_position>& points() const { return points_; }

    /// Of x and y.
    [[nodiscard]] double correlation() const {
        if (detail::is_nan(correlation_)) {
            detail::fail<does_not_exist>({"all failures are at one time, so the plot has no correlation"});
        }
        return correlation_;
    }

private:
    friend detail::access;

    rank_regression_fit(const D& model, detail::rank_fit<> found)
        : life_{detail::member_at(model, found.values)},
          points_{std::move(found.points)},
          correlation_{found.correlation} {}
    D life_;
    std::vector<plotting_position> points_;
    double correlation_;
};

/// Median-rank regression: the least-squares line through the failures on the law's probability paper. Suspensions move
/// the ranks. A three-parameter Weibull takes the location, from 0 up to the first failure, that makes the plot
/// straightest, and the positions (rank - 0.32) / (n + 0.36).
template <estimable_distribution D, sampling_scheme S>
rank_regression_fit<D> fit_by_ranks(const D& model, const S& data, regression_direction direction,
                                    const std::vector<parameter_binding<known>>& fixed) {
    return detail::access::make<rank_regression_fit<D>>(
        model, detail::rank_fit<>{*detail::family_in(model), data.likelihood(), fixed,
                                  direction == regression_direction::x_on_y});
}

template <estimable_distribution D, sampling_scheme S, std::same_as<parameter_binding<known>>... Known>
rank_regression_fit<D> fit_by_ranks(const D& model, const S& data, regression_direction direction,
                                    const Known&... fixed) {
    return lifetest::fit_by_ranks(model, data, direction, std::vector<parameter_binding<known>>{fixed...});
}

/// `fit_by_ranks<weibull>(data, regression_direction::x_on_y)`.
template <estimable_distribution D, sampling_scheme S, std::same_as<parameter_binding<known>>... Known>
rank_regression_fit<D> fit_by_ranks(const S& data, regression_direction direction, const Known&... fixed) {
    return lifetest::fit_by_ranks(detail::prototype_of<D>(data), data, direction, fixed...);
}

struct rank_regression_result {
    three_parameter_weibull distribution;
    double correlation;   ///< of the Weibull plot
    double ks_statistic;  ///< the Kolmogorov-Smirnov distance from the sample
};

namespace detail {

template <on_demand = 0>
rank_regression_result regress_on_ranks(std::vector<double> times) {
    require_count("the sample size", times.size(), 3);
    for (std::size_t i = 0; i < times.size(); ++i) {
        if (!(times[i] > 0 && is_finite(times[i]))) {
            require_positive(indexed("times", i), times[i]);
        }
    }
    times = sorted_times("times", std::move(times));
    const auto line = fit_by_ranks<three_parameter_weibull>(replica{likelihood_terms{0, unit_weights(times)}},
                                                            regression_direction::y_on_x);
    return {line.distribution(), line.correlation(), kolmogorov_distance(times, line.distribution())};
}

/// `fit_by_ranks` of a three-parameter Weibull to a complete sample, y on x.
inline rank_regression_result rank_regression(std::vector<double> times);

template <on_demand>
struct rank_regression_definition {
    friend rank_regression_result rank_regression(std::vector<double> times) {
        return regress_on_ranks(std::move(times));
    }
};
static_assert(is_defined<rank_regression_definition>);

}  // namespace detail

using detail::rank_regression;

}  // namespace lifetest
