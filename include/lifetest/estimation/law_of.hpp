#pragma once

#include <lifetest/estimation/any_distribution.hpp>
#include <lifetest/estimation/posterior_law.hpp>
#include <lifetest/laws/make_law.hpp>

namespace lifetest {

namespace detail {

/// A fully specified distribution as a law, so that the losses and intervals apply to it.
inline posterior_law law_of(const any_distribution& life);

template <on_demand>
struct law_of_definition {
    friend posterior_law law_of(const any_distribution& life) { return as_law(make_life_law(life)); }
};
static_assert(is_defined<law_of_definition>);

}  // namespace detail

using detail::law_of;

}  // namespace lifetest
