#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <utility>
#include <vector>

#include <lifetest/core/detail/on_demand.hpp>

namespace lifetest {

namespace detail {

/// An integer of any type in braces, where `std::size_t` would refuse an `int` as narrowing.
struct any_integer {
    std::size_t value;

    template <std::convertible_to<std::size_t> Integer>
    requires(!std::floating_point<Integer>) any_integer(const Integer& given)
        : value{static_cast<std::size_t>(given)} {}

    operator std::size_t() const { return value; }
};

template <class Range>
using element_of = std::iter_value_t<decltype(std::begin(std::declval<const Range&>()))>;

/// Text is a range of integers too, but never a list of counts.
template <class Range>
concept integer_range = std::integral<element_of<Range>> && !std::same_as<element_of<Range>, char>;

}  // namespace detail

/// Numbers of units, such as the removals of a progressive test: a `std::vector<std::size_t>` that can be made from
/// braces or a container of any integers. The scheme or plan that takes them refuses a negative one by its value.
class unit_counts : public std::vector<std::size_t> {
public:
    unit_counts() = default;

    template <detail::on_demand = 0>
    unit_counts(std::initializer_list<detail::any_integer> counts) : vector(counts.begin(), counts.end()) {}

    template <std::convertible_to<std::vector<std::size_t>> Counts>
    unit_counts(Counts&& counts)  // NOLINT(bugprone-forwarding-reference-overload): it copies as the default does
        : vector{converted(std::forward<Counts>(counts))} {}

    template <detail::integer_range Range>
    requires(!std::convertible_to<const Range&, std::vector<std::size_t>>) unit_counts(const Range& counts)
        : vector(std::begin(counts), std::end(counts)) {}

    template <std::input_iterator Iterator>
    unit_counts(Iterator first, Iterator last) : vector(first, last) {}

private:
    /// Only an implicit conversion is sure to be unambiguous.
    static vector converted(vector counts) { return counts; }
};

}  // namespace lifetest
