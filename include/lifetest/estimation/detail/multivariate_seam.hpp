#pragma once

// The interface with its definitions. A header that those include must take the interface alone: if a program named it
// first, they would be read before it.

#include <lifetest/estimation/detail/multivariate_interface.hpp>

#ifndef LIFETEST_COMPILED
#include <lifetest/engines/seam.ipp>
#endif
