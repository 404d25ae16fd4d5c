// All of lifetest::compiled in one source, for a build without CMake. It and every file that uses it need
// -DLIFETEST_COMPILED.

#ifndef LIFETEST_COMPILED
#error "compile this file with -DLIFETEST_COMPILED"
#endif

#include <lifetest/compiled/general_engines.cpp>  // NOLINT(bugprone-suspicious-include)
#include <lifetest/compiled/instances.cpp>        // NOLINT(bugprone-suspicious-include)
#include <lifetest/compiled/kernels.cpp>          // NOLINT(bugprone-suspicious-include)
#include <lifetest/compiled/laws.cpp>             // NOLINT(bugprone-suspicious-include)
#include <lifetest/compiled/maximum.cpp>          // NOLINT(bugprone-suspicious-include)
#include <lifetest/compiled/models.cpp>           // NOLINT(bugprone-suspicious-include)
#include <lifetest/compiled/posterior.cpp>        // NOLINT(bugprone-suspicious-include)
