#pragma once

#include <algorithm>
#include <concepts>

namespace lifetest {

/// A closed range. An end may be infinite.
template <std::totally_ordered Real>
struct basic_interval {
    Real lower{};
    Real upper{};

    [[nodiscard]] Real length() const { return upper - lower; }
    [[nodiscard]] bool contains(const Real& value) const { return lower <= value && value <= upper; }
};

// A namespace of its own keeps `status::interval` from shadowing it.
inline namespace aliases {
using interval = basic_interval<double>;
}

namespace detail {
inline interval overlap(const interval& a, const interval& b) {
    return {std::max(a.lower, b.lower), std::min(a.upper, b.upper)};
}
}  // namespace detail

}  // namespace lifetest
