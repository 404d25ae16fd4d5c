#pragma once

#include <cstddef>
#include <vector>

#include <lifetest/model/family.hpp>

namespace lifetest::detail {

/// Values of the parameters, one set after another.
struct parameter_draws {
    std::size_t width = 0;
    std::vector<number> values{};

    [[nodiscard]] std::size_t size() const { return values.size() / width; }
    [[nodiscard]] parameter_view operator[](std::size_t index) const { return {&values[index * width], width}; }
};

}  // namespace lifetest::detail
