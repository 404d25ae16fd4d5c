// The cost of the header to a program that estimates nothing.

#include <lifetest/lifetest.hpp>

int main(int count, char**) { return cdf(lifetest::kies{1.0 * count, 2}, 0.5) > 1; }
