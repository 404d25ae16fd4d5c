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

/// Newton's method with a line search. Where the surface is not concave, each curvature is replaced by its size.
template <on_demand = 0>
class ascent {
public:
    /// The surface must outlive this object. A search ends with the step that promises less than `tolerance`, and so
    /// comes within about that of the top, in units of the frame.
    explicit ascent(const surface& function, double tolerance = 1e-10) : function_{function}, tolerance_{tolerance} {}

    /// From a frame along the coordinates.
    [[nodiscard]] ascent_result from(vector start) const {
        constexpr double usual_width = 0.25;  // in units: what ten or twenty failures leave
        vector widths = multiple(usual_width, function_.units);
        return from(std::move(start), matrix::diagonal(widths));
    }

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
                kernels().scale(0.1, now.frame.cells().data(), now.frame.cells().size(), now.frame.cells().data());
                continue;
            }
            const newton_step step = step_from(local, now.position, now.frame);
            const double noise = likelihood_rounding * (1 + std::abs(local.value));
            const bool is_near = step.gain < std::max(tolerance_, noise);
            if (is_near && step.is_concave && step.fits_frame) {
                constexpr double longest_last_step = 0.5;  // in units; a slope without end asks for about 1
                const bool is_long = scaled_norm(step.move, function_.units, now.position) > longest_last_step;
                now.kind = is_long || is_level(now) ? ascent_result::outcome::level : ascent_result::outcome::maximum;
                add_multiple(now.position, is_long ? 0 : 1, step.move);
                now.height += step.gain / 2;
                break;
            }
            const bool has_risen = !is_near && climb(now, step, noise);
            if (!has_risen && (step.fits_frame || is_level(now) || ++retreats > max_retreats)) {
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
    /// A standard error of this many units means that the curvature is rounding, or the tail of a slope without end.
    static constexpr double level_width = 2e3;

    struct newton_step {
        vector move;
        double gain = 0;         ///< twice what the quadratic promises
        double escape_gain = 0;  ///< the part of that which is only a push off a saddle
        bool is_concave = true;
        bool fits_frame = true;  ///< so that differences along the old frame had the right size
    };

    /// Also renews the frame.
    [[nodiscard]] newton_step step_from(const expansion& local, const vector& position, matrix& frame) const {
        constexpr double least_curvature = 1e-4;  // so that a frame grows at most a hundredfold at a time
        constexpr double plain_saddle = -0.01;
        constexpr double escape = 0.5;  // from a saddle, in units of the frame
        constexpr interval fitting_scales{0.25, 4};
        newton_step step;
        matrix whitening;
        vector slopes;
        if (const std::optional<matrix> lower = cholesky(local.curvature, least_curvature)) {
            whitening = inverse_of_lower(*lower);
            slopes = whitening * local.gradient;
        } else {
            auto [values, vectors] = eigensystem_of(local.curvature);
            whitening = std::move(vectors);
            for (std::size_t i = 0; i < values.size(); ++i) {
                kernels().scale(1 / std::sqrt(std::max(std::abs(values[i]), least_curvature)), whitening[i].data(),
                                values.size(), whitening[i].data());
                const double slope = dot(whitening[i], local.gradient);
                slopes.push_back(values[i] < plain_saddle ? std::copysign(std::max(std::abs(slope), escape), slope)
                                                          : slope);
                step.escape_gain += slopes.back() * slopes.back() - slope * slope;
            }
            step.is_concave = false;
        }
        frame = whitening * frame;
        step.gain = dot(slopes, slopes);
        step.move = frame.combine(slopes);
        for (std::size_t i = 0; i < frame.rows(); ++i) {
            step.fits_frame = step.fits_frame && fitting_scales.contains(std::sqrt(dot(whitening[i], whitening[i])));
            const double excess = scaled_norm(frame[i], function_.units, position) / (level_width * level_width);
            kernels().scale(1 / std::max(excess, 1.0), frame[i].data(), frame.columns(), frame[i].data());
        }
        return step;
    }

    [[nodiscard]] bool is_level(const ascent_result& now) const {
        for (std::size_t i = 0; i < now.frame.rows(); ++i) {
            if (scaled_norm(now.frame[i], function_.units, now.position) > level_width) {
                return true;
            }
        }
        return false;
    }

    bool climb(ascent_result& now, const newton_step& step, double noise) const {
        constexpr double max_step_length = 4;  // in units
        constexpr int max_cuts = 25;
        constexpr double safe_gain = 0.01;  // a step this short needs no test
        const double step_length = scaled_norm(step.move, function_.units, now.position);
        double share = std::min(1.0, max_step_length / step_length);
        if (step.is_concave && step.gain < safe_gain && step_length < safe_gain) {
            add_multiple(now.position, 1, step.move);
            return true;
        }
        for (int cut = 0; cut < max_cuts; ++cut, share /= 3) {
            vector trial = plus_multiple(now.position, share, step.move);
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
