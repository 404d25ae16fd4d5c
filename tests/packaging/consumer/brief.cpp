// For routes that differ from a tested one only in where the headers come from. It compiles little.

#include <cmath>

#include <lifetest/distributions/exponential.hpp>

int main() { return std::abs(median(lifetest::exponential{1}) - std::log(2.0)) < 1e-15 ? 0 : 1; }
