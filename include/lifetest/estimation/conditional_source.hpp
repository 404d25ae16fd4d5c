#pragma once

// A released path to `law_of`.

#include <lifetest/estimation/law_of.hpp>
