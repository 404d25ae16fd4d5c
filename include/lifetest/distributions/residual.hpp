#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include <lifetest/distributions/detail/adaptor.hpp>
#include <lifetest/distributions/detail/hazard_increment.hpp>

namespace lifetest {

/// The life left to a unit that has reached `age`: S(y) = S_parent(age + y) / S_parent(age).
template <life_distribution D>
class residual : public detail::adaptor<residual<D>, D> {
    using Real = typename D::value_type;

public:
    residual(D life, const Real& age)
        : detail::adaptor<residual, D>{std::in_place, std::move(life)}, age_{detail::require_non_negative("age", age)} {
        if (const Real end = this->parent().support().upper; !(age < end)) {
            detail::reject("age", age, {"be below the end of the support, ", end});
        }
    }

    [[nodiscard]] Real age() const { return age_; }
    [[nodiscard]] basic_interval<Real> support() const {
        const basic_interval<Real> range = this->parent().support();
        return {std::max<Real>(range.lower - age_, 0), range.upper - age_};
    }

    // Rounding in age + y must not put the first point of the support before the parent's.
    [[nodiscard]] Real log_hazard(const Real& y) const {
        return detail::log_hazard(this->parent(), std::max<Real>(age_ + y, this->parent().support().lower));
    }
    [[nodiscard]] Real log_cumulative_hazard(const Real& y) const {
        return detail::log_hazard_increment(this->parent(), age_, y);
    }
    [[nodiscard]] Real inverse_log_cumulative_hazard(const Real& log_cumulative) const {
        return wide_time(log_cumulative).value;
    }
    [[nodiscard]] Real tail_index() const { return detail::tail_index(this->parent()); }

private:
    friend detail::access;

    [[nodiscard]] detail::wide<Real> wide_time(const Real& log_cumulative) const {
        return detail::wait_for_increment(this->parent(), age_, log_cumulative);
    }
    /// NaN where the closed form does not serve.
    [[nodiscard]] Real declared_log_mean() const requires requires(const D& life, const Real& x) {
        detail::access::log_mean_residual(life, x);
    }
    {
        return age_ > 0 ? detail::access::log_mean_residual(this->parent(), age_)
                        : detail::access::log_mean(this->parent());
    }
    [[nodiscard]] Real declared_offset() const { return age_ + detail::clock_offset(this->parent()); }
    [[nodiscard]] detail::life_structure declared_structure() const requires detail::has_structure<D> {
        detail::life_structure result = detail::access::structure(this->parent());
        result.age = result.age.value_or(0) + static_cast<double>(age_);
        result.rank = age_ > this->parent().support().lower ? 1 : result.rank;
        return result;
    }
    template <std::size_t Count>
    [[nodiscard]] residual with_wide_parameters(const std::array<detail::wide<Real>, Count>& values) const {
        return {detail::rebuild(this->parent(), values), age_};
    }

    Real age_;
};

}  // namespace lifetest
