#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/io/detail/report/model_curve.hpp>
#include <lifetest/io/detail/report/observed_data.hpp>

namespace lifetest::io::detail {

/// From 0, unless that would squeeze the data against one edge.
inline plot_axis survival_time_axis(const std::vector<double>& times, const time_display& display) {
    const auto positive = std::upper_bound(times.begin(), times.end(), 0.0);
    if (positive == times.end()) {
        throw does_not_exist{"the data hold no time after 0"};
    }
    const interval span{*positive, times.back()};
    if (span.upper > 50 * positive[(times.end() - positive - 1) / 2]) {
        return display.axis(span, true);
    }
    if (times.size() > 2 && times.front() > 0.75 * span.upper) {
        return display.axis({span.lower - span.length() / 4, span.upper + span.length() / 50}, false);
    }
    return display.axis({0, span.upper * 1.02}, false);
}

/// Reaches down only as far as the curves do, so that a few failures among many units are visible.
inline plot_axis surviving_share_axis(double lowest) {
    plot_axis y = linear_axis("Units surviving", {lowest < 0.4 || lowest > 1 - 1e-8 ? 0 : lowest, 1});
    for (axis_tick& tick : y.ticks) {
        tick.text = percent_label(tick.value);
    }
    return y;
}

struct survival_layers {
    static constexpr std::size_t most_censored_marks = 100;  ///< more would hide the curves

    model_curve fitted;
    std::vector<plot_point> steps{};
    std::vector<plot_point> censored{};

    [[nodiscard]] double lowest() const {
        double least = 1;
        for (const plot_span& span : fitted.band) {
            least = std::min(least, span.y.lower);
        }
        for (const auto* layer : {&fitted.line, &steps}) {
            for (const plot_point& point : *layer) {
                least = std::min(least, point.y);
            }
        }
        return least;
    }

    void add_steps(const product_limit& estimate, double start) {
        steps.push_back({start, 1});
        for (const product_limit::step& step : estimate.steps()) {
            const double time = std::max(step.time, start);
            steps.push_back({time, steps.back().y});
            steps.push_back({time, step.survival});
            if (step.censored > 0) {
                censored.push_back(steps.back());
            }
        }
    }

    void add_steps(const turnbull& estimate, double start) {
        steps.push_back({start, 1});
        for (const turnbull::step& step : estimate.steps()) {
            steps.push_back({std::max(step.times.lower, start), steps.back().y});
            if (std::isfinite(step.times.upper)) {
                steps.push_back({std::max(step.times.upper, start), step.survival});
            }
        }
    }
};

inline figure survival_figure(const observed_data& seen, const fitted_model& model, const time_display& display,
                              double level) {
    const plot_axis x = survival_time_axis(seen.times, display);
    survival_layers layers{model_curve::of<reliability>(model, x, level, 36)};
    std::string caption = "The share of units that survive to each time." + layers.fitted.caption;
    const std::string why_no_steps = seen.estimate && seen.estimate_ends_early()
                                         ? "so few units were at risk that it falls to 0 before the data end"
                                         : seen.why_no_estimate;
    if (seen.interval_estimate) {
        layers.add_steps(*seen.interval_estimate, x.range.lower);
        caption +=
            " The steps are Turnbull's estimate, which assumes no distribution. Where they slope, the data do not "
            "show when the units failed.";
    } else if (why_no_steps.empty()) {
        layers.add_steps(*seen.estimate, x.range.lower);
        caption += " The steps are the product-limit (Kaplan-Meier) estimate, which assumes no distribution.";
        if (layers.censored.size() > survival_layers::most_censored_marks) {
            layers.censored.clear();
            caption += " The censored times are too many to mark.";
        }
    } else if (layers.fitted.line.empty()) {
        throw does_not_exist{"there is no fitted curve, and no product-limit estimate since " + why_no_steps};
    } else {
        caption += " No product-limit estimate is drawn: " + why_no_steps + '.';
    }

    caption += layers.fitted.line.empty() ? " There is no fitted curve." : "";

    const plot_axis y = surviving_share_axis(layers.lowest());
    chart plot{x, y};
    plot.band(layers.fitted.band, band_name(model, level));
    plot.line(layers.fitted.line, pen::model, layers.fitted.line_name);
    plot.line(layers.steps, pen::data, seen.interval_estimate ? "Turnbull" : "Product-limit");
    plot.marks(layers.censored, glyph::stroke, pen::data, "Censored");
    if (layers.steps.empty()) {
        std::vector<plot_point> rug(seen.times.size());
        std::transform(seen.times.begin(), seen.times.end(), rug.begin(), [&y](double time) {
            return plot_point{time, y.value_at(0.016)};
        });
        plot.marks(rug, glyph::stroke, pen::data, "Times in the data");
    }
    return {plot, "Survival", caption};
}

}  // namespace lifetest::io::detail
