#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <numbers>
#include <numeric>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>
#include <lifetest/numerics/search/newton.hpp>
#include <lifetest/numerics/special/normal_tail.hpp>
#include <lifetest/numerics/tails.hpp>

namespace lifetest::detail {

/// A weighted sample in replicates, in bins so narrow that it need not be sorted.
template <on_demand = 0>
struct binned_sample {
    /// Near the centre each is a thousandth of the spread, and they widen as the square of the distance.
    static constexpr std::size_t bins = 2048;

    double centre;
    double spread;
    matrix weights;                   ///< a row for each replicate
    trivial_vector<interval> ranges;  ///< of the positions in each bin
    double at_start = 0;
    double at_end = 0;

    binned_sample(std::size_t replicates, double rough_centre, double rough_spread)
        : centre{rough_centre}, spread{rough_spread}, weights{replicates, bins}, ranges(bins, {infinity, -infinity}) {}

    [[gnu::noinline]] void add(std::size_t replicate, double position, double weight) {
        if (!is_finite(position - centre)) {
            (position < 0 ? at_start : at_end) += weight;
            return;
        }
        const double place = (1 + (position - centre) / (spread + std::abs(position - centre))) * (bins / 2.0);
        const std::size_t bin = std::min(static_cast<std::size_t>(static_cast<int>(place)), bins - 1);
        weights[replicate][bin] += weight;
        ranges[bin] = {std::min(ranges[bin].lower, position), std::max(ranges[bin].upper, position)};
    }
};

/// The law of a weighted sample. Its quantiles, as a function of their normal score, are nearly straight whatever the
/// scale, so a local cubic takes out most of their noise and gives a density.
template <on_demand = 0>
class sample_quantiles {
public:
    struct errors {
        double of_tail = 0;
        double of_density = 0;  ///< as a share of it
    };

    /// The weights of each replicate add up to 1.
    [[gnu::cold]] explicit sample_quantiles(const binned_sample<>& sample) {
        constexpr double widest = 0.4;
        const std::size_t replicates = sample.weights.rows();
        const vector mean = sample.weights.combine(vector(replicates, 1 / static_cast<double>(replicates)));
        const double mass = std::accumulate(mean.begin(), mean.end(), 0.0);
        const double total = sample.at_start + mass * static_cast<double>(replicates) + sample.at_end;
        at_start_ = sample.at_start / total;
        at_end_ = sample.at_end / total;
        finite_ = mass * static_cast<double>(replicates) / total;
        if (!(finite_ > 0)) {
            return;
        }
        const auto [raw, deviations] = tabulate(sample, mean, mass);
        // Where the law has a gap or a corner, a wide window would round it off.
        double width = widest;
        while (width > 2 * step && is_biased(raw, deviations, smoothed(raw, width))) {
            width /= std::numbers::sqrt2;
        }
        settle(raw, deviations, width);
    }

    [[nodiscard, gnu::cold]] std::pair<tails, errors> at(double position) const {
        if (!(finite_ > 0)) {
            return {{at_start_, at_end_, 0}, {}};
        }
        const auto* above = std::partition_point(quantiles_.begin() + 1, quantiles_.end() - 1,
                                                 [position](const tangent& each) { return each.value < position; });
        const auto cell = static_cast<std::size_t>(above - quantiles_.begin()) - 1;
        const auto [share, slope] = solve_cell(above[-1], *above, position);
        const double z = score_of(cell) + share * step;
        const double density = is_finite(z) ? finite_ * std::exp(normal_log_pdf(z)) : 0;
        const auto between = [&, inside = std::clamp(share, 0.0, 1.0)](double errors::*which) {
            return std::lerp(errors_[cell].*which, errors_[cell + 1].*which, inside);
        };
        return {{at_start_ + finite_ * std::exp(normal_log_survival(-z)),
                 at_end_ + finite_ * std::exp(normal_log_survival(z)), density / slope},
                {density * between(&errors::of_tail), between(&errors::of_density)}};
    }

private:
    static constexpr double max_score = 4;  ///< beyond it the quantiles are extrapolated linearly
    static constexpr double step = 1.0 / 32;
    static constexpr std::size_t knots = 257;

    static double score_of(std::size_t knot) { return static_cast<double>(knot) * step - max_score; }

    /// The share of a cell at which the position is reached, if the slope in the score changes evenly across it, and
    /// that slope. Outside the cell it stays as at the end.
    static tangent solve_cell(const tangent& left, const tangent& right, double position) {
        if (position <= left.value || position >= right.value) {
            const tangent& end = position <= left.value ? left : right;
            return {(&end == &left ? 0 : 1) + (position - end.value) / (end.slope * step), end.slope};
        }
        const double way = (position - left.value) / (right.value - left.value);
        const double slope = std::sqrt(std::lerp(left.slope * left.slope, right.slope * right.slope, way));
        return {way * (left.slope + right.slope) / (left.slope + slope), slope};
    }

    /// The quantile at each knot, and by how much each replicate's own score differs there.
    [[gnu::cold]] static std::pair<vector, matrix> tabulate(const binned_sample<>& sample, const vector& mean,
                                                            double mass) {
        vector quantiles(knots);
        matrix deviations{sample.weights.rows(), knots};
        vector sums(deviations.rows());
        double sum = 0;
        for (std::size_t i = 0, bin = 0; i < knots; ++i) {
            const double wanted = mass * std::exp(normal_log_survival(-score_of(i)));
            for (; sum + mean[bin] < wanted; sum += mean[bin++]) {
                for (std::size_t r = 0; r < sums.size(); ++r) {
                    sums[r] += sample.weights[r][bin];
                }
            }
            const double share = (wanted - sum) / mean[bin];
            quantiles[i] = std::lerp(sample.ranges[bin].lower, sample.ranges[bin].upper, share);
            const double density = mass * std::exp(normal_log_pdf(score_of(i)));
            for (std::size_t r = 0; r < sums.size(); ++r) {
                deviations[r][i] = (sums[r] + share * sample.weights[r][bin] - wanted) / density;
            }
        }
        return {std::move(quantiles), std::move(deviations)};
    }

    /// At each knot, the value of a local cubic under a Gaussian window, which for evenly spaced knots is a fixed
    /// kernel, and its derivative. Past the ends the values go on straight.
    [[gnu::cold]] static trivial_vector<tangent> smoothed(vector_view values, double width) {
        constexpr double window = 6;      // in widths
        constexpr std::size_t base = 24;  // knots over which the slope at an end is taken
        const auto reach = static_cast<std::size_t>(window * width / step);
        const double middle = values[knots / 2];
        vector padded(knots + 2 * reach);
        matrix kernel{2, 2 * reach + 1};
        for (std::size_t i = 0; i < knots; ++i) {
            padded[reach + i] = values[i] - middle;
        }
        for (std::size_t i = 0; i <= reach; ++i) {
            const auto distance = static_cast<double>(i);
            padded[reach - i] = padded[reach] - distance * (values[base] - values[0]) / base;
            padded[reach + knots - 1 + i] =
                padded[reach + knots - 1] + distance * (values[knots - 1] - values[knots - 1 - base]) / base;
            const double x = distance * step / width;
            const double term = std::exp(normal_log_pdf(x)) * step / width;
            kernel[0][reach - i] = kernel[0][reach + i] = term * (3 - x * x) / 2;
            kernel[1][reach - i] = term * x * (x * x - 5) / (2 * width);
            kernel[1][reach + i] = -kernel[1][reach - i];
        }
        matrix sums{2, knots};
        for (const std::size_t row : {0U, 1U}) {
            kernels().weighted_rows(kernel[row].data(), kernel.columns(), padded.data(), 1, knots, sums[row].data());
        }
        trivial_vector<tangent> result(knots);
        for (std::size_t i = 0; i < knots; ++i) {
            result[i] = {middle + sums[0][i], sums[1][i]};
        }
        return result;
    }

    [[gnu::cold]] static bool is_biased(const vector& raw, const matrix& deviations,
                                        const trivial_vector<tangent>& smooth) {
        constexpr double trusted_score = 2.8;
        constexpr double tolerated = 1.5;      // in stated errors of the raw quantiles
        constexpr std::size_t neighbours = 8;  // the error at a single knot would be too noisy
        const matrix by_knot = deviations.transposed();
        for (std::size_t i = 0; i < knots; ++i) {
            if (std::abs(score_of(i)) < trusted_score) {
                const double error =
                    std::max({estimate_from(by_knot[i - neighbours]).error, estimate_from(by_knot[i]).error,
                              estimate_from(by_knot[i + neighbours]).error});
                if (std::abs(smooth[i].value - raw[i]) > tolerated * error * std::abs(smooth[i].slope)) {
                    return true;
                }
            }
        }
        return false;
    }

    /// The bias of the smoothing grows as the fourth power of the width, which a narrower window shows.
    [[gnu::cold]] void settle(const vector& raw, const matrix& deviations, double width) {
        constexpr double least_slope = 1e-9;  // of the usual one
        const double usual_slope =
            std::max((raw.back() - raw.front()) / (2 * max_score), std::numeric_limits<double>::min() / least_slope);
        quantiles_ = smoothed(raw, width);
        const trivial_vector<tangent> narrower = smoothed(raw, width / std::numbers::sqrt2);
        matrix shifts{knots, deviations.rows()};
        matrix tilts = shifts;
        for (std::size_t r = 0; r < deviations.rows(); ++r) {
            const trivial_vector<tangent> own = smoothed(deviations[r], width);
            for (std::size_t i = 0; i < knots; ++i) {
                shifts[i][r] = own[i].value;
                tilts[i][r] = own[i].slope - score_of(i) * own[i].value;
            }
        }
        errors_.resize(knots);
        for (std::size_t i = 0; i < knots; ++i) {
            tangent& own = quantiles_[i];
            own.slope = std::max(own.slope, least_slope * usual_slope);
            const auto bias = [&own](double change) { return std::abs(change) / own.slope * 4 / 3; };
            errors_[i] = {estimate_from(shifts[i]).error + bias(narrower[i].value - own.value),
                          estimate_from(tilts[i]).error + bias(narrower[i].slope - own.slope)};
            own.value = i > 0 ? std::max(own.value, quantiles_[i - 1].value) : own.value;
        }
    }

    double at_start_ = 0;
    double finite_ = 0;
    double at_end_ = 0;
    trivial_vector<tangent> quantiles_;  ///< smoothed, with their slopes in the score
    trivial_vector<errors> errors_;      ///< that of a tail in scores
};

}  // namespace lifetest::detail
