#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <limits>
#include <tuple>
#include <type_traits>
#include <utility>

#include <lifetest/core/concepts.hpp>
#include <lifetest/core/detail/access.hpp>
#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/detail/life_structure.hpp>
#include <lifetest/numerics/log_space.hpp>

// What a distribution may offer beyond its concept, each with the fallback that serves when it does not.
namespace lifetest::detail {

template <life_distribution D>
using real_of = typename D::value_type;

template <class D>
concept has_rate_power = requires(const D& life) {
    life.rate_power();
};

template <class D>
concept names_proportional_hazard = requires(const D& life) {
    { life.proportional_hazard() } -> std::convertible_to<parameter>;
};

/// H(x) = rate * G(x), where rate = p^rate_power() and G is free of the parameter p.
template <class D>
concept has_conjugate_rate = has_rate_power<D> || names_proportional_hazard<D>;

/// F(x) = G(x)^p, where G is free of the parameter p.
template <class D>
concept has_reversed_rate = requires(const D& life) {
    { life.proportional_reversed_hazard() } -> std::convertible_to<parameter>;
};

/// That parameter p. Unless the law names it, it is the rate, or else the scale.
template <parametric_distribution D>
parameter proportional_parameter(const D& life) {
    if constexpr (names_proportional_hazard<D>) {
        return life.proportional_hazard();
    } else if constexpr (has_reversed_rate<D> && !has_rate_power<D>) {
        return life.proportional_reversed_hazard();
    } else {
        for (const parameter_spec& spec : life.parameter_list()) {
            if (spec.tag == rate) {
                return rate;
            }
        }
        return scale;
    }
}

/// It declares a `life_structure`.
template <class D>
concept has_structure = requires(const D& life) {
    access::structure(life);
};

/// Its formulas are a user's, which may be wrong, or a new law's.
template <class D>
concept has_own_formulas = requires(const D& life) {
    access::own_formulas(life);
}
|| !(has_structure<D> || requires(const D& life) { access::extension(life); });

/// The hazard is constant over the support.
template <class D>
concept has_constant_hazard = requires(const D& life) {
    access::constant_hazard(life);
};

template <life_distribution D>
real_of<D> log_cumulative_hazard(const D& life, const real_of<D>& x) {
    using Real = real_of<D>;
    using std::log;
    const basic_interval<Real> range = life.support();
    if (x <= range.lower || x >= range.upper) {
        return x <= range.lower ? Real(-infinite<Real>()) : infinite<Real>();
    }
    if constexpr (requires { life.log_cumulative_hazard(x); }) {
        return life.log_cumulative_hazard(x);
    } else {
        const Real h = -life.log_survival(x);
        return h > std::numeric_limits<Real>::epsilon() ? Real(log(h)) : Real(life.log_cdf(x));
    }
}

template <life_distribution D>
real_of<D> log_hazard(const D& life, const real_of<D>& x) {
    using Real = real_of<D>;
    const basic_interval<Real> range = life.support();
    if (x < range.lower || (x >= range.upper && is_finite(range.upper))) {
        return x < range.lower ? Real(-infinite<Real>()) : infinite<Real>();
    }
    if constexpr (requires { life.log_hazard(x); }) {
        return life.log_hazard(x);
    } else {
        return life.log_pdf(x) - life.log_survival(x);
    }
}

/// A number whose logarithm is unknown, not infinite, if it merely overflowed or underflowed.
template <real_number Real>
wide<Real> widen(const Real& value) {
    return is_finite(value) && value != 0 ? wide<Real>{value}
                                          : wide<Real>{value, std::numeric_limits<Real>::quiet_NaN()};
}

/// The time at which log H reaches `log_cumulative`.
template <life_distribution D>
wide<real_of<D>> time_at_log_cumulative(const D& life, const real_of<D>& log_cumulative) {
    using Real = real_of<D>;
    using std::exp;
    if constexpr (requires { access::wide_time(life, log_cumulative); }) {
        return access::wide_time(life, log_cumulative);
    } else if constexpr (requires { life.inverse_log_cumulative_hazard(log_cumulative); }) {
        return widen<Real>(life.inverse_log_cumulative_hazard(log_cumulative));
    } else {
        return widen<Real>(log_cumulative < 0 ? life.inverse_log_cdf(log_cdf_from_log_cumulative(log_cumulative))
                                              : life.inverse_log_survival(Real(-exp(log_cumulative))));
    }
}

/// Moments of this order and above are infinite.
template <life_distribution D>
real_of<D> tail_index(const D& life) {
    if constexpr (requires { life.tail_index(); }) {
        return life.tail_index();
    } else {
        return infinite<real_of<D>>();
    }
}

/// How far the distribution's own clock runs behind that of its threshold parameter.
template <life_distribution D>
real_of<D> clock_offset(const D& life) {
    if constexpr (requires { access::clock_offset(life); }) {
        return access::clock_offset(life);
    } else {
        return 0;
    }
}

template <parametric_distribution D>
inline constexpr std::size_t parameter_count = std::tuple_size_v<decltype(std::declval<const D&>().parameters())>;

template <parametric_distribution D>
using wide_parameters = std::array<wide<real_of<D>>, parameter_count<D>>;

template <parametric_distribution D>
auto plain_values(const wide_parameters<D>& values) {
    return std::apply([](const auto&... value) { return std::array{value.value...}; }, values);
}

/// The structure of one member of a family, with its parameters filled in.
template <has_structure D>
life_structure fixed_structure(const D& life) {
    life_structure result = access::structure(life);
    if constexpr (parametric_distribution<D>) {
        std::array<wide<double>, parameter_count<D>> values;
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] = static_cast<double>(life.parameters()[i]);
        }
        const auto [centre, spread] = location_and_scale_of(result, values);
        result.roles = {};
        result.fixed_location = centre;
        result.fixed_scale = spread;
    }
    return result;
}

template <class D, std::size_t... Index>
consteval bool takes_wide(std::index_sequence<Index...> /*places*/) {
    return std::constructible_from<D, std::conditional_t<true, wide<real_of<D>>, decltype(Index)>...>;
}

template <class D, std::size_t... Index>
consteval bool takes_plain(std::index_sequence<Index...> /*places*/) {
    return requires(const std::array<real_of<D>, sizeof...(Index)>& values) { D{values[Index]...}; };
}

/// Its constructor takes parameters with their logarithms, so that they may lie beyond the range of a number.
template <class D>
concept takes_wide_parameters = takes_wide<D>(std::make_index_sequence<parameter_count<D>>{});

template <class D>
concept constructible_from_its_parameters = takes_wide_parameters<D> ||
    takes_plain<D>(std::make_index_sequence<parameter_count<D>>{});

/// A distribution from its parameters alone.
template <parametric_distribution D>
D construct(const wide_parameters<D>& values) {
    return std::apply(
        [](const auto&... value) {
            if constexpr (takes_wide_parameters<D>) {
                return D(value...);
            } else {
                return D{value.value...};
            }
        },
        values);
}

/// The distribution holds settings besides its parameters, such as the bounds of its support.
template <class D>
concept has_settings = requires(const D& life, const wide_parameters<D>& values) {
    access::rebuild(life, values);
}
|| requires(const D& life) { life.with_parameters(life.parameters()); };

/// A distribution with the settings of `model` and other parameters.
template <parametric_distribution D>
D rebuild(const D& model, const wide_parameters<D>& values) {
    if constexpr (requires { access::rebuild(model, values); }) {
        return access::rebuild(model, values);
    } else if constexpr (has_settings<D>) {
        return model.with_parameters(plain_values<D>(values));
    } else {
        return construct<D>(values);
    }
}

}  // namespace lifetest::detail
