#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/numerics/special/gamma_tail.hpp>

namespace lifetest {

/// The time of the `rank`-th failure among `units` independent lives. With p = F(x) and q = S(x) of one unit, p has
/// the law Beta(a, b), where a = rank and b = units - rank + 1. Its tails are summed here as positive binomial terms,
/// because Boost's incomplete beta function underflows, and loses digits in proportion to `units`.
template <life_distribution D>
class order_statistic {
    using Real = typename D::value_type;

public:
    using value_type = Real;

    order_statistic(D life, std::size_t rank, std::size_t units)
        : parent_{std::move(life)},
          a_{static_cast<Real>(detail::require_count("rank", rank, 1, detail::require_count("units", units)))},
          b_{static_cast<Real>(units - rank + 1)},
          total_{Real(a_ + b_)},
          gamma_a_{a_},
          gamma_b_{b_},
          log_peak_{detail::unit_gamma<Real>{total_}.log_pdf_of_log(total_)} {}

    [[nodiscard]] basic_interval<Real> support() const { return parent_.support(); }

    [[nodiscard]] Real log_pdf(const Real& x) const {
        const Real weight = log_beta_pdf(split_at(x));
        const Real density = parent_.log_pdf(x);
        if (weight != -detail::infinite<Real>()) {
            return weight + density;
        }
        return x == support().lower && density == detail::infinite<Real>() ? log_pdf_at_pole(x) : weight;
    }
    [[nodiscard]] Real log_hazard(const Real& x) const {
        using std::log;
        const split at = split_at(x);
        if (is_early(at)) {
            return log_pdf(x) - log_tail(at, false);
        }
        return detail::log_hazard(parent_, x) + log(b_ / binomial_series(b_, a_, at.log_q - at.log_p));
    }
    [[nodiscard]] Real log_cdf(const Real& x) const { return log_tail(split_at(x), true); }
    [[nodiscard]] Real log_survival(const Real& x) const { return log_tail(split_at(x), false); }
    [[nodiscard]] Real inverse_log_cdf(const Real& log_f) const { return inverse(log_f, true); }
    [[nodiscard]] Real inverse_log_survival(const Real& log_s) const { return inverse(log_s, false); }
    [[nodiscard]] Real tail_index() const { return detail::tail_index(parent_) * b_; }

private:
    friend detail::access;

    [[nodiscard]] detail::life_structure declared_structure() const requires detail::has_structure<D> {
        detail::life_structure result = detail::fixed_structure(parent_);
        result.units *= static_cast<double>(b_);
        result.rank *= static_cast<double>(a_);
        return result;
    }

    struct split {
        Real log_p;
        Real log_q;
    };

    [[nodiscard]] split split_at(const Real& x) const { return {parent_.log_cdf(x), parent_.log_survival(x)}; }
    static split split_by_odds(const Real& log_odds) {
        return {-detail::log1p_exp<Real>(-log_odds), -detail::log1p_exp(log_odds)};
    }

    [[nodiscard]] Real central_log_odds() const { return detail::wide<Real>{Real(a_ / b_)}.log; }
    [[nodiscard]] bool is_early(const split& at) const { return at.log_p - at.log_q < central_log_odds(); }

    /// log(p^a q^b / B(a, b)), as a ratio of gamma densities, in which large a and b cancel nothing.
    [[nodiscard]] Real log_kernel(const split& at) const {
        const auto share = [this](const Real& log_share) {
            using std::exp;
            return detail::wide<Real>{total_.value * exp(log_share), total_.log + log_share};
        };
        return gamma_a_.log_pdf_of_log(share(at.log_p)) + gamma_b_.log_pdf_of_log(share(at.log_q)) - log_peak_;
    }

    [[nodiscard]] Real log_beta_pdf(const split& at) const {
        using std::log;
        if (a_ == 1 || b_ == 1) {
            return log(a_ * b_) + detail::times_log<Real>(a_ - 1, at.log_p) + detail::times_log<Real>(b_ - 1, at.log_q);
        }
        const Real kernel = log_kernel(at);
        return detail::is_finite(kernel) ? Real(kernel - at.log_p - at.log_q) : kernel;
    }

    /// A weight of 0 meets an infinite density: the limit is 0, finite or infinite, as the trend beside it shows.
    [[nodiscard]] Real log_pdf_at_pole(const Real& x) const {
        using std::abs;
        using limits = std::numeric_limits<Real>;
        const Real step = std::max<Real>(4 * abs(x) * limits::epsilon(), limits::min() / limits::epsilon());
        constexpr int further = 64;
        const Real level = Real(1) / 1024;  // a power of 2e-4 would change the density by this much
        Real nearest = log_pdf(x + step);
        const Real fall = nearest - log_pdf(x + further * step);
        if (abs(fall) < level) {
            return nearest;
        }
        return fall > 0 ? detail::infinite<Real>() : Real(-detail::infinite<Real>());
    }

    /// The chance of `least` or more successes in `least + rest - 1` trials, over that of exactly `least`.
    static Real binomial_series(const Real& least, const Real& rest, const Real& log_odds) {
        using std::exp;
        const Real odds = exp(log_odds);
        Real sum = 1;
        Real term = 1;
        for (Real index = 1; index < rest && term > std::numeric_limits<Real>::epsilon(); ++index) {
            term *= odds * (rest - index) / (least + index);
            sum += term;
        }
        return sum;
    }

    /// The series falls on the side away from the centre, so that tail is summed and the other is its complement.
    [[nodiscard]] Real log_tail(const split& at, bool lower) const {
        using std::log;
        const bool early = is_early(at);
        const Real series = early ? Real(log(binomial_series(a_, b_, at.log_p - at.log_q) / a_) - at.log_q)
                                  : Real(log(binomial_series(b_, a_, at.log_q - at.log_p) / b_) - at.log_p);
        const Real outer = log_kernel(at) + series;
        return early == lower ? outer : detail::log1m_exp(outer);
    }

    [[nodiscard]] Real inverse(const Real& target, bool lower) const {
        if (target >= 0 || !detail::is_finite(target)) {
            return (target >= 0) == lower ? support().upper : support().lower;
        }
        if (target > Real(detail::above_log_one_half)) {
            return inverse(detail::log1m_exp(target), !lower);
        }
        const auto excess = [&](const Real& log_odds) {
            const Real gap = 1 - log_tail(split_by_odds(log_odds), lower) / target;
            return lower ? gap : Real(-gap);
        };
        const split at = split_by_odds(detail::solve_increasing<Real>(excess, central_log_odds(), 1));
        return at.log_p < at.log_q ? parent_.inverse_log_cdf(at.log_p) : parent_.inverse_log_survival(at.log_q);
    }

    D parent_;
    Real a_;
    Real b_;
    detail::wide<Real> total_;
    detail::unit_gamma<Real> gamma_a_;
    detail::unit_gamma<Real> gamma_b_;
    Real log_peak_;
};

}  // namespace lifetest
