#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/prediction/detail/average_life_checks.hpp>
#include <lifetest/prediction/failure_targets.hpp>
#include <lifetest/schemes/detail/risk_sets.hpp>
#include <lifetest/schemes/group_minima.hpp>

namespace lifetest {

namespace detail {

/// The predictor's double sum in one pass. Each failure is paired with those before it, since subtracting its own
/// term from a total would cancel where one weight dominates.
class average_life_sum {
public:
    average_life_sum(const group_minima& data, double threshold)
        : threshold_{require_non_negative("threshold", threshold)},
          other_groups_{static_cast<double>(require_count("the number of groups", data.groups().units(), 2) - 1)},
          other_units_{static_cast<double>(data.group_size() - 1)} {}

    /// `count` failures at `time`, each weighted by the inverse of its chance of escaping censoring.
    void add(double time, double count, double weight) {
        const double life = weight * time;
        const double selected = time >= threshold_ ? weight : 0;
        pairs_ += count * (selected * (lives_ + (count - 1) * life) + life * selected_);
        excess_ += count * selected * (time - threshold_);
        lives_ += count * life;
        selected_ += count * selected;
    }

    [[nodiscard]] double predictor() const {
        if (selected_ == 0) {
            fail<does_not_exist>(
                {"no group failed at or past the threshold, ", threshold_, ", so the average life has no predictor"});
        }
        const double value = (pairs_ / other_groups_ + other_units_ * excess_) / selected_;
        if (!is_finite(value)) {
            fail<not_converged>(
                {"the weighted times overflow: the censoring law leaves the failures almost no chance"});
        }
        return value;
    }

private:
    double threshold_;
    double other_groups_;
    double other_units_;
    double lives_ = 0;
    double selected_ = 0;
    double pairs_ = 0;
    double excess_ = 0;
};

}  // namespace detail

/// Each group whose first failure comes at or after `threshold` supplies one more unit. Predicts the mean life of
/// those units, when the groups' censoring times follow the known law `censoring`.
template <life_distribution Censoring>
double predict_average_life(const group_minima& data, double threshold, const Censoring& censoring) {
    detail::average_life_sum sum{data, threshold};
    for (const observation& row : data.groups().rows()) {
        if (row.status == status::failed) {
            const auto time = static_cast<detail::real_of<Censoring>>(row.time);
            const auto log_uncensored = static_cast<double>(lifetest::log_survival(censoring, time));
            if (!detail::is_finite(log_uncensored)) {
                detail::reject("a failure time", row.time, "come before the end of the censoring law's support");
            }
            sum.add(row.time, row.count, std::exp(-log_uncensored));
        }
    }
    return sum.predictor();
}

/// The same with the product-limit estimate of the censoring law, taken just before each failure. If no group is
/// censored, every weight is 1 and this is the predictor without censoring.
template <detail::on_demand = 0>
double predict_average_life(const group_minima& data, double threshold) {
    detail::average_life_sum sum{data, threshold};
    double uncensored = 1;
    for (const detail::risk_set& set : detail::risk_sets(data.groups().rows())) {
        if (set.failed > 0) {
            sum.add(set.time, set.failed, 1 / uncensored);
        }
        uncensored *= detail::surviving_share(detail::censoring_view(set));
    }
    return sum.predictor();
}

/// Sentences on each condition of the predictor that the data speak against. None is no proof that all hold.
template <life_distribution Censoring>
std::vector<std::string> average_life_warnings(const group_minima& data, double threshold, const Censoring& censoring) {
    const auto log_uncensored = [&censoring](double time) {
        return static_cast<double>(lifetest::log_survival(censoring, static_cast<detail::real_of<Censoring>>(time)));
    };
    return detail::average_life_checks<>{data, threshold, detail::curve{log_uncensored}}.warnings;
}

template <detail::on_demand = 0>
std::vector<std::string> average_life_warnings(const group_minima& data, double threshold) {
    return detail::average_life_checks<>{data, threshold, std::nullopt}.warnings;
}

/// The same average as a target for a posterior, which gives it an interval: one new unit for each group that was
/// seen to reach `threshold`.
inline future_average second_round_average(const group_minima& data, double threshold) {
    detail::require_non_negative("threshold", threshold);
    std::size_t reached = 0;
    for (const observation& row : data.groups().rows()) {
        reached += row.time >= threshold ? row.count : 0;
    }
    if (reached == 0) {
        detail::fail<does_not_exist>({"no group reached the threshold, ", threshold, ", so there is no second round"});
    }
    return future_average{reached};
}

}  // namespace lifetest
