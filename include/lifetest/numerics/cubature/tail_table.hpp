#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <map>
#include <mutex>
#include <numbers>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>
#include <lifetest/numerics/tails.hpp>

namespace lifetest::detail {

/// A costly distribution function as Chebyshev series on pieces, which also gives its density. Pieces are filled when
/// they are first asked for, and double in length away from the centre.
template <on_demand = 0>
class tail_table {
public:
    /// `below` gives the distribution function with its error. `tolerance` is an error that is harmless.
    tail_table(std::function<estimate(double)> below, double centre, double spread, double tolerance)
        : below_{std::move(below)}, centre_{centre}, length_{first_length * spread}, tolerance_{tolerance} {}

    /// The tails, and the largest error of the distribution function near there.
    [[nodiscard]] std::pair<tails, double> at(double position) const {
        constexpr double farthest = 60;  // in doublings
        const double doublings = std::floor(std::log2(1 + std::abs(position - centre_) / length_));
        if (!(doublings < farthest)) {
            const estimate end = is_nan(position) ? estimate{} : below_(position);
            return {{end.value, 1 - end.value, 0}, end.error};
        }
        const double side = position < centre_ ? -length_ : length_;
        const auto [lower, upper] =
            std::minmax({centre_ + side * (std::exp2(doublings) - 1), centre_ + side * (std::exp2(doublings + 1) - 1)});
        const piece* part = &piece_on({lower, upper});
        for (int splits = 0; splits < max_splits && part->is_rough; ++splits) {
            const double middle = part->range.lower + part->range.length() / 2;
            part = &piece_on(position < middle ? interval{part->range.lower, middle}
                                               : interval{middle, part->range.upper});
        }
        const double x = std::clamp(2 * (position - part->range.lower) / part->range.length() - 1, -1.0, 1.0);
        // Clenshaw's recurrence, and its derivative.
        std::array<double, 2> value{};
        std::array<double, 2> slope{};
        for (std::size_t k = degree; k > 0; --k) {
            slope = {2 * value[0] + 2 * x * slope[0] - slope[1], slope[0]};
            value = {part->series[k] + 2 * x * value[0] - value[1], value[0]};
        }
        const double below = std::clamp(part->series[0] + x * value[0] - value[1], 0.0, 1.0);
        const double density = (value[0] + x * slope[0] - slope[1]) * 2 / part->range.length();
        return {{below, 1 - below, std::max(density, 0.0)}, part->error};
    }

private:
    static constexpr std::size_t degree = 16;
    static constexpr double first_length = 2.6;  ///< in spreads: the two middle pieces hold the usual intervals
    static constexpr int max_splits = 8;

    struct piece {
        interval range;
        std::array<double, degree + 1> series{};
        double error = 0;
        bool is_rough = false;
    };

    const piece& piece_on(const interval& range) const {
        const std::pair key{range.lower, range.upper};
        {
            const std::scoped_lock lock{mutex_};
            if (const auto found = pieces_.find(key); found != pieces_.end()) {
                return found->second;
            }
        }
        const piece made = fit(range);  // the same whoever makes it, so no lock is held meanwhile
        const std::scoped_lock lock{mutex_};
        return pieces_.emplace(key, made).first->second;
    }

    [[nodiscard]] piece fit(const interval& range) const {
        piece result{range};
        const std::array ends{below_(range.upper), below_(range.lower)};
        if (const double rise = std::abs(ends[0].value - ends[1].value); rise < tolerance_ / 16) {  // as far in a tail
            result.series = {(ends[0].value + ends[1].value) / 2, (ends[0].value - ends[1].value) / 2};
            result.error = larger(ends[0].error, ends[1].error) + rise;
            return result;
        }
        for (std::size_t i = 0; i <= degree; ++i) {
            const double angle = std::numbers::pi * static_cast<double>(i) / degree;
            const estimate found = i % degree == 0
                                       ? ends[i / degree]
                                       : below_(std::lerp(range.lower, range.upper, (1 + std::cos(angle)) / 2));
            result.error = larger(result.error, found.error);
            for (std::size_t k = 0; k <= degree; ++k) {
                result.series[k] += (i % degree == 0 ? 1 : 2) * (k % degree == 0 ? 0.5 : 1) * found.value *
                                    std::cos(angle * static_cast<double>(k)) / degree;
            }
        }
        const double last_terms = std::abs(result.series[degree]) + std::abs(result.series[degree - 1]);
        result.is_rough = last_terms > std::max(tolerance_, result.error / 4);
        result.error += last_terms;
        return result;
    }

    std::function<estimate(double)> below_;
    double centre_;
    double length_;
    double tolerance_;
    mutable std::mutex mutex_;
    mutable std::map<std::pair<double, double>, piece> pieces_;
};

}  // namespace lifetest::detail
