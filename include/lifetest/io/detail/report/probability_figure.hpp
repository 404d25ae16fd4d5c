#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/diagnostics/plotting_positions.hpp>
#include <lifetest/distributions/weibull.hpp>
#include <lifetest/io/detail/report/model_curve.hpp>
#include <lifetest/io/detail/report/observed_data.hpp>

namespace lifetest::io::detail {

/// Each failure time with the cumulative hazard at the middle of its step. Where the product-limit curve ends early,
/// it is the Nelson-Aalen estimate instead: at the i-th record that is i, the mean of the true value.
inline std::vector<plot_point> product_limit_points(const observed_data& seen) {
    const bool nelson_aalen = seen.estimate_ends_early();
    std::vector<plot_point> points;
    double hazard = 0;
    for (const product_limit::step& step : seen.estimate->steps()) {
        if (step.events > 0) {
            const double share = step.events / step.at_risk;
            points.push_back({step.time, hazard + (nelson_aalen ? share : -std::log1p(-share / 2))});
            hazard += nelson_aalen ? share : -std::log1p(-share);
        }
    }
    return points;
}

/// Each level of Turnbull's estimate at the middle of the stretch on which it holds, which for common inspections is
/// the time of one. An exact failure is at the middle of its step.
inline std::vector<plot_point> turnbull_points(const turnbull& estimate) {
    const std::vector<turnbull::step>& steps = estimate.steps();
    std::vector<plot_point> points;
    for (std::size_t i = 0; i < steps.size(); ++i) {
        const auto& [times, probability, survival] = steps[i];
        if (times.length() == 0) {
            points.push_back({times.upper, -std::log(survival + probability / 2)});
        } else if (i + 1 < steps.size()) {
            points.push_back({std::midpoint(times.upper, steps[i + 1].times.lower), -std::log(survival)});
        }
    }
    return points;
}

/// Shares failed, the most wanted first, since crowded labels are dropped.
inline std::vector<double> paper_shares() {
    std::vector<double> shares{0.5, 0.1, 0.9, 0.01, 0.99};
    for (int exponent = 3; exponent <= 12; ++exponent) {
        shares.push_back(std::pow(10.0, -exponent));
        shares.push_back(1 - std::pow(10.0, -std::min(exponent, 8)));
    }
    shares.insert(shares.end(), {0.3, 0.7, 0.2, 0.05, 0.02, 0.95, 0.8, 0.4, 0.6});
    for (int exponent = 3; exponent <= 12; ++exponent) {
        shares.push_back(5 * std::pow(10.0, -exponent));
        shares.push_back(2 * std::pow(10.0, -exponent));
    }
    return shares;
}

/// `height_of` places a cumulative hazard on the paper.
inline plot_axis paper_axis(const interval& heights, bool logarithmic, const std::function<double(double)>& height_of) {
    plot_axis y = logarithmic ? log_axis("", heights) : linear_axis("", heights);
    y.label = "Units failed";
    y.remark.clear();
    y.place_of = height_of;
    y.reading = [](double hazard) { return exported_text(-std::expm1(-hazard)); };
    y.ticks.clear();
    for (const double share : paper_shares()) {
        if (const double height = height_of(-std::log1p(-share)); y.range.contains(height)) {
            y.ticks.push_back({height, percent_label(share)});
        }
    }
    return y;
}

/// A share is drawn at the height of the fitted quantile, which makes any fitted law a straight line. For the Weibull,
/// lognormal and loglogistic laws on a log axis, that is their usual paper. Each point has its cumulative hazard.
/// `model` gives the band.
inline figure on_probability_paper(std::vector<plot_point> points, const std::optional<any_distribution>& best,
                                   std::string_view line_name, const fitted_model& model, double level,
                                   const time_display& display, std::string caption) {
    const auto height_of = [best](double hazard) { return best ? best->inverse_log_survival(-hazard) : hazard; };
    // Wide enough for some labels even around a single point.
    interval heights{height_of(points.front().y / 2), height_of(points.back().y + std::min(points.back().y, 0.5))};
    // A defective law has no quantile above its fraction.
    std::erase_if(points, [&height_of](const plot_point& point) { return !std::isfinite(height_of(point.y)); });
    if (points.empty()) {
        throw does_not_exist{"more units failed than the model allows"};
    }
    const double last_height = height_of(points.back().y);
    heights.upper = std::isfinite(heights.upper) ? heights.upper : 1.5 * last_height;
    interval times{points.front().x, points.back().x};
    if (best) {
        times = {std::min(times.lower, heights.lower), std::max(times.upper, last_height)};
    }
    // A log axis would crowd the high shares of a law with a longest life.
    const bool logarithmic = times.lower > 0 && !(best && std::isfinite(best->support().upper));
    const plot_axis x = display.axis(times, logarithmic);
    const plot_axis y = paper_axis(heights, logarithmic, height_of);

    chart plot{x, y};
    const interval lives = best ? best->support() : interval{0, lifetest::detail::infinity};
    const plot_axis within{
        "", {std::max({x.range.lower, lives.lower, 0.0}), std::min(x.range.upper, lives.upper)}, logarithmic};
    const model_curve surviving = model_curve::of<reliability>(model, within, level, 18);
    std::vector<plot_span> band;
    for (const auto& [time, shares] : surviving.band) {
        band.push_back({time, {-std::log(shares.upper), -std::log(shares.lower)}});
    }
    plot.band(band, band_name(model, level));
    if (best) {
        plot.line(trace_curve(within, 30, [&best](double time) { return -best->log_survival(time); }), pen::model,
                  line_name);
        caption +=
            " The percent axis makes the fitted law a straight line; a steady bend away from it speaks against the "
            "law.";
    } else {
        caption += logarithmic ? " There is no fitted line; on this paper any Weibull distribution is straight."
                               : " There is no fitted line; on this paper any exponential distribution is straight.";
    }
    plot.marks(points, glyph::dot, pen::solid, "Observed");
    return {plot, "Probability plot", caption + surviving.caption};
}

inline figure probability_figure(const observed_data& seen, const fitted_model& model, const time_display& display,
                                 double level) {
    if (!seen.why_no_estimate.empty()) {
        throw does_not_exist{seen.why_no_estimate};
    }
    std::vector<plot_point> points =
        seen.estimate ? product_limit_points(seen) : turnbull_points(*seen.interval_estimate);
    if (points.empty()) {
        throw does_not_exist{seen.estimate ? "no unit failed"
                                           : "the data allow all units to have failed in one interval"};
    }
    const char* const of_exact_times =
        seen.estimate && seen.estimate_ends_early()
            ? "Each failure time is drawn at the share that the Nelson-Aalen estimate gives it."
            : "Each failure time is drawn at the middle of its step in the product-limit estimate.";
    const std::string caption =
        seen.estimate
            ? of_exact_times
            : "Each point is Turnbull's estimate of the share failed, at a time at which the data determine it.";
    return on_probability_paper(std::move(points), parts_of(model).best, "Maximum-likelihood fit", model, level,
                                display, caption);
}

/// A three-parameter Weibull is straight on Weibull paper once its location is taken from the times.
inline figure rank_regression_figure(const std::vector<plotting_position>& failures, any_distribution line,
                                     time_display display) {
    double start = 0;
    if (lifetest::detail::family_in(line)->facts().is_delayed()) {
        start = line.support().lower;
        line = weibull{line.parameters()[0], line.parameters()[1]};
        display.label += " less " + rounded_text(start * display.multiplier, std::chars_format::general, 7);
    }
    std::vector<plot_point> points;
    points.reserve(failures.size());
    for (const plotting_position& failure : failures) {
        points.push_back({failure.time - start, -std::log1p(-failure.share)});
    }
    return on_probability_paper(std::move(points), line, "Rank regression", {}, 0, display,
                                "Each failure time is drawn at its median rank.");
}

}  // namespace lifetest::io::detail
