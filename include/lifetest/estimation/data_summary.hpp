#pragma once

// A released path to `impossible_time`.

#include <lifetest/core/concepts.hpp>
#include <lifetest/core/errors.hpp>
#include <lifetest/schemes/likelihood.hpp>
