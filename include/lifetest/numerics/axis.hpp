#pragma once

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/interval.hpp>
#include <lifetest/numerics/number.hpp>

namespace lifetest::detail {

/// A rising map from the whole line onto a range, so that searches and integrals meet no end points:
/// the identity, the log of the distance from a finite end, or the logit between two.
class axis {
public:
    axis() = default;
    explicit axis(const interval& range) : range_{range} {}

    /// For a reliability, -log(-log R): minus the log cumulative hazard.
    static axis log_log() {
        axis result{{0, 1}};
        result.log_log_ = true;
        return result;
    }

    [[nodiscard]] const interval& range() const { return range_; }
    [[nodiscard]] bool is_logarithmic() const { return range_.lower == 0 && range_.upper == infinity; }

    [[nodiscard]] number value(double position) const {
        if (log_log_) {
            return number::from_log(-std::exp(-position));
        }
        if (!has_lower()) {
            return has_upper() ? range_.upper - std::exp(-position) : position;
        }
        if (has_upper() && position > -1) {
            return position < 1 ? range_.lower + range_.length() / 2 + range_.length() / 2 * std::tanh(position / 2)
                                : range_.upper - range_.length() / (1 + std::exp(position));
        }
        return beyond_lower(above_lower(position));
    }

    /// The value less the lower end, without the rounding of a subtraction.
    [[nodiscard]] number above_lower(double position) const {
        return number::from_log(has_upper() ? std::log(range_.length()) - log1p_exp(-position) : position);
    }

    /// The upper end less the value.
    [[nodiscard]] double below_upper(double position) const {
        return has_lower() ? range_.length() / (1 + std::exp(position)) : std::exp(-position);
    }

    /// The lower end plus `distance`.
    [[nodiscard]] number beyond_lower(const number& distance) const {
        return range_.lower == 0 || distance.value == infinity ? distance : number{range_.lower + distance.value};
    }

    [[nodiscard]] double position(const number& x) const {
        if (log_log_) {
            if (x.value < 0) {
                return -infinity;
            }
            return x.log >= 0 ? infinity : -std::log(-x.log);
        }
        if (x.value < range_.lower || x.value > range_.upper) {
            return x.value < range_.lower ? -infinity : infinity;
        }
        if (!has_lower()) {
            return has_upper() ? -std::log(range_.upper - x.value) : x.value;
        }
        const double log_above = range_.lower == 0 || x.value == infinity ? x.log : std::log(x.value - range_.lower);
        return has_upper() ? log_above - std::log(range_.upper - x.value) : log_above;
    }

    /// log(d value / d position).
    [[nodiscard]] double log_slope(double position) const {
        if (log_log_) {
            return -std::exp(-position) - position;
        }
        if (!has_upper()) {
            return has_lower() ? position : 0;
        }
        if (!has_lower()) {
            return -position;
        }
        return std::log(range_.length()) - std::abs(position) - 2 * log1p_exp(-std::abs(position));
    }

private:
    [[nodiscard]] bool has_lower() const { return range_.lower > -infinity; }
    [[nodiscard]] bool has_upper() const { return range_.upper < infinity; }

    interval range_{-infinity, infinity};
    bool log_log_ = false;
};

}  // namespace lifetest::detail
