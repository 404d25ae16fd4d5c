#pragma once

#include <array>

#include <lifetest/distributions/accessors.hpp>
#include <lifetest/distributions/detail/shifted_exponential.hpp>

namespace lifetest {

/// S(x) = exp(-rate (x - location)) from x = location >= 0.
template <real_number Real = double>
class left_truncated_exponential_distribution
    : public detail::shifted_exponential<left_truncated_exponential_distribution<Real>, Real> {
public:
    left_truncated_exponential_distribution(const detail::wide<Real>& rate, const detail::wide<Real>& threshold)
        : base{detail::require_positive("rate", rate).log, detail::require_non_negative("location", threshold.value)},
          rate_{rate.value} {}

    static constexpr auto parameter_list() {
        return std::array{parameter_spec{lifetest::rate},
                          parameter_spec{lifetest::location, parameter_range::non_negative_threshold}};
    }
    [[nodiscard]] std::array<Real, 2> parameters() const { return {rate_, this->location()}; }
    [[nodiscard]] Real rate() const { return rate_; }
    [[nodiscard]] Real rate_power() const { return 1; }

private:
    friend detail::access;

    [[nodiscard]] static detail::life_structure declared_structure() {
        using role = detail::parameter_role;
        return {&detail::standard_exponential<>,
                {role::inverse_scale, role::location},
                {detail::time_transform::form::identity}};
    }

    using base = detail::shifted_exponential<left_truncated_exponential_distribution, Real>;
    Real rate_;
};

using left_truncated_exponential = left_truncated_exponential_distribution<>;

}  // namespace lifetest
