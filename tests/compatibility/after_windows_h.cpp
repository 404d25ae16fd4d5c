// <windows.h> makes macros of words such as near, far and small.
#ifdef _WIN32
#include <windows.h>
#endif

#include <iostream>

#include <lifetest/io/draws.hpp>
#include <lifetest/io/read.hpp>
#include <lifetest/io/report.hpp>
#include <lifetest/lifetest.hpp>
#include <lifetest/study/study.hpp>

int main() {
    const lifetest::type2_censored test{{1, 3, 4}, 5};
    std::cout << mean(lifetest::posterior<lifetest::exponential>(test).marginal(lifetest::rate)) << '\n';
}
