#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/family.hpp>

namespace lifetest::detail {

/// Values of a model's parameters. Few enough lie on the stack, since each evaluation needs some.
class parameter_values {
public:
    explicit parameter_values(parameter_view from) : parameter_values{from, from.size()} {}

    /// Those beyond `from` are 0.
    parameter_values(parameter_view from, std::size_t size) : size_{size}, many_(size > max_few ? size : 0) {
        std::fill(std::copy(from.begin(), from.end(), all().begin()), all().end(), number{0, -infinity});
    }

    std::span<number> all() { return {many_.empty() ? few_.data() : many_.data(), size_}; }
    [[nodiscard]] operator parameter_view() const { return {many_.empty() ? few_.data() : many_.data(), size_}; }
    number& operator[](std::size_t index) { return all()[index]; }

    /// Of a model whose parameters fit into a point.
    [[nodiscard]] point first_few() const { return {few_[0], few_[1], few_[2], few_[3]}; }

private:
    static constexpr std::size_t max_few = 8;

    std::size_t size_;
    std::array<number, max_few> few_;
    trivial_vector<number> many_;
};

/// Values of the parameters, one set after another.
struct parameter_draws {
    std::size_t width = 0;
    trivial_vector<number> values{};

    [[nodiscard]] std::size_t size() const { return values.size() / width; }
    parameter_view operator[](std::size_t index) const { return {&values[index * width], width}; }
    std::span<number> edit(std::size_t index) { return {&values[index * width], width}; }

    void add(parameter_view at) { values.append(at.first(width)); }
};

}  // namespace lifetest::detail
