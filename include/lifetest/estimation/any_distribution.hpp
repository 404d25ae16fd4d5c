#pragma once

// The public path. The definitions lie below the engines, which use them.
#include <lifetest/model/any_distribution.hpp>
