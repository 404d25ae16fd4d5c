#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/errors.hpp>
#include <lifetest/core/interval.hpp>
#include <lifetest/io/detail/report/number_label.hpp>

namespace lifetest::io::detail {

struct axis_tick {
    double value = 0;
    std::string text;
};

struct plot_axis {
    std::string label;
    interval range;
    bool logarithmic = false;
    std::vector<axis_tick> ticks{};  ///< where two labels would collide, the earlier is kept
    /// Where a value is drawn, on probability paper. The range and the ticks are in those terms.
    std::function<double(double)> place_of = [](double value) { return value; };
    /// A value as the reader knows it, for the file of curves.
    std::function<std::string(double)> reading = exported_text;

    std::string remark{};  ///< follows the label on the plot

    /// The same axis for values that the reader knows multiplied by `factor`.
    [[nodiscard]] plot_axis divided_by(double factor) && {
        range = {range.lower / factor, range.upper / factor};
        for (axis_tick& tick : ticks) {
            tick.value /= factor;
        }
        reading = [factor](double value) { return exported_text(value * factor); };
        return std::move(*this);
    }

    /// 0 at the lower end and 1 at the upper.
    [[nodiscard]] double share_of(double value) const {
        return (warp(value) - warp(range.lower)) / (warp(range.upper) - warp(range.lower));
    }
    [[nodiscard]] double value_at(double share) const {
        const double warped = (1 - share) * warp(range.lower) + share * warp(range.upper);
        return logarithmic ? std::exp(warped) : warped;
    }

private:
    [[nodiscard]] double warp(double value) const { return logarithmic ? std::log(std::max(value, 0.0)) : value; }
};

/// Keeps the arithmetic of an axis clear of overflow and underflow.
inline constexpr interval drawable_sizes{1e-300, 1e300};

/// A finite range wide enough for its ticks to have different labels.
inline interval drawable_range(interval range) {
    if (std::isnan(range.lower) || std::isnan(range.upper)) {
        throw not_converged{"the range of an axis could not be computed"};
    }
    range.lower = std::clamp(range.lower, -drawable_sizes.upper, drawable_sizes.upper);
    range.upper = std::clamp(range.upper, range.lower, drawable_sizes.upper);
    const double size = std::max(std::abs(range.lower), std::abs(range.upper));
    if (size < drawable_sizes.lower) {
        return {0, 1};
    }
    const double margin_if_narrow = range.length() == 0 ? size / 10 : size * 1e-9;
    const double margin = range.length() < size * 1e-9 ? margin_if_narrow : 0;
    return {range.lower - margin, range.upper + margin};
}

/// The least of 1, 2 or 5 times a power of ten that is at least `least`.
inline double round_step(double least) {
    const double power = std::pow(10.0, std::floor(std::log10(least)));
    for (const double limit : {1.001, 2.001, 5.001}) {  // with room for rounding
        if (least / power <= limit) {
            return power * std::floor(limit);
        }
    }
    return power * 10;
}

inline std::vector<axis_tick> even_ticks(const interval& range, double step) {
    const double size = std::max(std::abs(range.lower), std::abs(range.upper));
    const bool with_exponent = needs_exponent(size);
    const double first = std::ceil(range.lower / step - 1e-6);
    std::vector<axis_tick> ticks;
    for (int i = 0; first + i <= range.upper / step + 1e-6; ++i) {
        ticks.push_back({(first + i) * step, number_label((first + i) * step, with_exponent)});
    }
    return ticks;
}

/// Covers `wanted`, widened to the next ticks.
inline plot_axis linear_axis(std::string label, const interval& wanted, double least_step = 0) {
    interval range = drawable_range(wanted);
    const double step = std::max(round_step(range.length() / 9), least_step);
    range = {std::floor(range.lower / step + 1e-6) * step, std::ceil(range.upper / step - 1e-6) * step};
    return {std::move(label), range, false, even_ticks(range, step)};
}

inline std::vector<axis_tick> decade_ticks(const interval& range) {
    const interval decades{std::log10(range.lower), std::log10(range.upper)};
    const auto stride = static_cast<int>(std::max(1.0, round_step(decades.length() / 9)));
    const bool with_exponent = needs_exponent(range.lower) || needs_exponent(range.upper);
    std::vector<axis_tick> ticks;
    for (const double factor : decades.length() < 3.5 ? std::vector{1.0, 5.0, 2.0} : std::vector{1.0}) {
        for (auto exponent = static_cast<int>(std::floor(decades.lower)); exponent <= decades.upper; ++exponent) {
            const double value = factor * std::pow(10.0, exponent);
            if (exponent % stride == 0 && range.contains(value)) {
                ticks.push_back({value, with_exponent && factor == 1 ? power_of_ten_label(exponent)
                                                                     : number_label(value, with_exponent)});
            }
        }
    }
    return ticks;
}

/// Covers `wanted` with a small margin.
inline plot_axis log_axis(std::string label, const interval& wanted) {
    interval range = drawable_range(wanted);
    range.lower = std::max(range.lower, drawable_sizes.lower);
    const double margin = std::min(2.0, std::exp(0.04 * (std::log(range.upper) - std::log(range.lower))));
    range = {range.lower / margin, range.upper * margin};
    const bool narrow = range.upper < 10 * range.lower;
    plot_axis axis{std::move(label), range, true,
                   narrow ? even_ticks(range, round_step(range.length() / 9)) : decade_ticks(range)};
    axis.remark = ", log scale";
    return axis;
}

/// How the model's times are shown to the user.
struct time_display {
    std::string label;
    double multiplier = 1;

    /// An axis that takes the model's times, with ticks that are round in the user's.
    [[nodiscard]] plot_axis axis(const interval& times, bool logarithmic) const {
        const interval shown{times.lower * multiplier, times.upper * multiplier};
        return (logarithmic ? log_axis(label, shown) : linear_axis(label, shown)).divided_by(multiplier);
    }
};

}  // namespace lifetest::io::detail
