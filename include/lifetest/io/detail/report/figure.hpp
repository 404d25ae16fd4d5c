#pragma once

#include <concepts>
#include <optional>
#include <string>

#include <lifetest/core/errors.hpp>
#include <lifetest/io/detail/report/escape.hpp>

namespace lifetest::io::detail {

struct figure {
    std::string svg;
    std::string caption;  ///< plain text
};

/// Runs `action`, and gives the reason if what it computes does not exist or does not converge.
template <std::invocable Action>
std::optional<std::string> reason_for_failing(const Action& action) {
    try {
        action();
    } catch (const does_not_exist& error) {
        return error.what();
    } catch (const not_converged& error) {
        return error.what();
    }
    return std::nullopt;
}

template <std::invocable Draw>
std::string figure_markup(const std::string& name, const Draw& draw) {
    figure drawn;
    if (const auto reason = reason_for_failing([&] { drawn = draw(); })) {
        return "<p class='omitted'>" + escape_markup("There is no " + name + ": " + *reason + '.') + "</p>\n";
    }
    return "<figure>\n" + drawn.svg + '\n' + text_element("figcaption", drawn.caption) + "</figure>\n";
}

}  // namespace lifetest::io::detail
