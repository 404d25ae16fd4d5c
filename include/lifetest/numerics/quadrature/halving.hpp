#pragma once

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/on_demand.hpp>
#include <lifetest/core/interval.hpp>
#include <lifetest/numerics/function_ref.hpp>

namespace lifetest::detail {

struct halved_integral {
    double value = 0;
    double size = 0;  ///< the integral of the absolute value
    double error = 0;
};

/// Halves the range until the error on each part is within `tolerance`. Boost's own halving aims at a relative error,
/// which the noise in the far tail of a table never allows.
template <on_demand = 0>
halved_integral integrate_by_halving(curve f, const interval& range, double tolerance, unsigned halvings) {
    const double middle = range.lower + range.length() / 2;
    const auto centred = [&](double t) { return f(middle + t * range.length() / 2) * range.length() / 2; };
    halved_integral whole;
    whole.value = boost::math::quadrature::gauss_kronrod<double, 21>::integrate(centred, -1.0, 1.0, 0, 0, &whole.error,
                                                                                &whole.size);
    if (!(whole.error > tolerance) || halvings == 0) {
        return whole;
    }
    const halved_integral low = integrate_by_halving(f, {range.lower, middle}, tolerance, halvings - 1);
    const halved_integral high = integrate_by_halving(f, {middle, range.upper}, tolerance, halvings - 1);
    return {low.value + high.value, low.size + high.size, low.error + high.error};
}

}  // namespace lifetest::detail
