#pragma once

#include <cstddef>
#include <filesystem>
#include <numbers>
#include <string>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/csv_field.hpp>
#include <lifetest/estimation/posterior_draws.hpp>
#include <lifetest/io/detail/report/replace_file.hpp>

namespace lifetest::io {

namespace detail {

/// A heavy tail can give a draw beyond the range of a double, whose logarithm still has its digits.
inline std::string draw_text(const lifetest::detail::number& value) {
    using lifetest::detail::show;
    if (lifetest::detail::fits_double(value)) {
        return show(value.value);
    }
    const double decades = value.log / std::numbers::ln10;
    const double exponent = std::floor(decades);
    return show(std::pow(10.0, decades - exponent)) + 'e' + show(std::llround(exponent));
}

}  // namespace detail

/// A heading for each parameter and coefficient, and a line for each draw.
template <lifetest::detail::estimable D>
std::string draws_csv(const posterior_draws<D>& draws) {
    const std::vector<std::string> names = draws.parameter_names();
    const auto after = [&names](std::size_t column) { return column + 1 < names.size() ? ',' : '\n'; };
    std::string text;
    for (std::size_t column = 0; column < names.size(); ++column) {
        text += lifetest::detail::csv_field(names[column]) + after(column);
    }
    for (std::size_t row = 0; row < draws.size(); ++row) {
        auto values = lifetest::detail::access::draw(draws, row);
        for (std::size_t column = 0; column < names.size(); ++column) {
            text += detail::draw_text(values[column]) + after(column);
        }
    }
    return text;
}

/// Replaces `path` in one step. On failure it throws `invalid_input` and leaves an older file as it was.
template <lifetest::detail::estimable D>
void save_draws(const posterior_draws<D>& draws, const std::filesystem::path& path) {
    detail::replace_file(path, draws_csv(draws));
}

}  // namespace lifetest::io
