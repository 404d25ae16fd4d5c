#pragma once

// What the two units of this program pass between them. Only one of them is built with LIFETEST_COMPILED.

#include <lifetest/lifetest.hpp>

namespace mixed {

struct analysis {
    lifetest::likelihood_fit<lifetest::weibull> fit;
    lifetest::posterior_distribution<lifetest::exponential> belief;
};

analysis analyse_in_other_unit();
bool is_right_in_other_unit(const analysis& found);

}  // namespace mixed
