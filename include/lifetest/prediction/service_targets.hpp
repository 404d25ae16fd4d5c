#pragma once

#include <lifetest/prediction/detail/survivors.hpp>

namespace lifetest {

/// How much longer a unit that has reached `age` will work.
class remaining_life {
public:
    explicit remaining_life(double age) : age_{detail::require_non_negative("age", age)} {}

    template <detail::on_demand = 0>
    [[nodiscard]] detail::wait_event describe(const detail::target_setting& setting) const {
        const interval& lives = setting.range_of_lives;
        if (!(age_ < lives.upper)) {
            detail::reject("age", age_, {"be below the end of the support, ", lives.upper});
        }
        return {{detail::concat({"the remaining life at age ", age_}),
                 detail::exposure_kind::waiting,
                 {{age_}},
                 detail::pivot::gamma(1, 1)}};
    }

private:
    double age_;
};

/// The wait until the next failure among the survivors, all of which run on together from their own ages.
struct next_failure {
    template <detail::on_demand = 0>
    static detail::wait_event describe(const detail::target_setting& setting) {
        return {detail::first_in_service(setting, "the wait for the next failure")};
    }
};

/// How many of the survivors fail within `horizon` more units of time, without replacement.
class failures_within {
public:
    explicit failures_within(double horizon) : horizon_{detail::require_positive("horizon", horizon)} {}

    template <detail::on_demand = 0>
    [[nodiscard]] detail::count_event describe(const detail::target_setting& setting) const {
        detail::count_event fleet{
            detail::first_in_service(setting, detail::concat({"the number of failures within ", horizon_}))};
        fleet.horizon = horizon_;
        return fleet;
    }

private:
    double horizon_;
};

}  // namespace lifetest
