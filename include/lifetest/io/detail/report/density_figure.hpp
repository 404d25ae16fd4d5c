#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/estimation/intervals.hpp>
#include <lifetest/io/detail/report/chart.hpp>
#include <lifetest/io/detail/report/prior_curve.hpp>

namespace lifetest::io::detail {

/// Covers all of `credible` and a little of each tail, whose far quantiles may be beyond the range of a double.
inline plot_axis density_axis(const std::string& label, const posterior_law& law, const interval& credible) {
    interval bulk = law.support();
    reason_for_failing([&] { bulk.lower = quantile(law, 0.001); });
    reason_for_failing([&] { bulk.upper = quantile(law, 0.999); });
    if (law.support().lower >= 0 && bulk.upper > 6 * median(law)) {
        const double ratio = std::max(1.0, std::sqrt(credible.upper / std::max(credible.lower, drawable_sizes.lower)));
        return log_axis(label, {std::clamp(bulk.lower, credible.lower / ratio, credible.lower),
                                std::clamp(bulk.upper, credible.upper, credible.upper * ratio)});
    }
    const double margin = credible.length() / 2;
    return linear_axis(label, {std::clamp(bulk.lower, credible.lower - margin, credible.lower),
                               std::clamp(bulk.upper, credible.upper, credible.upper + margin)});
}

/// The area under `curve` between two values.
inline std::vector<plot_span> area_under(const std::vector<plot_point>& curve, const interval& part) {
    std::vector<plot_span> area;
    for (std::size_t i = 1; i < curve.size(); ++i) {
        const plot_point& from = curve[i - 1];
        const plot_point& to = curve[i];
        const auto span_at = [&](double x) {
            return plot_span{x, {0, from.y + (to.y - from.y) * ((x - from.x) / (to.x - from.x))}};
        };
        if (to.x > part.lower && from.x < part.upper) {
            if (area.empty()) {
                area.push_back(span_at(std::max(from.x, part.lower)));
            }
            area.push_back(span_at(std::min(to.x, part.upper)));
        }
    }
    return area;
}

inline figure density_figure(const parameter& tag, const posterior_law& law, const any_distribution& model,
                             const prior_set& priors, bool is_exact, const time_display& display, double level) {
    const std::string name = lifetest::detail::in_words(tag);
    if (law.support().length() == 0) {
        throw does_not_exist{"it is taken as known"};
    }
    const interval credible = equal_tailed(law, level);
    const plot_axis x = density_axis(name, law, credible);
    const std::vector<plot_point> curve = density_curve(law, x, 120);
    const double peak = highest_finite(curve);
    const prior_curve prior = trace_prior(tag, model, priors, is_exact, x, peak);
    const double top = std::clamp(highest_finite(prior.points), peak, (prior.normalised ? 2 : 1) * peak);

    chart plot{x, linear_axis(x.logarithmic ? "Density of ln(" + name + ')' : "Density", {0, top * 1.02})};
    plot.band(area_under(curve, credible), percent_label(level) + " equal-tailed interval");
    plot.line(curve, pen::model, "Posterior");
    plot.line(prior.points, pen::dashed, prior.normalised ? "Prior" : "Prior (height arbitrary)");
    std::string caption = "What is known about the " + name;
    if (prior.points.empty()) {
        caption += " after the data. The prior is not drawn: it is not stated for the " + name +
                   " alone, and its marginal density is not available.";
    } else {
        caption += " before the data (prior) and after (posterior).";
        caption += prior.normalised ? "" : " The prior is not normalised, so its height has no meaning.";
    }
    if (display.multiplier != 1) {
        caption += " Parameters refer to times divided by " + number_label(display.multiplier) + '.';
    }
    return {plot, "Density of the " + name, caption};
}

}  // namespace lifetest::io::detail
