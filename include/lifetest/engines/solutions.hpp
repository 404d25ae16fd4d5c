#pragma once

#include <lifetest/engines/solution.hpp>

// lifetest::compiled has the definitions built already. They are the same, so units built either way may be mixed.
#ifndef LIFETEST_COMPILED
#include <lifetest/engines/general_engines.ipp>
#include <lifetest/engines/solved_maximum.ipp>
#include <lifetest/engines/solved_posterior.ipp>
#endif
