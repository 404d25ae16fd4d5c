#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/interval.hpp>
#include <lifetest/io/detail/report/escape.hpp>
#include <lifetest/io/detail/report/number_label.hpp>

namespace lifetest::io::detail {

struct plot_point {
    double x = 0;
    double y = 0;
};

/// One upright slice of a band.
struct plot_span {
    double x = 0;
    interval y;
};

/// SVG attributes. Styles differ in weight, dashes or fill as well as in colour, so they survive printing in grey.
namespace pen {
inline constexpr std::string_view data = "fill='none' stroke='#111' stroke-width='1.3'";
inline constexpr std::string_view solid = "fill='#111'";
inline constexpr std::string_view model = "fill='none' stroke='#1f6fb8' stroke-width='2.6' stroke-linejoin='round'";
inline constexpr std::string_view hollow = "fill='#fff' stroke='#1f6fb8' stroke-width='1.8'";
inline constexpr std::string_view whisker = "fill='none' stroke='#1f6fb8' stroke-width='1.5'";
inline constexpr std::string_view band = "fill='#1f6fb8' fill-opacity='0.2'";
inline constexpr std::string_view dashed = "fill='none' stroke='#a34a00' stroke-width='1.8' stroke-dasharray='7 4'";
inline constexpr std::string_view grid = "fill='none' stroke='#e0e0e0'";
inline constexpr std::string_view frame = "fill='none' stroke='#555'";
}  // namespace pen

/// Path commands that draw a mark around the current point.
namespace glyph {
inline constexpr std::string_view dot = "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0";
inline constexpr std::string_view diamond = "m-4.5 0l4.5-4.5 4.5 4.5-4.5 4.5z";
inline constexpr std::string_view arrow = "m-4.5 0h9l-4.5-8z";
inline constexpr std::string_view stroke = "m0-5v10";
inline constexpr std::string_view line = "m-12 0h24";
inline constexpr std::string_view block = "m-12-6h24v12h-24z";
inline constexpr std::string_view whisker = "m-3-7h6m-3 0v14m-3 0h6";
}  // namespace glyph

inline std::string path_step(char command, const plot_point& to) {
    return command + pixel_text(to.x) + ' ' + pixel_text(to.y);
}

inline std::string svg_path(const std::string& commands, std::string_view style) {
    return commands.empty() ? "" : "<path d='" + commands + "' " + std::string{style} + "/>\n";
}

inline std::string svg_text(const plot_point& at, std::string_view text, std::string_view attributes) {
    return "<text x='" + pixel_text(at.x) + "' y='" + pixel_text(at.y) + "' " + std::string{attributes} + '>' +
           escape_markup(text) + "</text>\n";
}

/// A generous estimate for the 13-pixel font, since no font is at hand to measure.
inline double text_width(std::string_view text) {
    constexpr std::string_view narrow_letters = " ,.ilt";
    double width = 0;
    for (const char byte : text) {
        const double letter_width = narrow_letters.find(byte) != std::string_view::npos ? 4.5 : 8.2;
        width += is_continuation(byte) ? 0 : letter_width;
    }
    return width;
}

/// Drops points within `gap` of the last one kept, which bounds the size of a curve whatever the number of rows.
inline std::vector<plot_point> spaced_out(const std::vector<plot_point>& points, double gap) {
    std::vector<plot_point> kept;
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (kept.empty() || i + 1 == points.size() ||
            std::abs(points[i].x - kept.back().x) + std::abs(points[i].y - kept.back().y) >= gap) {
            kept.push_back(points[i]);
        }
    }
    return kept;
}

}  // namespace lifetest::io::detail
