#pragma once

#include <lifetest/estimation/detail/posterior_seam.hpp>
#include <lifetest/estimation/posterior_law.hpp>
#include <lifetest/model/any_distribution.hpp>

namespace lifetest {

/// A fully specified distribution as a law, so that the losses and intervals apply to it.
inline posterior_law law_of(const any_distribution& life) { return {detail::internal{}, detail::make_life_law(life)}; }

}  // namespace lifetest
