#pragma once

#include <limits>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/special/gamma_tail.hpp>

namespace lifetest::detail {

/// W = log(skew^2 G) / skew, for G ~ Gamma(1 / skew^2). As the skew passes through 0, W passes through the standard
/// normal law.
template <real_number Real>
class prentice_variable {
public:
    explicit prentice_variable(const Real& skew)
        : skew_{skew},
          is_near_normal_{skew * skew * skew * skew < std::numeric_limits<Real>::epsilon()},
          shape_{is_near_normal_ ? Real(1) : Real(1 / (skew * skew))},
          gamma_{shape_} {}

    /// The log density at its peak, 0.
    [[nodiscard]] Real log_peak() const {
        using std::abs, std::log;
        return is_near_normal_ ? Real(normal_log_pdf(Real(0)) - skew_ * skew_ / 12)
                               : Real(log(abs(skew_)) + gamma_.log_pdf_of_log(shape_));
    }

    [[nodiscard]] Real log_pdf(const Real& w) const {
        return is_finite(w) ? Real(log_peak() - fall(w)) : Real(-infinite<Real>());
    }
    [[nodiscard]] Real log_survival(const Real& w) const { return log_tail(w, 1); }
    [[nodiscard]] Real log_cdf(const Real& w) const { return log_tail(w, -1); }

    [[nodiscard]] Real log_hazard(const Real& w) const {
        using std::log;
        if (is_near_normal_ && is_finite(w)) {  // the squares in the density and in the tail cancel
            const Real root = signed_root(w);
            const Real shift = correction(root);
            return normal_log_hazard<Real>(root + shift) + shift * (root + shift / 2) - skew_ * skew_ / 12;
        }
        return !is_near_normal_ && skew_ > 0 ? Real(log(skew_) + gamma_.log_hazard_of_log(gamma_value(w)))
                                             : Real(log_pdf(w) - log_survival(w));
    }

    /// The point at which log(-log S) equals `log_cumulative`.
    [[nodiscard]] Real at_log_cumulative(const Real& log_cumulative) const {
        using std::exp, std::log;
        if (is_near_normal_) {
            const Real root = (normal_at_log_cumulative(log_cumulative) - skew_ / 3) / (1 - skew_ * skew_ / 36);
            const Real x = skew_ * root;
            return is_finite(root) ? Real(root * (1 - x / 6 + x * x / 36 - x * x * x / 270)) : root;
        }
        Real own = log_cumulative;
        if (!(skew_ > 0)) {  // W falls as G rises, so the tails swap
            own = log_cumulative < 0 ? Real(log(-log_cdf_from_log_cumulative(log_cumulative)))
                                     : log_cumulative_from_log_cdf<Real>(-exp(log_cumulative));
        }
        const wide<Real> value = gamma_.at_log_cumulative(own);
        return (value.value > 1 && is_finite(value.value) ? shape_.divide(value.value).log
                                                          : Real(value.log - shape_.log)) /
               skew_;
    }

    /// log E e^(tilt W), for tilt * skew above -1.
    [[nodiscard]] Real log_mean_exponential(const Real& tilt) const {
        using std::log1p, std::sqrt;
        const Real x = tilt * skew_;
        const Real share = x * x == 0 ? Real(0.5) : Real((boost::math::log1pmx(x, math_policy()) / x + log1p(x)) / x);
        return tilt * tilt * share - log1p(x) / 2 + log_peak() - prentice_variable{skew_ / sqrt(1 + x)}.log_peak();
    }

private:
    /// (e^x - 1 - x) / skew^2 at x = skew w.
    [[nodiscard]] Real fall(const Real& w) const {
        using std::abs, std::expm1;
        const Real x = skew_ * w;
        if (abs(x) < std::numeric_limits<Real>::epsilon()) {
            return w * w / 2;
        }
        const Real rise = expm1(x);
        return (abs(x) < 1 ? Real(-boost::math::log1pmx(rise, math_policy())) : Real(rise - x)) / (skew_ * skew_);
    }

    [[nodiscard]] wide<Real> gamma_value(const Real& w) const {
        using std::exp;
        return {shape_.value * exp(skew_ * w), shape_.log + skew_ * w};
    }

    [[nodiscard]] Real signed_root(const Real& w) const {
        using std::sqrt;
        return sqrt(2 * fall(w)) * Real(w < 0 ? -1 : 1);
    }

    /// Near the normal law G has too few digits left, and the signed root plus this is normal to skew^3.
    [[nodiscard]] Real correction(const Real& root) const { return skew_ / 3 - root * skew_ * skew_ / 36; }

    [[nodiscard]] Real log_tail(const Real& w, const Real& side) const {
        if (!is_finite(w)) {
            return w * side > 0 ? Real(-infinite<Real>()) : Real(0);
        }
        if (is_near_normal_) {
            const Real root = signed_root(w);
            return normal_log_survival<Real>(side * (root + correction(root)));
        }
        return skew_ * side > 0 ? gamma_.log_survival(gamma_value(w)) : gamma_.log_cdf(gamma_value(w));
    }

    Real skew_;
    bool is_near_normal_;
    wide<Real> shape_;
    unit_gamma<Real> gamma_;
};

}  // namespace lifetest::detail
