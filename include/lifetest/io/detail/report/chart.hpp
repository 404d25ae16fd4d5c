#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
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

/// Two axes, bands, other layers in the order given, and a legend. Its SVG also stands alone as a file.
class chart {
public:
    chart(plot_axis x, plot_axis y) : x_{std::move(x)}, y_{std::move(y)} {
        std::vector<interval> taken;
        for (axis_tick& tick : std::exchange(y_.ticks, {})) {
            if (claim(taken, pixel({x_.range.lower, tick.value}).y, 17)) {
                left_ = std::max(left_, 32 + text_width(tick.text));
                y_.ticks.push_back(std::move(tick));
            }
        }
    }

    void line(const std::vector<plot_point>& points, std::string_view style, std::string_view name) {
        layer(polyline(points), style, glyph::line, {std::string{name}, points});
    }

    void band(const std::vector<plot_span>& spans, std::string_view name) {
        std::vector<plot_point> outline(2 * spans.size());
        for (std::size_t i = 0; i < spans.size(); ++i) {
            outline[i] = {spans[i].x, spans[i].y.lower};
            outline[outline.size() - 1 - i] = {spans[i].x, spans[i].y.upper};
        }
        layer(polyline(outline), pen::band, glyph::block, {std::string{name}, {}, spans});
    }

    void marks(const std::vector<plot_point>& points, std::string_view mark, std::string_view style,
               std::string_view name) {
        std::string commands;
        for (const plot_point& at : spaced_out(pixels(points), 2.5)) {
            commands += path_step('M', at);
            commands += mark;
        }
        layer(commands, style, mark, {std::string{name}, points});
    }

    /// Upright bars with caps.
    void whiskers(const std::vector<plot_span>& bars, std::string_view name) {
        std::string commands;
        for (const auto& [x, range] : bars) {
            commands += path_step('M', pixel({x, range.lower})) + "m-3 0h6m-3 0" +
                        path_step('L', pixel({x, range.upper})) + "m-3 0h6";
        }
        layer(commands, pen::whisker, glyph::whisker, {std::string{name}, {}, bars});
    }

    [[nodiscard]] curve_table curves() const { return {x_, y_, series_}; }

    [[nodiscard]] std::string svg(std::string_view title) const {
        const std::string size = pixel_text(width) + ' ' + pixel_text(height());
        return "<svg xmlns='http://www.w3.org/2000/svg' role='img' width='" + pixel_text(width) + "' height='" +
               pixel_text(height()) + "' viewBox='0 0 " + size +
               "' font-family='Helvetica, Arial, sans-serif' font-size='13' fill='#1a1a1a'>\n" +
               text_element("title", title) + "<rect width='100%' height='100%' fill='#fff'/>\n" + axes() +
               clipped(bands_, 0) + clipped(layers_, mark_radius) + legend_ + "</svg>";
    }

private:
    // Two fit side by side on a page, and on a phone the text of one is still legible.
    static constexpr double width = 480;
    static constexpr double right = 456;
    static constexpr double legend_left = 8;
    static constexpr double top = 12;
    static constexpr double bottom = 262;
    static constexpr double mark_radius = 5;  ///< a mark on the frame is drawn whole

    [[nodiscard]] double height() const { return next_key_.y + 16; }

    [[nodiscard]] plot_point pixel(const plot_point& at) const {
        const auto near_frame = [](double share) { return std::clamp(share, -10.0, 10.0); };
        return {left_ + near_frame(x_.share_of(at.x)) * (right - left_),
                bottom - near_frame(y_.share_of(at.y)) * (bottom - top)};
    }

    [[nodiscard]] std::vector<plot_point> pixels(const std::vector<plot_point>& points) const {
        std::vector<plot_point> result;
        for (const plot_point& point : points) {
            if (const plot_point at = pixel({point.x, y_.place_of(point.y)}); !std::isnan(at.x + at.y)) {
                result.push_back(at);
            }
        }
        return result;
    }

    [[nodiscard]] std::string polyline(const std::vector<plot_point>& points) const {
        std::string commands;
        for (const plot_point& at : spaced_out(pixels(points), 0.5)) {
            commands += path_step(commands.empty() ? 'M' : 'L', at);
        }
        return commands;
    }

    void layer(const std::string& commands, std::string_view style, std::string_view key, curve_table::series numbers) {
        if (commands.empty()) {
            return;
        }
        const std::string& name = series_.emplace_back(std::move(numbers)).name;
        (style == pen::band ? bands_ : layers_) += svg_path(commands, style);
        const double length = 32 + text_width(name);
        if (next_key_.x > 0 && legend_left + next_key_.x + length > width) {
            next_key_ = {0, next_key_.y + 20};
        }
        const plot_point at{legend_left + next_key_.x + 12, next_key_.y};
        legend_ += svg_path(path_step('M', at) + std::string{key}, style);
        legend_ += svg_text({at.x + 18, at.y + 4.5}, name, "text-anchor='start'");
        next_key_.x += length + 10;
    }

    /// An inner viewport clips without an id, which would have to be unique on the page.
    [[nodiscard]] std::string clipped(const std::string& content, double overhang) const {
        const std::string x = pixel_text(left_ - overhang);
        const std::string y = pixel_text(top - overhang);
        const std::string across = pixel_text(right - left_ + 2 * overhang);
        const std::string down = pixel_text(bottom - top + 2 * overhang);
        return "<svg x='" + x + "' y='" + y + "' width='" + across + "' height='" + down + "' viewBox='" + x + ' ' + y +
               ' ' + across + ' ' + down + "'>\n" + content + "</svg>\n";
    }

    /// Takes the room for a label, unless an earlier label has some of it.
    static bool claim(std::vector<interval>& taken, double centre, double size) {
        const interval room{centre - size / 2, centre + size / 2};
        const bool is_free = std::none_of(taken.begin(), taken.end(), [&room](const interval& other) {
            return room.lower < other.upper && other.lower < room.upper;
        });
        if (is_free) {
            taken.push_back(room);
        }
        return is_free;
    }

    /// A long label shrinks to fit.
    static std::string label_style(std::string_view label, double room) {
        const double size = std::clamp(14 * room / text_width(label), 8.0, 14.0);
        return "text-anchor='middle' font-size='" + pixel_text(size) + '\'';
    }

    [[nodiscard]] std::string axes() const {
        std::string grid;
        std::string labels;
        std::vector<interval> taken{{width, 2 * width}};  // no label may cross the edge
        for (const axis_tick& tick : x_.ticks) {
            const double x = pixel({tick.value, y_.range.lower}).x;
            grid += path_step('M', {x, top}) + path_step('L', {x, bottom + 4});
            if (claim(taken, x, text_width(tick.text) + 6)) {
                labels += svg_text({x, bottom + 20}, tick.text, "text-anchor='middle'");
            }
        }
        for (const axis_tick& tick : y_.ticks) {
            const double y = pixel({x_.range.lower, tick.value}).y;
            grid += path_step('M', {left_ - 4, y}) + path_step('L', {right, y});
            labels += svg_text({left_ - 8, y + 4.5}, tick.text, "text-anchor='end'");
        }
        const std::string x_title = x_.label + x_.remark;
        const std::string y_title = y_.label + y_.remark;
        const std::string frame =
            path_step('M', {left_, top}) + path_step('L', {left_, bottom}) + path_step('L', {right, bottom});
        return svg_path(grid, pen::grid) + svg_path(frame, pen::frame) + labels +
               svg_text({(left_ + right) / 2, bottom + 43}, x_title, label_style(x_title, right - left_)) +
               svg_text({-(top + bottom) / 2, 16}, y_title,
                        label_style(y_title, bottom + top) + " transform='rotate(-90)'");
    }

    plot_axis x_;
    plot_axis y_;
    double left_ = 56;
    plot_point next_key_{0, bottom + 68};
    std::string bands_;
    std::string layers_;
    std::string legend_;
    std::vector<curve_table::series> series_;
};

}  // namespace lifetest::io::detail
