#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/estimation/log_likelihood.hpp>

namespace lifetest::detail {

/// Observed less expected failures up to a time. It is the score for a factor on the hazard up to that time, which
/// gives it a meaning for every kind of term. Against the cumulative hazard it is straight between knots.
template <on_demand = 0>
class martingale_residual {
public:
    template <life_distribution D>
    martingale_residual(const D& life, const likelihood_terms& terms) {
        const auto hazard = [&life](double time) { return -life.log_survival(time); };
        for (const auto& [time, weight] : terms.densities) {
            knots_.push_back({hazard(time), weight, weight});
            failures_ += weight;
        }
        for (const auto& [time, weight] : terms.survivals) {
            knots_.push_back({hazard(time), weight});
        }
        for (const auto& [time, weight] : terms.cdfs) {
            add_interval(0, hazard(time), weight);
        }
        for (const auto& [lower, upper, weight] : terms.intervals) {
            add_interval(hazard(lower), hazard(upper), weight);
        }
        for (const auto& mixture : terms.mixtures) {
            const double log_total = log_mixture(life, mixture);
            for (const auto& [log_weight, first, second] : mixture) {
                const double one = first.weight > 0 ? hazard(first.time) : 0;
                const double two = second.weight > 0 ? hazard(second.time) : 0;
                const double share = std::exp(log_weight - first.weight * one - second.weight * two - log_total);
                knots_.push_back({one, share * first.weight});
                knots_.push_back({two, share * second.weight});
            }
        }
        if (!std::all_of(knots_.begin(), knots_.end(), [](const knot& at) { return is_finite(at.hazard); })) {
            fail<not_converged>({"the cumulative hazard of the fitted distribution cannot be evaluated at the data"});
        }
        std::sort(knots_.begin(), knots_.end(), [](const knot& a, const knot& b) { return a.hazard < b.hazard; });
        // Summed from the top, since the large terms of early intervals would swamp the later ones.
        for (std::size_t i = knots_.size(); i > 1; --i) {
            knots_[i - 2].at_risk += knots_[i - 1].at_risk;
        }
    }

    /// The largest absolute value, over the square root of the number of failures.
    [[nodiscard]] double scaled_supremum() const {
        double residual = 0;
        double largest = 0;
        double reached = 0;
        for (const knot& next : knots_) {
            const double arrived = residual - next.at_risk * (next.hazard - reached);
            if (next.hazard > reached) {
                largest = std::max({largest, std::abs(residual), std::abs(arrived)});
            }
            residual = arrived + next.failed;
            reached = next.hazard;
        }
        return std::max(largest, std::abs(residual)) / std::sqrt(std::max(failures_, 1.0));
    }

private:
    struct knot {
        double hazard = 0;
        double at_risk = 0;  ///< first the units that leave here, then all that are at risk just before
        double failed = 0;
    };

    /// Inside an interval, the expected failures outrun the expected hazard at a steady pace.
    void add_interval(double start, double end, double weight) {
        failures_ += std::max(weight, 0.0);
        const double pace = weight / std::expm1(end - start);
        if (end == infinity) {
            knots_.push_back({start, weight});
        } else if (end - start > 1e-8 * end && std::abs(pace) < 1e290) {
            knots_.push_back({start, weight + pace});
            knots_.push_back({end, -pace});
        } else {
            knots_.push_back({end, weight, weight});
        }
    }

    std::vector<knot> knots_;
    double failures_ = 0;
};

}  // namespace lifetest::detail
