#pragma once

#include <algorithm>
#include <concepts>
#include <iterator>
#include <numbers>
#include <vector>

#include <boost/math/special_functions/erf.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/interval.hpp>
#include <lifetest/numerics/policy.hpp>
#include <lifetest/schemes/detail/risk_sets.hpp>

namespace lifetest {

class product_limit;

namespace detail::bases {

template <std::same_as<product_limit> Curve>
struct product_limit_base {
    /// The law of the censoring times. Where they tie with failures, the failures leave the risk set first.
    [[nodiscard]] static Curve of_censoring(const field_data& data, double level = 0.95) {
        std::vector<risk_set> sets = Curve::sets_of(data);
        std::transform(sets.begin(), sets.end(), sets.begin(), censoring_view);
        return {sets, level};
    }
};

}  // namespace detail::bases

/// The Kaplan-Meier estimate of a survival function, with Greenwood's pointwise bounds on the log(-log) scale.
class product_limit : public detail::bases::product_limit_base<product_limit> {
public:
    /// The estimate from `time` until the next step.
    struct step {
        double time = 0;
        double at_risk = 0;
        double events = 0;
        double censored = 0;
        double survival = 1;
        double standard_error = 0;
        interval bounds{1, 1};
    };

    /// The life law, from any scheme made of failures, right-censored times and late entries.
    template <sampling_scheme S>
    explicit product_limit(const S& data, double level = 0.95) : product_limit{sets_of(data), level} {}

    /// One step for each time at which units leave, in rising order. The curve is 1 before the first.
    [[nodiscard]] const std::vector<step>& steps() const { return steps_; }

    [[nodiscard]] double survival(double time) const { return step_at(time).survival; }
    [[nodiscard]] double standard_error(double time) const { return step_at(time).standard_error; }
    [[nodiscard]] interval bounds(double time) const { return step_at(time).bounds; }

private:
    friend product_limit_base;

    template <detail::on_demand = 0>
    product_limit(const std::vector<detail::risk_set>& sets, double level) {
        const double z =
            std::numbers::sqrt2 * boost::math::erf_inv(detail::require_level("level", level), detail::math_policy());
        steps_.reserve(sets.size());
        step now;
        double log_survival = 0;  // log(survival) would lose its digits after one failure among very many units
        double greenwood_sum = 0;
        for (const detail::risk_set& set : sets) {
            now.time = set.time;
            now.at_risk = set.at_risk;
            now.events = set.failed;
            now.censored = set.censored;
            now.survival *= detail::surviving_share(set);
            if (now.survival == 0) {
                // Greenwood's formula says nothing here, but the last upper bound still holds for a falling curve.
                now.standard_error = 0;
                now.bounds.lower = 0;
            } else if (set.failed > 0) {
                log_survival += std::log1p(-set.failed / set.at_risk);
                greenwood_sum += set.failed / (set.at_risk * (set.at_risk - set.failed));
                const double spread = std::exp(z * std::sqrt(greenwood_sum) / -log_survival);
                now.standard_error = now.survival * std::sqrt(greenwood_sum);
                now.bounds = {std::exp(log_survival * spread), std::exp(log_survival / spread)};
            }
            steps_.push_back(now);
        }
    }

    template <sampling_scheme S>
    static std::vector<detail::risk_set> sets_of(const S& data) {
        if constexpr (std::derived_from<S, field_data>) {
            return detail::risk_sets(data.rows());
        } else {
            return detail::risk_sets(likelihood{data.likelihood()}.terms());
        }
    }

    [[nodiscard]] step step_at(double time) const {
        const auto after = std::upper_bound(steps_.begin(), steps_.end(), detail::require_number("time", time),
                                            [](double wanted, const step& next) { return wanted < next.time; });
        return after == steps_.begin() ? step{} : *std::prev(after);
    }

    std::vector<step> steps_;
};

}  // namespace lifetest
