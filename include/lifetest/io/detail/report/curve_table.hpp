#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/core/detail/csv_field.hpp>
#include <lifetest/io/detail/report/plot_axis.hpp>
#include <lifetest/io/detail/report/svg_shapes.hpp>

namespace lifetest::io::detail {

/// The numbers behind one plot, before any are thinned for drawing.
struct curve_table {
    static constexpr std::string_view header = "plot,title,series,x_label,x,y_label,y,lower,upper\n";

    struct series {
        std::string name;
        std::vector<plot_point> points{};
        std::vector<plot_span> spans{};
    };

    plot_axis x;
    plot_axis y;
    std::vector<series> layers{};

    void append_csv(std::string& text, std::size_t number, std::string_view title) const {
        using lifetest::detail::csv_field;
        const std::string y_label = ',' + csv_field(y.label) + ',';
        for (const auto& [name, points, spans] : layers) {
            const std::string start = std::to_string(number) + ',' + csv_field(title) + ',' + csv_field(name) + ',' +
                                      csv_field(x.label) + ',';
            for (const plot_point& at : points) {
                text.append(start).append(csv_field(x.reading(at.x))).append(y_label).append(y.reading(at.y) + ",,\n");
            }
            for (const auto& [place, range] : spans) {
                text.append(start).append(csv_field(x.reading(place))).append(y_label);
                text += ',' + y.reading(range.lower) + ',' + y.reading(range.upper) + '\n';
            }
        }
    }
};

}  // namespace lifetest::io::detail
