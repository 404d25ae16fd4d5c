#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/approximation/kronrod.hpp>
#include <lifetest/numerics/axis.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/tolerances.hpp>

namespace lifetest::detail {

/// The probabilities of a run of counts: each one listed, or for a long run a polynomial through a few, so that the
/// cost does not grow with the fleet.
template <on_demand = 0>
class count_stretch {
public:
    /// A shorter run is listed: the sum of a polynomial needs it to change little from one count to the next.
    static constexpr double shortest_interpolated = 128;

    /// The harmless error in the mass of a stretch.
    static constexpr double floor = 1e-13;

    count_stretch(const interval& counts, double units, bool is_listed)
        : counts_{counts},
          is_listed_{is_listed || counts.length() < shortest_interpolated},
          line_{{-1, units + 1}},
          positions_{line_.position(counts.lower - 0.5), line_.position(counts.upper + 0.5)} {}

    [[nodiscard]] const interval& counts() const { return counts_; }
    [[nodiscard]] bool is_listed() const { return is_listed_; }
    [[nodiscard]] bool is_filled() const { return !values_.empty(); }

    /// Where the probabilities are needed, in rising order. They need not be whole numbers.
    [[nodiscard]] std::vector<double> nodes() const {
        std::vector<double> all(is_listed_ ? static_cast<std::size_t>(counts_.length()) + 1 : kronrod_rule<>::size);
        for (std::size_t i = 0; i < all.size(); ++i) {
            all[i] = is_listed_ ? counts_.lower + static_cast<double>(i) : line_.value(position(positions_, i)).value;
        }
        return all;
    }

    /// Takes the probabilities at the nodes. False if a polynomial does not follow them.
    bool fill(const double* probabilities, std::size_t size) {
        values_.assign(probabilities, probabilities + size);
        if (is_listed_) {
            constexpr double least_mass = floor / 10;  // a smaller probability is rounding alone
            std::replace_if(
                values_.begin(), values_.end(), [](double p) { return p < least_mass; }, 0.0);
            partial_sums_.resize(size);
            std::partial_sum(values_.begin(), values_.end(), partial_sums_.begin());
            return true;
        }
        const kronrod_rule<>& rule = kronrod_rule<>::get();
        kronrod_rule<>::values plain;
        kronrod_rule<>::values logs;
        kronrod_rule<>::values density;
        for (std::size_t i = 0; i < size; ++i) {
            plain[i] = values_[i];
            logs[i] = std::log(values_[i]);
            density[i] = values_[i] * std::exp(line_.log_slope(position(positions_, i))) * positions_.length() / 2;
        }
        const double top = *std::max_element(plain.begin(), plain.end());
        const double plain_error = rule.apply(plain).roughness;
        const double log_error = top * rule.apply(logs).roughness;
        is_logarithmic_ = log_error < plain_error;
        curve_ = is_logarithmic_ ? logs : plain;
        const kronrod_rule<>::estimate mass = rule.apply(density);
        const double allowed = target_error * mass.sum + floor;
        return (is_logarithmic_ ? log_error : plain_error) * counts_.length() <= allowed && mass.error <= allowed;
    }

    /// The two halves on its own axis, not yet filled.
    [[nodiscard]] std::array<count_stretch, 2> halves() const {
        const double cut = std::floor(line_.value(position(positions_, kronrod_rule<>::size / 2)).value);
        const double units = line_.range().upper - 1;
        return {count_stretch{{counts_.lower, cut}, units, false},
                count_stretch{{cut + 1, counts_.upper}, units, false}};
    }

    [[nodiscard]] double probability(double count) const {
        return is_listed_ ? values_[index_of(count)] : std::max(interpolated(count), 0.0);
    }

    /// Of the counts of this stretch up to the one given.
    [[nodiscard]] double mass_up_to(double count) const {
        return is_listed_ ? partial_sums_[index_of(count)]
                          : std::max(smooth_sum([](double /*count*/) { return 1.0; }, count), 0.0);
    }

    /// The sum of a smooth function times the interpolated probabilities, up to a count: their integral, less the
    /// central differences by which the integral over one count exceeds the value in its middle.
    [[nodiscard]] double smooth_sum(curve f, double last) const {
        const auto term = [&](double count) { return f(count) * interpolated(count); };
        const auto excess_before = [&](double count) {
            const auto gap = [&](double k) { return term(count + k) - term(count - 1 - k); };
            const std::array gaps{gap(0), gap(1), gap(2)};
            return gaps[0] / 24 - 17 * (gaps[1] - 3 * gaps[0]) / 5760 +
                   367 * (gaps[2] - 5 * gaps[1] + 10 * gaps[0]) / 967680;
        };
        const interval range{positions_.lower, line_.position(last + 0.5)};
        double integral = 0;
        for (std::size_t i = 1; i + 1 < kronrod_rule<>::size; ++i) {
            const double at = position(range, i);
            integral += kronrod_rule<>::get().weights()[i] * std::exp(line_.log_slope(at)) * f(line_.value(at).value) *
                        at_position(at);
        }
        return integral * range.length() / 2 - excess_before(last + 1) + excess_before(counts_.lower);
    }

private:
    static double position(const interval& range, std::size_t node) {
        return range.lower + range.length() / 2 * (1 + kronrod_rule<>::get().nodes()[node]);
    }

    [[nodiscard]] std::size_t index_of(double count) const { return static_cast<std::size_t>(count - counts_.lower); }
    [[nodiscard]] double interpolated(double count) const { return at_position(line_.position(count)); }

    [[nodiscard]] double at_position(double at) const {
        const double value =
            kronrod_rule<>::get().interpolate(curve_, 2 * (at - positions_.lower) / positions_.length() - 1);
        return is_logarithmic_ ? std::exp(value) : value;
    }

    interval counts_;
    bool is_listed_;
    axis line_;  ///< the logit of the share that fails, on which a heavy tail is smooth
    interval positions_;
    std::vector<double> values_;
    std::vector<double> partial_sums_;
    kronrod_rule<>::values curve_{};
    bool is_logarithmic_ = false;
};

}  // namespace lifetest::detail
