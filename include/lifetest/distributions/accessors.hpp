#pragma once

#include <concepts>
#include <cstddef>
#include <random>
#include <string>
#include <string_view>
#include <variant>

#include <lifetest/core/concepts.hpp>
#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/quantities.hpp>
#include <lifetest/distributions/detail/numeric_summaries.hpp>
#include <lifetest/distributions/detail/structure.hpp>
#include <lifetest/numerics/random.hpp>

// Boost.Math's free functions for every life distribution. Each has the template parameters of Boost's unconstrained
// one, so that where both are visible the constrained one is chosen and the call is not ambiguous.
namespace lifetest {

namespace detail {

template <class X, class D>
concept argument_of = std::convertible_to<X, typename D::value_type>;

template <life_distribution D, class X>
real_of<D> checked_time(const X& x) {
    return require_number("time", static_cast<real_of<D>>(x));
}

template <real_number Real>
Real answer(const Real& value) {
    if (is_nan(value)) {
        fail<not_converged>({"the distribution cannot be evaluated at this point"});
    }
    return value;
}

template <real_number Real>
Real exp_of(const Real& log_value) {
    using std::exp;
    return exp(answer(log_value));
}

}  // namespace detail

/// An upper-tail argument for `cdf` and `quantile`. It holds copies, so it cannot dangle.
template <std::copy_constructible D, real_number Real>
struct complemented {
    D distribution;
    Real argument;
};

template <class D, class X>
requires life_distribution<D> && detail::argument_of<X, D> complemented<D, typename D::value_type> complement(
    const D& life, const X& x) {
    return {life, static_cast<typename D::value_type>(x)};
}

template <life_distribution D, detail::argument_of<D> X>
typename D::value_type log_pdf(const D& life, const X& x) {
    return detail::answer<typename D::value_type>(life.log_pdf(detail::checked_time<D>(x)));
}

template <life_distribution D, detail::argument_of<D> X>
typename D::value_type log_cdf(const D& life, const X& x) {
    return detail::answer<typename D::value_type>(life.log_cdf(detail::checked_time<D>(x)));
}

template <life_distribution D, detail::argument_of<D> X>
typename D::value_type log_survival(const D& life, const X& x) {
    return detail::answer<typename D::value_type>(life.log_survival(detail::checked_time<D>(x)));
}

template <class D, class X>
requires life_distribution<D> && detail::argument_of<X, D>
typename D::value_type pdf(const D& life, const X& x) { return detail::exp_of(lifetest::log_pdf(life, x)); }

template <class D, class X>
requires life_distribution<D> && detail::argument_of<X, D>
typename D::value_type cdf(const D& life, const X& x) { return detail::exp_of(lifetest::log_cdf(life, x)); }

template <life_distribution D, detail::argument_of<D> X>
typename D::value_type survival(const D& life, const X& x) {
    return detail::exp_of(lifetest::log_survival(life, x));
}

template <life_distribution D, real_number Real>
Real cdf(const complemented<D, Real>& upper) {
    return lifetest::survival(upper.distribution, upper.argument);
}

template <class D, class X>
requires life_distribution<D> && detail::argument_of<X, D>
typename D::value_type hazard(const D& life, const X& x) {
    return detail::exp_of(detail::log_hazard(life, detail::require_finite("time", static_cast<detail::real_of<D>>(x))));
}

template <life_distribution D, detail::argument_of<D> X>
typename D::value_type cumulative_hazard(const D& life, const X& x) {
    return 0 - lifetest::log_survival(life, x);
}

/// Boost.Math's name for the cumulative hazard.
template <class D, class X>
requires life_distribution<D> && detail::argument_of<X, D>
typename D::value_type chf(const D& life, const X& x) { return lifetest::cumulative_hazard(life, x); }

template <class D, class X>
requires life_distribution<D> && detail::argument_of<X, D>
typename D::value_type quantile(const D& life, const X& probability) {
    using Real = typename D::value_type;
    const detail::wide<Real> p{detail::require_probability("probability", static_cast<Real>(probability))};
    if (p.value == 0 || p.value == 1) {
        return p.value == 0 ? life.support().lower : life.support().upper;
    }
    return detail::answer<Real>(life.inverse_log_cdf(p.log));
}

template <life_distribution D, real_number Real>
Real quantile(const complemented<D, Real>& upper) {
    const detail::wide<Real> q{detail::require_probability("probability", upper.argument)};
    if (q.value == 0 || q.value == 1) {
        return lifetest::quantile(upper.distribution, Real(1 - q.value));
    }
    return detail::answer<Real>(upper.distribution.inverse_log_survival(q.log));
}

template <life_distribution D>
basic_interval<typename D::value_type> support(const D& life) {
    return life.support();
}

template <life_distribution D>
typename D::value_type median(const D& life) {
    return lifetest::quantile(life, 0.5);
}

/// `require_moment(life, order, name)` throws `infinite_value` unless `life.tail_index()` exceeds the order.
using detail::require_moment;

template <life_distribution D>
typename D::value_type mean(const D& life) {
    if constexpr (requires { life.mean(); }) {
        return life.mean();
    } else {
        if constexpr (requires { detail::access::log_mean(life) * life.tail_index(); }) {
            // A law whose type is erased may have no closed form, and then gives an unknown logarithm.
            if (const auto closed = detail::access::log_mean(life);
                detail::is_finite(closed) && life.tail_index() > 1) {
                return detail::exp_of(closed);
            }
        }
        return detail::numeric_mean(life);
    }
}

template <life_distribution D>
typename D::value_type variance(const D& life) {
    if constexpr (requires { life.variance(); }) {
        return life.variance();
    } else {
        detail::require_moment(life, 2, "variance");
        return detail::numeric_variance(life, lifetest::mean(life));
    }
}

template <life_distribution D>
typename D::value_type mode(const D& life) {
    if constexpr (requires { life.mode(); }) {
        return life.mode();
    } else {
        return detail::numeric_mode(life);
    }
}

/// One random life, by inversion.
template <life_distribution D, std::uniform_random_bit_generator Engine>
typename D::value_type sample(const D& life, Engine& engine) {
    using std::log;
    return life.inverse_log_survival(log(detail::draw_uniform<typename D::value_type>(engine)));
}

namespace detail {

template <class Specs>
[[noreturn, gnu::cold]] void reject_parameter(std::string_view name, const Specs& specs) {
    std::string names;
    for (const parameter_spec& spec : specs) {
        names += (names.empty() ? "" : ", ") + std::string{spec.tag.name()};
    }
    fail<invalid_input>({"parameter is \"", name, "\", but must be one of: ", names});
}

template <parametric_distribution D>
real_of<D> parameter_value(const D& life, parameter tag) {
    using std::pow;
    const auto specs = life.parameter_list();
    const auto values = life.parameters();
    for (std::size_t i = 0; i < specs.size(); ++i) {
        if (specs[i].tag == tag) {
            return values[i];
        }
    }
    if constexpr (has_rate_power<D>) {
        if (tag == rate) {
            return pow(parameter_value(life, proportional_parameter(life)), life.rate_power());
        }
    }
    if constexpr (requires { access::rate(life); }) {
        if (const auto value = access::rate(life); value && tag == rate) {
            return *value;
        }
    }
    reject_parameter(tag.name(), specs);
}

}  // namespace detail

/// The value of a parameter or derived quantity for a given distribution.
template <parametric_distribution D>
typename D::value_type evaluate(const quantity& wanted, const D& life) {
    if (const auto* tag = std::get_if<parameter>(&wanted)) {
        return detail::parameter_value(life, *tag);
    }
    if (const auto* at = std::get_if<reliability>(&wanted)) {
        return lifetest::survival(life, at->time());
    }
    if (const auto* at = std::get_if<hazard_rate>(&wanted)) {
        return lifetest::hazard(life, at->time());
    }
    if (const auto* share = std::get_if<life_quantile>(&wanted)) {
        return lifetest::quantile(life, share->probability());
    }
    return lifetest::mean(life);
}

}  // namespace lifetest
