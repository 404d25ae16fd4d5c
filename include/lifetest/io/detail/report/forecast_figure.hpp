#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include <lifetest/estimation/intervals.hpp>
#include <lifetest/io/detail/report/figure.hpp>

namespace lifetest::io::detail {

/// `count_within` gives the law of the number of failures within a time.
inline figure forecast_figure(const std::function<posterior_law(double)>& count_within, double horizon,
                              time_display display, double level) {
    constexpr int segments = 12;  // the months of a year, if that is the horizon
    std::vector<plot_point> expected{{0, 0}};
    std::vector<plot_span> band{{0, {0, 0}}};
    for (int i = 1; i <= segments; ++i) {
        const double time = horizon * i / segments;
        const posterior_law count = lifetest::detail::for_drawing(count_within(time));
        expected.push_back({time, mean(count)});
        band.push_back({time, equal_tailed(count, level)});
    }
    display.label += " from now";
    chart plot{display.axis({0, horizon}, false),
               linear_axis("Further failures", {0, std::max({1.0, band.back().y.upper, expected.back().y})}, 1)};
    plot.band(band, percent_label(level) + " prediction band");
    plot.line(expected, pen::model, "Expected");
    return {plot, "Failures to come",
            "How many of the units that are still running will have failed, if all run on and none is replaced. At "
            "each time, the band holds that number with a probability of at least " +
                percent_label(level) + '.'};
}

}  // namespace lifetest::io::detail
