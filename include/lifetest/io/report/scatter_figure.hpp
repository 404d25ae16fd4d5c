#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/io/detail/report/chart.hpp>
#include <lifetest/io/detail/report/figure.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest::io {

/// Points (x, y) that share a mark and an entry in the legend.
struct point_series {
    std::string name;
    std::vector<std::pair<double, double>> points;
};

namespace detail {

inline figure scatter_figure(std::string_view x_label, std::string_view y_label,
                             const std::vector<point_series>& series, std::string_view caption) {
    using lifetest::detail::infinity, lifetest::detail::require_finite;
    constexpr std::array<std::pair<std::string_view, std::string_view>, 4> marks{{{glyph::dot, pen::hollow},
                                                                                  {glyph::diamond, pen::solid},
                                                                                  {glyph::arrow, pen::hollow},
                                                                                  {glyph::dot, pen::solid}}};
    lifetest::detail::require_count("the number of series", series.size(), 1, marks.size());
    interval across{infinity, -infinity};
    interval up = across;
    std::vector<std::vector<plot_point>> layers;
    for (const point_series& each : series) {
        layers.emplace_back();
        for (const auto& [x, y] : each.points) {
            layers.back().push_back(
                {require_finite("an x of " + each.name, x), require_finite("a y of " + each.name, y)});
            across = {std::min(across.lower, x), std::max(across.upper, x)};
            up = {std::min(up.lower, y), std::max(up.upper, y)};
        }
    }
    if (across.length() < 0) {
        throw does_not_exist{"there are no points"};
    }
    chart plot{linear_axis(std::string{x_label}, across), linear_axis(std::string{y_label}, up)};
    for (std::size_t i = 0; i < series.size(); ++i) {
        plot.marks(layers[i], marks[i].first, marks[i].second, series[i].name);
    }
    return {plot, std::string{y_label} + " against " + std::string{x_label}, std::string{caption}};
}

}  // namespace detail
}  // namespace lifetest::io
