#pragma once

#include <concepts>
#include <cstddef>
#include <limits>

#include <lifetest/core/interval.hpp>
#include <lifetest/core/parameter.hpp>

namespace lifetest {

/// float, double, long double or a Boost.Multiprecision floating-point type.
template <class Real>
concept real_number = std::numeric_limits<Real>::has_infinity && std::totally_ordered<Real>;

namespace detail {

// A base supplies members whatever its derived class lacks, so it is asked here, where the error is short.
template <class D>
concept completes_hazard_model = !requires {
    D::template gives_hazard_or_log_hazard<D>;
}
|| D::template gives_hazard_or_log_hazard<D>;
template <class D>
concept completes_cdf_model = !requires {
    D::template gives_cdf_and_pdf<D>;
}
|| D::template gives_cdf_and_pdf<D>;

}  // namespace detail

/// A continuous law of lives. It is defined by members, because Boost.Math's free functions accept any type.
template <class D>
concept life_distribution = real_number<typename D::value_type> && std::copy_constructible<D> &&
    detail::completes_hazard_model<D> && detail::completes_cdf_model<D> &&
    requires(const D& life, const typename D::value_type& x) {
    { life.log_pdf(x) } -> std::convertible_to<typename D::value_type>;
    { life.log_cdf(x) } -> std::convertible_to<typename D::value_type>;
    { life.log_survival(x) } -> std::convertible_to<typename D::value_type>;
    { life.inverse_log_cdf(x) } -> std::convertible_to<typename D::value_type>;
    { life.inverse_log_survival(x) } -> std::convertible_to<typename D::value_type>;
    { life.support() } -> std::convertible_to<basic_interval<typename D::value_type>>;
};

/// A life distribution with named parameters.
template <class D>
concept parametric_distribution = life_distribution<D> && requires(const D& life, std::size_t index) {
    { life.parameter_list()[index] } -> std::convertible_to<parameter_spec>;
    { life.parameters()[index] } -> std::convertible_to<typename D::value_type>;
};

}  // namespace lifetest
