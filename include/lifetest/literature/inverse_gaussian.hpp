#pragma once

#include <cmath>
#include <limits>

#include <lifetest/distributions/hazard_model.hpp>
#include <lifetest/distributions/positive_parameters.hpp>

namespace lifetest {

/// The time at which a Wiener process with drift first reaches a level. `scale` is its mean, and 1 / `shape` its
/// squared coefficient of variation. With r = sqrt(x / scale) and a, b = sqrt(shape) (r -+ 1 / r),
/// F(x) = Phi(a) + e^(2 shape) Phi(-b).
template <real_number Real = double>
class inverse_gaussian_distribution : public positive_parameters<Real, shape, scale>,
                                      public hazard_model<inverse_gaussian_distribution<Real>, Real> {
public:
    using positive_parameters<Real, shape, scale>::positive_parameters;

    [[nodiscard]] Real log_pdf(const Real& x) const {
        const bool is_inside = x > 0 && x < this->support().upper;
        return is_inside ? Real(log_math::normal_log_pdf(lower_score(x)) + log_factor(x)) : wide_number<Real>{0}.log;
    }
    [[nodiscard]] Real log_hazard(const Real& x) const {
        return x > this->values()[1].value ? Real(log_factor(x) - log_mills_difference(x))
                                           : Real(log_pdf(x) - this->log_survival(x));
    }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const {
        using std::log;
        const Real a = lower_score(x);
        if (a > 0) {
            return log(-log_math::normal_log_pdf(a) - log_mills_difference(x));
        }
        const Real second = log_math::normal_log_pdf(a) - log_math::normal_log_hazard<Real>(a + gap(x));
        return log_math::log_cumulative_from_log_cdf(
            log_math::log_add(log_math::normal_log_survival<Real>(-a), second));
    }

    [[nodiscard]] Real mean() const { return this->values()[1].value; }
    [[nodiscard]] Real variance() const { return mean() * mean() / this->values()[0].value; }

private:
    [[nodiscard]] Real lower_score(const Real& x) const { return gap(x) / 2 * (x - mean()) / mean(); }
    /// b - a.
    [[nodiscard]] Real gap(const Real& x) const {
        using std::sqrt;
        return 2 * sqrt(this->values()[0].value) * sqrt(mean()) / sqrt(x);
    }
    [[nodiscard]] Real log_factor(const Real& x) const {
        return (this->values()[0].log + this->values()[1].log - 3 * wide_number<Real>{x}.log) / 2;
    }

    /// S = phi(a) (M(a) - M(b)), for Mills' ratio M(z) = 1 / (z + 1 / (z + 2 / (z + ...))). In the upper tail that
    /// difference would cancel, so it is carried through the continued fraction.
    [[nodiscard]] Real log_mills_difference(const Real& x) const {
        using std::floor, std::log;
        constexpr int least_score = 3;  // below it the fraction is long, and the difference loses little
        constexpr int digits = std::numeric_limits<Real>::digits10;
        const Real a = lower_score(x);
        const Real width = gap(x);
        if (!(a > least_score) && width * width * width < std::numeric_limits<Real>::epsilon()) {
            const Real middle = a + width / 2;  // where M' = z M - 1
            return log(width) + log_math::log1m_exp<Real>(log(middle) - log_math::normal_log_hazard(middle));
        }
        if (!(a > least_score)) {
            const Real log_first = -log_math::normal_log_hazard(a);
            return log_first + log_math::log1m_exp<Real>(-log_math::normal_log_hazard<Real>(a + width) - log_first);
        }
        // The error after n terms is about exp(-2 a sqrt(n)) once n exceeds a^2, and n! / a^(2 n) before.
        const Real root = Real(1.3) * digits / a;
        Real at_a = 0;
        Real at_b = 0;
        Real share = 0;  // of the width, in their difference
        for (Real k = floor(root * root) + digits; k > 0; --k) {
            at_a = k / (a + at_a);
            at_b = k / (a + width + at_b);
            share = at_a * at_b * (1 - share) / k;
        }
        return log(width * (1 - share)) - log(a + at_a) - log(a + width + at_b);
    }
};

using inverse_gaussian = inverse_gaussian_distribution<>;

}  // namespace lifetest
