#pragma once

#include <lifetest/estimation/log_likelihood.hpp>
#include <lifetest/model/any_distribution.hpp>

// The public path to `any_distribution`, which is defined below the engines that use it.
