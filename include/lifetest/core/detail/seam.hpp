#pragma once

// Marks the few non-template functions through which the public templates reach the estimation code. The headers
// define them inline, unless the program links lifetest::compiled, which sets LIFETEST_COMPILED.
#ifdef LIFETEST_COMPILED
#define LIFETEST_SEAM
#else
#define LIFETEST_SEAM inline
#endif
