#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/schemes/field_data.hpp>

namespace lifetest::detail {

/// The units watched just before `time`, and those of them that leave at it.
struct risk_set {
    double time = 0;
    double at_risk = 0;
    double failed = 0;
    double censored = 0;
};

/// Gathers exits and entries in any order. A unit is at risk after its entry, up to and including its exit.
template <on_demand = 0>
class risk_counter {
public:
    void fail(double time, double units) { changes_.push_back({time, units, units, 0}); }
    void censor(double time, double units) { changes_.push_back({time, units, 0, units}); }
    void enter(double time, double units) { changes_.push_back({time, -units, 0, 0}); }

    /// One set for each time at which units leave, in rising order.
    [[nodiscard]] std::vector<risk_set> sets() && {
        std::sort(changes_.begin(), changes_.end(), [](const auto& a, const auto& b) { return a.time > b.time; });
        std::vector<risk_set> result;
        double watched = 0;
        for (std::size_t i = 0; i < changes_.size();) {
            risk_set set{changes_[i].time};
            for (; i < changes_.size() && changes_[i].time == set.time; ++i) {
                watched += changes_[i].at_risk;
                set.failed += changes_[i].failed;
                set.censored += changes_[i].censored;
            }
            if (set.failed + set.censored > 0) {
                // A unit that leaves as it enters, such as a tied record, was still at risk.
                set.at_risk = std::max(watched, set.failed + set.censored);
                result.push_back(set);
            }
        }
        std::reverse(result.begin(), result.end());
        return result;
    }

private:
    std::vector<risk_set> changes_;  ///< `at_risk` holds the change in the count, going back in time
};

template <on_demand = 0>
std::vector<risk_set> risk_sets(const likelihood_terms& terms) {
    if (!terms.mixtures.empty()) {
        fail<invalid_input>({"the samples are pooled, but must keep their labels for the units at risk to be counted"});
    }
    if (!terms.cdfs.empty() || !terms.intervals.empty()) {
        fail<invalid_input>(
            {"the data are left- or interval-censored, right-truncated or lower records, but must hold only failures, "
             "right-censored times and late entries for the units at risk to be counted"});
    }
    risk_counter<> counter;
    for (const auto& [time, weight] : terms.densities) {
        counter.fail(time, weight);
    }
    for (const auto& [time, weight] : terms.survivals) {
        if (weight > 0) {
            counter.censor(time, weight);
        } else {
            counter.enter(time, -weight);
        }
    }
    return std::move(counter).sets();
}

/// Rows say more than their likelihood: which one is at fault, and which units leave at the age of their entry.
template <on_demand = 0>
std::vector<risk_set> risk_sets(const std::vector<observation>& rows) {
    risk_counter<> counter;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const observation& row = rows[i];
        if (row.status == status::failed) {
            counter.fail(row.time, row.count);
        } else if (row.status == status::censored) {
            counter.censor(row.time, row.count);
        } else {
            fail<invalid_input>({indexed("rows", i), " (time ", row.time,
                                 ") is left- or interval-censored, but must be failed or right-censored for the "
                                 "units at risk to be counted"});
        }
        if (row.entry > 0) {
            counter.enter(row.entry < row.time ? row.entry : std::nextafter(row.entry, 0.0), row.count);
        }
    }
    return std::move(counter).sets();
}

/// The same time seen from the censoring law: the roles swap, and at a tie the failures have already left.
inline risk_set censoring_view(const risk_set& set) {
    return {set.time, set.at_risk - set.failed, set.censored, set.failed};
}

/// The factor that a set contributes to a product-limit estimate.
inline double surviving_share(const risk_set& set) {
    return set.failed > 0 ? (set.at_risk - set.failed) / set.at_risk : 1;
}

}  // namespace lifetest::detail
