#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <boost/math/special_functions/gamma.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/policy.hpp>
#include <lifetest/numerics/special/kolmogorov_tail.hpp>
#include <lifetest/schemes/detail/risk_sets.hpp>
#include <lifetest/schemes/group_minima.hpp>

namespace lifetest::detail {

/// What the data show of the conditions under which the average-life predictor is consistent.
template <on_demand = 0>
class average_life_checks {
public:
    std::vector<std::string> warnings;

    /// `log_uncensored` is the log survival function of a known censoring law.
    average_life_checks(const group_minima& data, double threshold, const std::optional<curve>& log_uncensored)
        : sets_{risk_sets(data.groups().rows())}, threshold_{require_non_negative("threshold", threshold)} {
        double uncensored = 1;
        for (std::size_t i = 0; i < sets_.size(); ++i) {
            const risk_set& set = sets_[i];
            time_on_test_ += failures_.empty() ? 0 : set.at_risk * (set.time - sets_[i - 1].time);
            if (set.failed > 0) {
                failures_.push_back(
                    {set, log_uncensored ? std::exp(-(*log_uncensored)(set.time)) : 1 / uncensored, time_on_test_});
                count_ += set.failed;
            }
            uncensored *= surviving_share(censoring_view(set));
        }
        if (failures_.empty()) {
            return;
        }
        check_weights();
        if (log_uncensored) {
            check_censored_count(*log_uncensored);
        } else {
            check_unseen_lives();
        }
        if (count_ > 1 && time_on_test_ > 0) {
            check_threshold(static_cast<double>(data.group_size()));
            check_constant_hazard();
            if (log_uncensored) {
                check_variance(*log_uncensored);
            }
        }
    }

private:
    struct failure {
        risk_set set;
        double weight;
        double time_on_test;  ///< of all groups, from the first failure up to this one
    };

    /// Sound data set off each of the two tests once in a hundred times.
    static constexpr double significance = 0.01;

    /// The mean life of a group beyond the location.
    [[nodiscard]] double group_scale() const { return time_on_test_ / (count_ - 1); }

    /// Of the failures that set the first term, or else of those that set the second.
    void check_weights() {
        constexpr double least_share = 0.5;  // of the failures, below which the weights more than double the variance
        for (const double from : {0.0, threshold_}) {
            const failure& heaviest = failures_.back();
            double count = 0;
            double sum = 0;
            double squares = 0;
            for (const failure& each : failures_) {
                const double units = each.set.time >= from ? each.set.failed : 0;
                const double relative = each.weight / heaviest.weight;
                count += units;
                sum += units * relative;
                squares += units * relative * relative;
            }
            if (sum * sum / squares < least_share * count) {
                warnings.push_back(concat({"The predictor rests on a few failures, and may be far off: the one at ",
                                           heaviest.set.time, " has the weight ", show_rounded(heaviest.weight),
                                           ", so that ", count, " failures count for as much as ",
                                           show_rounded(sum * sum / squares), " of equal weight."}));
                return;
            }
        }
    }

    /// The number of censored groups is about Poisson, with the censoring hazard that all groups met as its mean.
    void check_censored_count(curve log_uncensored) {
        double seen = 0;
        double expected = 0;
        for (const risk_set& set : sets_) {
            seen += set.censored;
            expected -= (set.failed + set.censored) * log_uncensored(set.time);
        }
        const auto at_most = [expected](double count) {
            return boost::math::gamma_q(count + 1, expected, math_policy());
        };
        if (!is_finite(expected) || at_most(seen) < significance / 2 ||
            (seen > 0 && 1 - at_most(seen - 1) < significance / 2)) {
            warnings.push_back(concat({"The censoring law does not fit the data, so the weights are wrong: ",
                                       "for as long as these groups ran it would censor ", show_rounded(expected),
                                       ", and ", seen, " were censored."}));
        }
    }

    /// Product-limit weights leave out the lives beyond the last time if that is censored.
    void check_unseen_lives() {
        constexpr double tolerated_share = 0.05;  // of exponential lives, the longest twentieth is a fifth of their sum
        double unseen = 1;
        for (const risk_set& set : sets_) {
            unseen *= surviving_share(set);
        }
        if (unseen > tolerated_share) {
            warnings.push_back(
                concat({"The predictor is too low: about ", show_rounded(100 * unseen), "% of groups outlive ",
                        sets_.back().time, ", the last time watched, and it leaves their lives out."}));
        }
    }

    void check_threshold(double group_size) {
        constexpr double sure =
            3;  // the first failure is more than this many of its mean waits late once in twenty times
        const risk_set& first = failures_.front().set;
        const double wait = group_scale() / first.at_risk;
        if (group_size > 1 && threshold_ < first.time - sure * wait) {
            warnings.push_back(concat(
                {"The predictor is too high by about ",
                 show_rounded((group_size - 1) * (first.time - wait - threshold_)), ": the threshold, ", threshold_,
                 ", is below the age at which units can first fail, about ", show_rounded(first.time - wait), "."}));
        }
    }

    /// Under one constant hazard, the times on test at the failures are uniform over the total.
    void check_constant_hazard() {
        const double size = count_ - (failures_.back().time_on_test == time_on_test_ ? 2 : 1);
        double distance = 0;
        double before = -1;
        for (const failure& each : failures_) {
            // Tied failures may have been rounded from either side, so the one that fits best stands for them.
            const double share = each.time_on_test / time_on_test_;
            distance = std::max({distance, share - (before + each.set.failed - 1) / size, (before + 1) / size - share});
            before += each.set.failed;
        }
        if (size > 1 && kolmogorov_tail(static_cast<std::size_t>(size), std::min(distance, 1.0)) < significance) {
            warnings.emplace_back(
                "The groups do not fail at one constant hazard, which the predictor assumes: the lives are not "
                "exponential, the groups differ, or the times are coarsely rounded.");
        }
    }

    /// E[X^2 / (1 - W(X))^2] is finite only if the censoring hazard stays below half that of a group. That is judged
    /// where one life in a million ends, beyond which it could not show in a real test.
    void check_variance(curve log_uncensored) {
        constexpr double far_scales = 14;
        const double late = failures_.front().set.time + far_scales * group_scale();
        if (!(log_uncensored(late - group_scale()) - log_uncensored(late) < 0.5)) {
            warnings.emplace_back(
                "The censoring law lets too few long lives be seen: its hazard rises above half that of a group, so "
                "the weighted lives lack the finite variance on which the predictor's consistency rests.");
        }
    }

    std::vector<risk_set> sets_;
    double threshold_;
    std::vector<failure> failures_;
    double count_ = 0;
    double time_on_test_ = 0;
};

}  // namespace lifetest::detail
