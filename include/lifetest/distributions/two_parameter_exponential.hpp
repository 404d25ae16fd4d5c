#pragma once

#include <array>

#include <lifetest/distributions/accessors.hpp>
#include <lifetest/distributions/detail/shifted_exponential.hpp>

namespace lifetest {

/// S(x) = exp(-(x - location) / scale) from x = location, which may be any real number.
template <real_number Real = double>
class two_parameter_exponential_distribution
    : public detail::shifted_exponential<two_parameter_exponential_distribution<Real>, Real> {
public:
    two_parameter_exponential_distribution(const detail::wide<Real>& scale, const detail::wide<Real>& threshold)
        : base{-detail::require_positive("scale", scale).log, detail::require_finite("location", threshold.value)},
          scale_{scale.value} {}

    static constexpr auto parameter_list() {
        return std::array{parameter_spec{lifetest::scale},
                          parameter_spec{lifetest::location, parameter_range::threshold}};
    }
    [[nodiscard]] std::array<Real, 2> parameters() const { return {scale_, this->location()}; }
    [[nodiscard]] Real scale() const { return scale_; }
    [[nodiscard]] Real rate_power() const { return -1; }

private:
    friend detail::access;

    [[nodiscard]] static detail::life_structure declared_structure() {
        using role = detail::parameter_role;
        return {
            &detail::standard_exponential<>, {role::scale, role::location}, {detail::time_transform::form::identity}};
    }

    using base = detail::shifted_exponential<two_parameter_exponential_distribution, Real>;
    Real scale_;
};

using two_parameter_exponential = two_parameter_exponential_distribution<>;

}  // namespace lifetest
