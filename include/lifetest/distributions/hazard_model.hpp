#pragma once

#include <lifetest/core/concepts.hpp>
#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest {

/// Base for a distribution that is simplest to state by its hazard. `Derived` gives `log_hazard(x)` and
/// `log_cumulative_hazard(x)` for x in its support, and `inverse_log_cumulative_hazard(log_cumulative)`.
/// The support is [0, infinity) unless `Derived` has its own `support()`.
template <class Derived, real_number Real = double>
class hazard_model {
public:
    using value_type = Real;

    [[nodiscard]] basic_interval<Real> support() const { return {0, detail::infinite<Real>()}; }

    [[nodiscard]] Real log_pdf(const Real& x) const {
        const Real log_s = log_survival(x);
        if (x < self().support().lower || log_s == -detail::infinite<Real>()) {
            return -detail::infinite<Real>();
        }
        return self().log_hazard(x) + log_s;
    }

    [[nodiscard]] Real log_survival(const Real& x) const {
        using std::exp;
        return -exp(log_cumulative_anywhere(x));
    }

    [[nodiscard]] Real log_cdf(const Real& x) const {
        return detail::log_cdf_from_log_cumulative(log_cumulative_anywhere(x));
    }

    [[nodiscard]] Real inverse_log_survival(const Real& log_s) const {
        return self().inverse_log_cumulative_hazard(detail::wide<Real>{Real(-log_s)}.log);
    }

    [[nodiscard]] Real inverse_log_cdf(const Real& log_f) const {
        return self().inverse_log_cumulative_hazard(detail::log_cumulative_from_log_cdf(log_f));
    }

private:
    [[nodiscard]] const Derived& self() const { return static_cast<const Derived&>(*this); }

    [[nodiscard]] Real log_cumulative_anywhere(const Real& x) const {
        const basic_interval<Real> range = self().support();
        if (x <= range.lower) {
            return -detail::infinite<Real>();
        }
        return x >= range.upper ? detail::infinite<Real>() : Real(self().log_cumulative_hazard(x));
    }
};

}  // namespace lifetest
