#pragma once

#include <lifetest/estimation/posterior_law.hpp>
#include <lifetest/laws/make_law.hpp>

namespace lifetest {

// An end is infinite if that quantile is, or if it lies beyond the range of a double.

/// Leaves (1 - level) / 2 on each side.
inline interval equal_tailed(const posterior_law& law, double level = 0.95) {
    const double tail = (1 - detail::require_level("level", level)) / 2;
    return detail::between_tails(detail::law_in(law), tail, tail);
}

namespace detail {

/// The shortest interval that holds `level`. With one mode, that is the region of highest density.
inline interval hpd(const posterior_law& law, double level = 0.95);

template <on_demand>
struct hpd_definition {
    friend interval hpd(const posterior_law& law, double level) {
        return shortest_of(law_in(law), require_level("level", level));
    }
};
static_assert(is_defined<hpd_definition>);

}  // namespace detail

using detail::hpd;

/// One-sided: from a lower bound to the end of the support.
inline interval at_least(const posterior_law& law, double level = 0.95) {
    return detail::between_tails(detail::law_in(law), 1 - detail::require_level("level", level), 0);
}

/// One-sided: from the start of the support to an upper bound.
inline interval at_most(const posterior_law& law, double level = 0.95) {
    return detail::between_tails(detail::law_in(law), 0, 1 - detail::require_level("level", level));
}

}  // namespace lifetest
