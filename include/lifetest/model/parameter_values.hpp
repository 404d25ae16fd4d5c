#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <lifetest/model/family.hpp>

namespace lifetest::detail {

/// Values of a model's parameters. Few enough lie on the stack, since each evaluation needs some.
class parameter_values {
public:
    explicit parameter_values(parameter_view from) : size_{from.size()} {
        if (size_ > few_.size()) {
            many_.assign(from.begin(), from.end());
        } else {
            std::copy(from.begin(), from.end(), few_.begin());
        }
    }

    std::span<number> all() { return {many_.empty() ? few_.data() : many_.data(), size_}; }
    operator parameter_view() const { return {many_.empty() ? few_.data() : many_.data(), size_}; }
    number& operator[](std::size_t index) { return all()[index]; }

private:
    std::size_t size_;
    std::array<number, 8> few_;
    std::vector<number> many_;
};

}  // namespace lifetest::detail
