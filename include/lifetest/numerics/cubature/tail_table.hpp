#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <mutex>
#include <numbers>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>
#include <lifetest/numerics/shared_function.hpp>
#include <lifetest/numerics/special/normal_tail.hpp>
#include <lifetest/numerics/tails.hpp>

namespace lifetest::detail {

/// A distribution function, with its error, at several positions.
using summed_tails = shared_function<trivial_vector<estimate>(vector_view positions)>;

/// A costly distribution function as Chebyshev series on pieces, which also gives its density. A series is of the
/// normal score, which is nearly straight, unless the function itself needs fewer terms. Pieces are filled when they
/// are first asked for, and double in length away from the centre.
template <on_demand = 0>
class tail_table {
public:
    /// `tolerance` is an error that is harmless.
    tail_table(summed_tails below, double centre, double spread, double tolerance)
        : below_{std::move(below)}, centre_{centre}, length_{first_length * spread}, tolerance_{tolerance} {}

    /// The tails, and the error of the distribution function near there.
    [[nodiscard, gnu::cold]] std::pair<tails, double> at(double position) const {
        constexpr double farthest = 60;  // in doublings
        const double doublings = std::ceil(std::log2(std::max(std::abs(position - centre_) / length_, 1.0)));
        if (!(doublings < farthest)) {
            const estimate end = is_nan(position) ? estimate{} : below_({&position, 1}).front();
            return {{end.value, 1 - end.value, 0}, end.error};
        }
        const double outer = std::copysign(length_ * std::exp2(doublings), position - centre_);
        const auto [lower, upper] = std::minmax({centre_ + outer, centre_ + (doublings > 0 ? outer / 2 : -outer)});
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
        const double sum = part->series[0] + x * value[0] - value[1];
        const double rise = std::max((value[0] + x * slope[0] - slope[1]) * 2 / part->range.length(), 0.0);
        const double noise = part->errors[static_cast<std::size_t>(std::lround(std::acos(x) / angle_of(1)))];
        if (!part->is_of_score) {
            return {{std::clamp(sum, 0.0, 1.0), 1 - std::clamp(sum, 0.0, 1.0), rise}, noise + part->last_terms};
        }
        const double tail = std::erfc(std::abs(sum) / std::numbers::sqrt2) / 2;
        const double density = std::exp(normal_log_pdf(sum));
        return {{sum < 0 ? tail : 1 - tail, sum < 0 ? 1 - tail : tail, rise * density},
                noise + part->last_terms * density};
    }

private:
    static constexpr std::size_t degree = 16;
    static constexpr double first_length = 2.6;  ///< in spreads: the middle piece holds the usual intervals
    static constexpr int max_splits = 9;

    using samples = std::array<double, degree + 1>;  ///< from the upper end to the lower

    struct piece {
        interval range;
        samples series{};
        bool is_of_score = false;
        double last_terms = infinity;  ///< about the error of the series
        double truncation = infinity;  ///< the most that this makes of the distribution function
        samples errors{};              ///< the largest of the function's own around each sample
        bool is_rough = false;
    };

    const piece& piece_on(const interval& range) const {
        {
            const std::scoped_lock lock{mutex_};
            for (const piece& each : pieces_) {
                if (each.range.lower == range.lower && each.range.upper == range.upper) {
                    return each;
                }
            }
        }
        const piece made = fit(range);  // the same whoever makes it, so no lock is held meanwhile
        const std::scoped_lock lock{mutex_};
        return pieces_.emplace_back(made);
    }

    static double angle_of(std::size_t sample) { return std::numbers::pi * static_cast<double>(sample) / degree; }

    /// From its ends alone, as far in a tail, or else from every other sample, or else from all.
    [[nodiscard, gnu::cold]] piece fit(const interval& range) const {
        samples values{};
        values.fill(unknown);
        piece best;
        samples errors{};
        for (const std::size_t stride : {degree, std::size_t{2}, std::size_t{1}}) {
            if (stride == degree && range.contains(centre_)) {
                continue;
            }
            vector positions;
            for (std::size_t i = 0; i <= degree; i += stride) {
                if (is_nan(values[i])) {
                    positions.push_back(std::lerp(range.lower, range.upper, (1 + std::cos(angle_of(i))) / 2));
                }
            }
            const trivial_vector<estimate> found = below_(positions);
            for (std::size_t i = 0, next = 0; i <= degree; i += stride) {
                if (is_nan(values[i])) {
                    errors[i] = found[next].error;
                    values[i] = found[next++].value;
                }
            }
            best = stride == degree ? straight(values) : better_series(values, stride);
            for (std::size_t i = 0; i <= degree; ++i) {
                best.errors[i] =
                    *std::max_element(&errors[i - std::min(i, stride)], &errors[std::min(i + stride, degree)] + 1);
            }
            const double noise = *std::max_element(errors.begin(), errors.end());
            best.is_rough = best.truncation > std::max(tolerance_, stride == degree ? 0 : noise / 4);
            if (!best.is_rough) {
                break;
            }
        }
        best.range = range;
        return best;
    }

    static piece straight(const samples& values) {
        constexpr double margin = 16;  // since the density is then only rough
        const double rise = values.front() - values.back();
        return {{}, {values.back() + rise / 2, rise / 2}, false, std::abs(rise), margin * std::abs(rise)};
    }

    [[gnu::cold]] static piece better_series(const samples& values, std::size_t stride) {
        samples scores{};
        double top_density = 0;
        for (std::size_t i = 0; i <= degree; i += stride) {
            const double tail = std::min(values[i], 1 - values[i]);
            scores[i] =
                tail > 0 ? std::copysign(normal_inverse_log_survival(std::log(tail)), values[i] - 0.5) : unknown;
            top_density = std::max(top_density, std::exp(normal_log_pdf(scores[i])));
        }
        const piece plain = series_of(values, stride);
        piece of_score = series_of(scores, stride);
        of_score.is_of_score = true;
        of_score.truncation *= top_density;
        return of_score.truncation < plain.truncation ? of_score : plain;
    }

    static piece series_of(const samples& values, std::size_t stride) {
        static const auto cosines = [] {
            std::array<double, 2 * degree> all{};
            for (std::size_t i = 0; i < all.size(); ++i) {
                all[i] = std::cos(angle_of(i));
            }
            return all;
        }();
        const std::size_t last = degree / stride;
        piece result;
        for (std::size_t i = 0; i <= degree; i += stride) {
            for (std::size_t k = 0; k <= last; ++k) {
                result.series[k] += (i % degree == 0 ? 1 : 2) * (k % last == 0 ? 0.5 : 1) * values[i] *
                                    cosines[i * k % cosines.size()] / static_cast<double>(last);
            }
        }
        result.truncation = result.last_terms = std::abs(result.series[last]) + std::abs(result.series[last - 1]);
        return result;
    }

    summed_tails below_;
    double centre_;
    double length_;
    double tolerance_;
    mutable std::mutex mutex_;
    mutable stable_vector<piece> pieces_;
};

/// For a function that gains nothing from being asked for several at once.
template <on_demand = 0>
summed_tails at_each(shared_function<estimate(double)> below) {
    return [below = std::move(below)](vector_view positions) {
        trivial_vector<estimate> found(positions.size());
        run_tasks(found.size(), [&](std::size_t i) { found[i] = below(positions[i]); });
        return found;
    };
}

}  // namespace lifetest::detail
