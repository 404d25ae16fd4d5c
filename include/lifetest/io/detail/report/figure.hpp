#pragma once

#include <concepts>
#include <optional>
#include <string>

#include <lifetest/core/errors.hpp>
#include <lifetest/io/detail/report/chart.hpp>
#include <lifetest/io/detail/report/escape.hpp>

namespace lifetest::io::detail {

struct figure {
    chart plot;
    std::string title;  ///< plain text, like the caption
    std::string caption;

    [[nodiscard]] std::string markup() const {
        return "<figure>\n" + text_element("h3", title) + plot.svg(title) + '\n' + text_element("figcaption", caption) +
               "</figure>\n";
    }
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

}  // namespace lifetest::io::detail
