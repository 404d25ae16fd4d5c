// The yardstick for compile times.

#include <boost/math/distributions/gamma.hpp>

int main(int count, char**) { return quantile(boost::math::gamma_distribution<>(count), 0.5) > 1; }
