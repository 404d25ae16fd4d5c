#pragma once

#include <algorithm>
#include <string>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/io/detail/report/model_curve.hpp>
#include <lifetest/model/data_summary.hpp>

namespace lifetest::io::detail {

/// From the first failure, before which the data say little of the hazard and its band may have no bound.
inline interval watched_times(const likelihood_terms& terms) {
    const double first = lifetest::detail::data_summary{terms}.first_failure;
    const double last = lifetest::detail::oldest_age(terms);
    if (last == 0) {
        throw does_not_exist{"the data hold no time after 0"};
    }
    return {first > 0 && first < last ? first : last / 10, last};
}

inline plot_axis hazard_axis(const model_curve& hazard, bool logarithmic, const time_display& display) {
    constexpr double most_ratio = 4;  // a band that reaches further than this from the curve would flatten it
    interval curve{lifetest::detail::infinity, 0};
    for (const plot_point& point : hazard.line) {
        if (std::isfinite(point.y) && point.y > 0) {
            curve = {std::min(curve.lower, point.y), std::max(curve.upper, point.y)};
        }
    }
    if (curve.length() < 0) {
        throw does_not_exist{"there is no fitted curve"};
    }
    interval shown = curve;
    for (const plot_span& span : hazard.band) {
        shown = {std::min(shown.lower, std::max(span.y.lower, curve.lower / most_ratio)),
                 std::max(shown.upper, std::min(span.y.upper, curve.upper * most_ratio))};
    }
    shown = {shown.lower / display.multiplier, shown.upper / display.multiplier};
    const std::string label = "Hazard per unit of time";
    return (logarithmic ? log_axis(label, shown) : linear_axis(label, {0, shown.upper}))
        .divided_by(1 / display.multiplier);
}

inline figure hazard_figure(const interval& times, const fitted_model& model, const time_display& display,
                            double level) {
    constexpr double wide_ratio = 100;  // on a linear axis, the first hundredth of the times is not seen
    const bool logarithmic = times.upper > wide_ratio * times.lower;
    const plot_axis x = display.axis({logarithmic ? times.lower : 0, times.upper}, logarithmic);
    const model_curve hazard = model_curve::of<hazard_rate>(model, {"", times, logarithmic}, level, 18);
    chart plot{x, hazard_axis(hazard, logarithmic, display)};
    plot.band(hazard.band, band_name(model, level));
    plot.line(hazard.line, pen::model, hazard.line_name);
    return {plot, "Hazard",
            "The rate at which the units that are still working fail, at each age. It rises with wear-out and falls "
            "with early failures." +
                hazard.caption};
}

}  // namespace lifetest::io::detail
