#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include <lifetest/distributions/detail/adaptor.hpp>

namespace lifetest {

/// The first failure among `units` independent lives: S = S_parent^units.
template <life_distribution D>
class minimum : public detail::adaptor<minimum<D>, D> {
    using Real = typename D::value_type;

public:
    minimum(D life, std::size_t units)
        : detail::adaptor<minimum, D>{std::in_place, std::move(life)},
          units_{detail::require_count("units", units)},
          log_units_{detail::wide<Real>{units}.log} {}

    [[nodiscard]] std::size_t units() const { return units_; }
    [[nodiscard]] basic_interval<Real> support() const { return this->parent().support(); }

    [[nodiscard]] Real log_hazard(const Real& x) const { return log_units_ + detail::log_hazard(this->parent(), x); }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const {
        return log_units_ + detail::log_cumulative_hazard(this->parent(), x);
    }
    [[nodiscard]] Real inverse_log_cumulative_hazard(const Real& log_cumulative) const {
        return wide_time(log_cumulative).value;
    }
    [[nodiscard]] Real tail_index() const { return detail::tail_index(this->parent()) * static_cast<Real>(units_); }

private:
    friend detail::access;

    [[nodiscard]] detail::wide<Real> wide_time(const Real& log_cumulative) const {
        return detail::time_at_log_cumulative(this->parent(), Real(log_cumulative - log_units_));
    }
    [[nodiscard]] Real declared_offset() const { return detail::clock_offset(this->parent()); }
    [[nodiscard]] detail::life_structure declared_structure() const requires detail::has_structure<D> {
        detail::life_structure result = detail::access::structure(this->parent());
        result.units *= static_cast<double>(units_);
        return result;
    }
    template <std::size_t Count>
    [[nodiscard]] minimum with_wide_parameters(const std::array<detail::wide<Real>, Count>& values) const {
        return {detail::rebuild(this->parent(), values), units_};
    }

    std::size_t units_;
    Real log_units_;
};

}  // namespace lifetest
