#pragma once

#include <algorithm>

#include <lifetest/core/concepts.hpp>
#include <lifetest/distributions/detail/numeric_forms.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest {

/// Base for a distribution as papers print it. `Derived` gives `cdf(x)` and `pdf(x)` for x in its support, and may add
/// `survival(x)`, without which the upper tail ends where the cdf rounds to 1. Quantiles are found numerically.
/// The support is [0, infinity) unless `Derived` has its own `support()`.
template <class Derived, real_number Real = double>
class cdf_model {
public:
    using value_type = Real;

    template <class D>
    static constexpr bool gives_cdf_and_pdf = requires(const D& life, const Real& x) {
        life.cdf(x);
        life.pdf(x);
    };

    [[nodiscard]] basic_interval<Real> support() const { return {0, detail::infinite<Real>()}; }

    [[nodiscard]] Real log_pdf(const Real& x) const {
        const basic_interval<Real> range = self().support();
        return log_of(x >= range.lower && x < range.upper ? Real(self().pdf(x)) : Real(0));
    }

    [[nodiscard]] Real log_cdf(const Real& x) const {
        const basic_interval<Real> range = self().support();
        if (x <= range.lower || x >= range.upper) {
            return log_of(x <= range.lower ? 0 : 1);
        }
        return log_of(std::clamp<Real>(self().cdf(x), 0, 1));
    }

    [[nodiscard]] Real log_survival(const Real& x) const {
        const Real log_f = self().log_cdf(x);
        if constexpr (requires { self().survival(x); }) {
            if (log_f > Real(detail::above_log_one_half) && x < self().support().upper) {
                return log_of(self().survival(x));
            }
        }
        return detail::log1m_exp(log_f);
    }

    [[nodiscard]] Real inverse_log_survival(const Real& log_s) const {
        return detail::search_time(self(), log_of(-log_s));
    }

    [[nodiscard]] Real inverse_log_cdf(const Real& log_f) const {
        return detail::search_time(self(), detail::log_cumulative_from_log_cdf(log_f));
    }

private:
    [[nodiscard]] const Derived& self() const { return static_cast<const Derived&>(*this); }
    static Real log_of(const Real& value) { return detail::wide<Real>{value}.log; }
};

}  // namespace lifetest
