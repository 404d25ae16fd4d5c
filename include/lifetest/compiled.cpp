// The one source of lifetest::compiled. It and every file that uses it need -DLIFETEST_COMPILED.

#ifndef LIFETEST_COMPILED
#error "compile this file with -DLIFETEST_COMPILED"
#endif

#include <lifetest/engines/seam.ipp>
#include <lifetest/estimation/detail/fit_seam.ipp>
#include <lifetest/estimation/detail/posterior_seam.ipp>
#include <lifetest/prediction/detail/prediction_seam.ipp>
