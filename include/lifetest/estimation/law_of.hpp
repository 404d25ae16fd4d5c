#pragma once

#include <lifetest/estimation/any_distribution.hpp>
#include <lifetest/estimation/posterior_law.hpp>
#include <lifetest/laws/make_law.hpp>

namespace lifetest {

/// A fully specified distribution as a law, so that the losses and intervals apply to it.
inline posterior_law law_of(const any_distribution& life) { return detail::as_law(detail::make_life_law(life)); }

}  // namespace lifetest
