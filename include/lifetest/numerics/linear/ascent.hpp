#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/linear/surface.hpp>

namespace lifetest::detail {

/// Where an ascent ended.
struct ascent_result {
    enum class outcome {
        maximum,
        level,      ///< no step gains, but the surface is flat in some direction
        unfinished  ///< it was still rising, or could not go on
    };

    vector position;
    double height = unknown;
    matrix frame{};  ///< at a maximum, the sum of the outer products of its rows is the inverse of the curvature
    outcome kind = outcome::unfinished;

    [[nodiscard]] bool is_maximum() const { return kind == outcome::maximum; }
};

/// The covariance of the normal law that fits at a maximum.
inline matrix covariance_at(const ascent_result& top) { return top.frame.transposed() * top.frame; }

/// A standard error of this many units means that the curvature is rounding, or the tail of a slope without end.
inline constexpr double level_width = 2e3;

/// Where a surface is not concave, each curvature is replaced by its size.
template <on_demand = 0>
struct newton_step {
    matrix whitening;        ///< its rows, in the old frame, make a new one in which the curvature is 1
    vector slopes;           ///< along the new frame, and so also the step
    double gain = 0;         ///< twice what the quadratic promises
    double escape_gain = 0;  ///< the part of that which is only a push off a saddle
    bool is_concave = true;

    explicit newton_step(const expansion& local) {
        constexpr double least_curvature = 1e-4;  // so that a frame grows at most a hundredfold at a time
        constexpr double plain_saddle = -0.01;
        constexpr double escape = 0.5;  // from a saddle, in units of the frame
        if (const std::optional<matrix> lower = cholesky(local.curvature, least_curvature)) {
            whitening = inverse_of_lower(*lower);
            slopes = whitening * local.gradient;
        } else {
            auto [values, vectors] = eigensystem_of(local.curvature);
            whitening = std::move(vectors);
            for (std::size_t i = 0; i < values.size(); ++i) {
                rescale(whitening[i], 1 / std::sqrt(std::max(std::abs(values[i]), least_curvature)));
                const double slope = dot(whitening[i], local.gradient);
                slopes.push_back(values[i] < plain_saddle ? std::copysign(std::max(std::abs(slope), escape), slope)
                                                          : slope);
                escape_gain += slopes.back() * slopes.back() - slope * slope;
            }
            is_concave = false;
        }
        gain = dot(slopes, slopes);
    }

    /// Whether differences along the old frame had the right size.
    [[nodiscard]] bool fits_frame() const {
        constexpr interval fitting_scales{0.25, 4};
        for (std::size_t i = 0; i < whitening.rows(); ++i) {
            if (!fitting_scales.contains(std::sqrt(dot(whitening[i], whitening[i])))) {
                return false;
            }
        }
        return true;
    }
};

/// Newton's method with a line search.
template <on_demand = 0>
class ascent {
public:
    /// The surface must outlive this object. A search ends with the step that promises less than `tolerance`, and so
    /// comes within about that of the top, in units of the frame.
    explicit ascent(const surface& function, double tolerance = 1e-10) : function_{function}, tolerance_{tolerance} {}

    /// Along the coordinates.
    [[nodiscard]] matrix first_frame() const {
        constexpr double usual_width = 0.25;  // in units: what ten or twenty failures leave
        return matrix::diagonal(multiple(usual_width, function_.units));
    }

    [[nodiscard]] ascent_result from(vector start) const { return from(std::move(start), first_frame()); }

    [[nodiscard]] ascent_result from(vector start, matrix frame, int max_iterations = 300) const {
        constexpr int max_retreats = 12;     // each shortens the frame tenfold
        constexpr double least_gain = 1e-7;  // below which a failed line search is put down to rounding
        ascent_result now{std::move(start), unknown, std::move(frame)};
        for (int iteration = 0, retreats = 0; iteration < max_iterations; ++iteration) {
            const expansion local = function_.expand(now.position, now.frame);
            now.height = local.value;
            if (!local.is_usable()) {
                if (!is_finite(local.value) || ++retreats > max_retreats) {
                    break;
                }
                rescale(now.frame.cells(), 0.1);
                continue;
            }
            const newton_step<> step{local};
            const vector move = renew_frame(now, step);
            const double noise = likelihood_rounding * (1 + std::abs(local.value));
            const bool is_near = step.gain < std::max(tolerance_, noise);
            if (is_near && step.is_concave && step.fits_frame()) {
                constexpr double longest_last_step = 0.5;  // in units; a slope without end asks for about 1
                const bool is_long = scaled_norm(move, function_.units, now.position) > longest_last_step;
                now.kind = is_long || is_level(now) ? ascent_result::outcome::level : ascent_result::outcome::maximum;
                add_multiple(now.position, is_long ? 0 : 1, move);
                now.height += step.gain / 2;
                break;
            }
            const bool has_risen = !is_near && climb(now, step, move, noise);
            if (!has_risen && (step.fits_frame() || is_level(now) || ++retreats > max_retreats)) {
                if (step.gain - step.escape_gain < least_gain + noise) {
                    now.kind = step.is_concave && !is_level(now) ? ascent_result::outcome::maximum
                                                                 : ascent_result::outcome::level;
                }
                break;
            }
        }
        return now;
    }

private:
    /// The relative rounding of a long sum of logarithms.
    static constexpr double likelihood_rounding = 16 * epsilon;

    /// Gives the step in the coordinates.
    vector renew_frame(ascent_result& now, const newton_step<>& step) const {
        now.frame = step.whitening * now.frame;
        vector move = now.frame.combine(step.slopes);
        for (std::size_t i = 0; i < now.frame.rows(); ++i) {
            const double excess =
                scaled_norm(now.frame[i], function_.units, now.position) / (level_width * level_width);
            rescale(now.frame[i], 1 / std::max(excess, 1.0));
        }
        return move;
    }

    [[nodiscard]] bool is_level(const ascent_result& now) const {
        for (std::size_t i = 0; i < now.frame.rows(); ++i) {
            if (scaled_norm(now.frame[i], function_.units, now.position) > level_width) {
                return true;
            }
        }
        return false;
    }

    bool climb(ascent_result& now, const newton_step<>& step, const vector& move, double noise) const {
        constexpr double max_step_length = 4;  // in units
        constexpr int max_cuts = 25;
        constexpr double safe_gain = 0.01;  // a step this short needs no test
        const double step_length = scaled_norm(move, function_.units, now.position);
        double share = std::min(1.0, max_step_length / step_length);
        if (step.is_concave && step.gain < safe_gain && step_length < safe_gain) {
            add_multiple(now.position, 1, move);
            return true;
        }
        for (int cut = 0; cut < max_cuts; ++cut, share /= 3) {
            vector trial = plus_multiple(now.position, share, move);
            if (const double height = function_.height(trial); height > now.height + noise / 4) {
                now.position = std::move(trial);
                now.height = height;
                return true;
            }
        }
        return false;
    }

    const surface& function_;
    double tolerance_;
};

}  // namespace lifetest::detail
