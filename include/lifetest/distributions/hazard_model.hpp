#pragma once

#include <algorithm>
#include <utility>

#include <lifetest/core/concepts.hpp>
#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/detail/numeric_forms.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest {

/// Base for a distribution that is simplest to state by its hazard. `Derived` gives `log_hazard(x)` or `hazard(x)` for
/// x in its support. It should add `log_cumulative_hazard(x)` or `cumulative_hazard(x)`, and may add
/// `inverse_log_cumulative_hazard(log_cumulative)` or `wide_time(log_cumulative)`; else those are found numerically.
/// The support is [0, infinity) unless `Derived` has its own `support()`.
template <class Derived, real_number Real = double>
class hazard_model {
public:
    using value_type = Real;

    template <class D>
    static constexpr bool gives_hazard_or_log_hazard = requires(const D& life, const Real& x) {
        life.log_hazard(x);
    };

    [[nodiscard]] basic_interval<Real> support() const { return {0, detail::infinite<Real>()}; }

    // These three are hidden by those of `Derived`.

    template <class D = Derived>
    [[nodiscard]] auto log_hazard(const Real& x) const -> decltype(Real(std::declval<const D&>().hazard(x))) {
        return detail::wide<Real>{Real(self().hazard(x))}.log;
    }

    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const {
        if constexpr (requires { self().cumulative_hazard(x); }) {
            return detail::wide<Real>{std::max<Real>(self().cumulative_hazard(x), 0)}.log;
        } else {
            return detail::integrate_hazard(self(), x);
        }
    }

    [[nodiscard]] Real inverse_log_cumulative_hazard(const Real& log_cumulative) const {
        if constexpr (requires { self().wide_time(log_cumulative); }) {
            return self().wide_time(log_cumulative).value;
        } else {
            return detail::search_time(self(), log_cumulative);
        }
    }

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
