#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>
#include <lifetest/numerics/search/newton.hpp>
#include <lifetest/numerics/special/normal_tail.hpp>
#include <lifetest/numerics/tails.hpp>

namespace lifetest::detail {

/// The law of a weighted sample. Its quantiles, as a function of their normal score, are nearly straight whatever the
/// scale, so a local cubic takes out most of their noise and gives a density.
template <on_demand = 0>
class sample_quantiles {
public:
    struct draw {
        double position;
        float weight;  ///< adds up to 1 in each replicate
        std::uint32_t replicate;
    };

    sample_quantiles(trivial_vector<draw> draws, std::size_t replicates) : deviations_{replicates, knots} {
        constexpr double widest = 0.4;
        constexpr double tolerated = 1.5;  // in stated errors of the raw quantiles
        std::sort(draws.begin(), draws.end(), [](const draw& a, const draw& b) { return a.position < b.position; });
        for (const draw& each : draws) {
            if (is_finite(each.position)) {
                finite_ += each.weight;
            } else {
                (each.position == -infinity ? at_start_ : at_end_) += each.weight;
            }
        }
        const double total = at_start_ + finite_ + at_end_;
        draws.erase_if([](const draw& each) { return !is_finite(each.position); });
        tabulate(draws, finite_ / static_cast<double>(replicates));
        at_start_ /= total;
        finite_ /= total;
        at_end_ /= total;
        // Where the law has a gap or a corner, a wide window would round it off.
        const auto is_biased = [&] {
            for (std::size_t i = 0; i < knots; ++i) {
                const tangent smooth = fit(score_of(i), quantiles_, width_);
                const double bias = std::abs(smooth.value - quantiles_[i]);
                if (std::abs(score_of(i)) < trusted_score &&
                    bias > tolerated * raw_error_near(i) * std::abs(smooth.slope)) {
                    return true;
                }
            }
            return false;
        };
        for (width_ = widest; width_ > 2 * step && is_biased();) {
            width_ /= std::numbers::sqrt2;
        }
    }

    /// The tails, and the error of the distribution function.
    [[nodiscard]] std::pair<tails, double> at(double position) const {
        if (!(finite_ > 0)) {
            return {{at_start_, at_end_, 0}, 0};
        }
        const auto excess = [&](double z) {
            const tangent found = quantile_at(z);
            return tangent{(found.value - position) / spread_, found.slope / spread_};
        };
        const auto above = std::lower_bound(quantiles_.begin(), quantiles_.end(), position);
        const double z = newton_root(excess, score_of(static_cast<std::size_t>(above - quantiles_.begin())), 1, false);
        const double density = is_finite(z) ? finite_ * std::exp(normal_log_pdf(z)) : 0;
        const double inside = std::clamp(z, -max_score, max_score);
        vector shifts(deviations_.rows());
        for (std::size_t r = 0; r < shifts.size(); ++r) {
            shifts[r] = fit(inside, deviations_[r], width_).value;
        }
        return {
            {at_start_ + finite_ * std::exp(normal_log_survival(-z)),
             at_end_ + finite_ * std::exp(normal_log_survival(z)), density > 0 ? density / quantile_at(z).slope : 0},
            density * (estimate_from(shifts).error + bias_at(inside))};
    }

private:
    static constexpr double max_score = 4;  ///< beyond it the quantiles are extrapolated linearly
    static constexpr double trusted_score = 2.8;
    static constexpr double step = 1.0 / 32;
    static constexpr std::size_t knots = 257;

    static double score_of(std::size_t knot) { return static_cast<double>(knot) * step - max_score; }

    /// The quantile at each knot, and by how much each replicate's own score differs there.
    void tabulate(const trivial_vector<draw>& draws, double mass) {
        quantiles_.assign(knots, 0);
        vector sums(deviations_.rows());
        const auto count = static_cast<double>(sums.size());
        double sum = 0;
        for (std::size_t i = 0, next = 0; i < knots && !draws.empty(); ++i) {
            const double wanted = mass * std::exp(normal_log_survival(-score_of(i)));
            for (; next + 1 < draws.size() && sum + draws[next].weight / count < wanted; ++next) {
                sum += draws[next].weight / count;
                sums[draws[next].replicate] += draws[next].weight;
            }
            quantiles_[i] = draws[next].position;
            for (std::size_t r = 0; r < sums.size(); ++r) {
                deviations_[r][i] = (sums[r] - sum) / (mass * std::exp(normal_log_pdf(score_of(i))));
            }
        }
        spread_ =
            std::max((quantiles_.back() - quantiles_.front()) / (2 * max_score), std::numeric_limits<double>::min());
    }

    /// The value at a single knot would be too noisy.
    [[nodiscard]] double raw_error_near(std::size_t knot) const {
        constexpr std::size_t neighbours = 8;
        double largest = 0;
        for (std::size_t i = std::max(knot, neighbours) - neighbours; i < std::min(knot + neighbours + 1, knots);
             i += neighbours) {
            vector own(deviations_.rows());
            for (std::size_t r = 0; r < own.size(); ++r) {
                own[r] = deviations_[r][i];
            }
            largest = std::max(largest, estimate_from(own).error);
        }
        return largest;
    }

    /// The value of a local cubic under a Gaussian window, which for evenly spaced knots is a fixed kernel, and its
    /// derivative. Past the ends the values go on straight.
    static tangent fit(double z, vector_view values, double width) {
        constexpr double window = 6;      // in widths
        constexpr std::size_t base = 24;  // knots over which the slope at an end is taken
        const auto value_at = [&](long knot) {
            const long inside = std::clamp(knot, 0L, static_cast<long>(knots) - 1);
            const auto end = static_cast<std::size_t>(inside);
            const double slope = knot < 0 ? values[base] - values[0] : values[knots - 1] - values[knots - 1 - base];
            return values[end] + static_cast<double>(knot - inside) * slope / base;
        };
        const double origin = value_at(std::lround((z + max_score) / step));
        tangent sum{origin, 0};
        for (long knot = std::lround((z + max_score - window * width) / step);
             static_cast<double>(knot) * step - max_score < z + window * width; ++knot) {
            const double x = (z - (static_cast<double>(knot) * step - max_score)) / width;
            const double term = (value_at(knot) - origin) * std::exp(normal_log_pdf(x)) * step / width;
            sum = {sum.value + term * (3 - x * x) / 2, sum.slope + term * x * (x * x - 5) / (2 * width)};
        }
        return sum;
    }

    /// Of the smoothing, in scores. It grows as the fourth power of the width.
    [[nodiscard]] double bias_at(double z) const {
        const tangent own = quantile_at(z);
        return std::abs(fit(z, quantiles_, width_ / std::numbers::sqrt2).value - own.value) / own.slope * 4 / 3;
    }

    [[nodiscard]] tangent quantile_at(double z) const {
        constexpr double least_slope = 1e-9;  // of the usual one
        const double inside = std::clamp(z, -2 * max_score, 2 * max_score);
        tangent found = fit(inside, quantiles_, width_);
        found.slope = std::max(found.slope, least_slope * spread_);
        return {found.value + (z - inside) * found.slope, found.slope};
    }

    double at_start_ = 0;
    double finite_ = 0;
    double at_end_ = 0;
    vector quantiles_;
    matrix deviations_;
    double spread_ = 1;
    double width_ = 0;
};

}  // namespace lifetest::detail
