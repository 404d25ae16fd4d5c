#pragma once

#include <concepts>
#include <cstddef>
#include <vector>

#include <boost/math/special_functions/beta.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/estimation/detail/scale_family.hpp>
#include <lifetest/numerics/policy.hpp>
#include <lifetest/schemes/no_data.hpp>
#include <lifetest/schemes/type1_censored.hpp>

namespace lifetest {

/// What a test is to show: that a unit outlives `time` with at least the probability `reliability`.
struct demonstration_goal {
    double time = 0;
    double reliability = 0;
    double level = 0.95;
    std::size_t failures = 0;  ///< the most with which the test is passed
};

/// The chance that at most `failures` units fail in a test with a time limit.
template <life_distribution D>
double chance_of_passing(const D& life, const type1_plan& test, std::size_t failures) {
    const auto share = static_cast<double>(lifetest::cdf(life, detail::require_positive("time limit", test.limit)));
    return failures >= detail::require_count("units", test.units)
               ? 1
               : boost::math::ibetac(static_cast<double>(failures + 1), static_cast<double>(test.units - failures),
                                     share, detail::math_policy());
}

namespace detail::bases {

template <on_demand = 0>
class demonstration_base {
public:
    /// The law whose reliability is exactly the goal.
    [[nodiscard]] const any_distribution& borderline() const { return borderline_; }

    /// The fewest units, if each runs for `duration`.
    [[nodiscard]] std::size_t units_for(double duration) const {
        constexpr double rounding = 1e-12;  // so that the duration for some units asks for no more of them
        const auto suffices = [&](std::size_t units) {
            return chance_of_passing(borderline_, {units, duration}, goal_.failures) <=
                   (1 - goal_.level) * (1 + rounding);
        };
        std::size_t too_few = goal_.failures;
        std::size_t enough = max_count;
        if (!suffices(enough)) {
            fail<does_not_exist>({"no test of up to ", enough, " units shows the goal within ", duration,
                                  ": too few would fail by then"});
        }
        while (enough - too_few > 1) {
            const std::size_t trial = too_few + (enough - too_few) / 2;
            (suffices(trial) ? enough : too_few) = trial;
        }
        return enough;
    }

    /// The shortest time for which each of so many units must run.
    [[nodiscard]] double duration_for(std::size_t units) const {
        const auto spare = static_cast<double>(require_count("units", units, goal_.failures + 1) - goal_.failures);
        const double share =
            boost::math::ibeta_inv(static_cast<double>(goal_.failures + 1), spare, goal_.level, math_policy());
        const double duration = lifetest::quantile(borderline_, share);
        if (!is_finite(duration)) {
            fail<not_converged>({"the duration of the test is beyond the range of a double"});
        }
        return duration;
    }

protected:
    demonstration_base(const scale_family<>& members, const demonstration_goal& goal)
        : goal_{goal}, borderline_{just_meeting(members, goal)} {}

private:
    static any_distribution just_meeting(const scale_family<>& members, const demonstration_goal& goal) {
        require_level("level", goal.level);
        require_count("the number of failures", goal.failures, 0, max_count - 1);
        const interval range = members.member(0).support();
        if (!(goal.time > range.lower && goal.time < range.upper)) {
            reject("the time of the goal", goal.time, {"lie strictly between ", range.lower, " and ", range.upper});
        }
        return members.member(members.position_where(
            [&goal](const any_distribution& life) { return life.log_cumulative_hazard(goal.time); },
            std::log(-std::log(require_level("the reliability of the goal", goal.reliability)))));
    }

    demonstration_goal goal_;
    any_distribution borderline_;
};

}  // namespace detail::bases

/// The tests that a product passes with the chance 1 - level at most, if it only just misses the goal. Failed units are
/// not replaced.
class demonstration_plan : public detail::bases::demonstration_base<> {
    friend detail::access;
    using demonstration_base::demonstration_base;
};

/// Every parameter must be known but the one that sets how long lives are.
template <estimable_distribution D>
demonstration_plan plan_demonstration(const D& model, const demonstration_goal& goal,
                                      const std::vector<parameter_binding<known>>& fixed) {
    return detail::access::make<demonstration_plan>(detail::scale_family<>{model, fixed, "a demonstration plan"}, goal);
}

template <estimable_distribution D, std::same_as<parameter_binding<known>>... Known>
demonstration_plan plan_demonstration(const D& model, const demonstration_goal& goal, const Known&... fixed) {
    return lifetest::plan_demonstration(model, goal, std::vector<parameter_binding<known>>{fixed...});
}

/// `plan_demonstration<weibull>({.time = 500, .reliability = 0.95, .level = 0.9}, shape = known{2}).units_for(1000)`.
template <estimable_distribution D, std::same_as<parameter_binding<known>>... Known>
demonstration_plan plan_demonstration(const demonstration_goal& goal, const Known&... fixed) {
    return lifetest::plan_demonstration(detail::prototype_of<D>(no_data{}), goal, fixed...);
}

}  // namespace lifetest
