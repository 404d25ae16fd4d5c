#pragma once

#include <string>

#include <lifetest/prediction/detail/survivors.hpp>

namespace lifetest {

/// How much longer a unit that has reached `age` will work.
class remaining_life {
public:
    explicit remaining_life(double age) : age_{detail::require_non_negative("age", age)} {}

    [[nodiscard]] detail::event describe(const detail::target_setting& setting) const {
        const interval& lives = setting.range_of_lives;
        if (!(age_ < lives.upper)) {
            detail::reject("age", age_, "be below the end of the support, " + detail::show(lives.upper));
        }
        return {"the remaining life at age " + detail::show(age_),
                detail::exposure_kind::waiting,
                {{age_}},
                detail::pivot::gamma(1, 1)};
    }

private:
    double age_;
};

/// The wait until the next failure among the survivors, all of which run on together from their own ages.
struct next_failure {
    [[nodiscard]] static detail::event describe(const detail::target_setting& setting) {
        return detail::first_in_service(setting, "the wait for the next failure");
    }
};

/// How many of the survivors fail within `horizon` more units of time, without replacement.
class failures_within {
public:
    explicit failures_within(double horizon) : horizon_{detail::require_positive("horizon", horizon)} {}

    [[nodiscard]] detail::event describe(const detail::target_setting& setting) const {
        detail::event fleet =
            detail::first_in_service(setting, "the number of failures within " + detail::show(horizon_));
        fleet.horizon = horizon_;
        return fleet;
    }

private:
    double horizon_;
};

}  // namespace lifetest
