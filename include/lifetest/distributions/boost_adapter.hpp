#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <utility>

#include <boost/math/distributions/complement.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/accessors.hpp>

namespace lifetest {

/// A continuous distribution class of Boost.Math.
template <class B>
concept boost_distribution = real_number<typename B::value_type> && requires {
    typename B::policy_type;
};

/// Presents a Boost.Math distribution as a life distribution. Boost has no log forms, so tails end where they
/// underflow. Given names for the constructor's arguments, it can also be fitted.
template <boost_distribution B, std::size_t Count = 0>
class boost_adapter {
    using Real = typename B::value_type;

public:
    using value_type = Real;

    explicit boost_adapter(B law) requires(Count == 0) : law_{std::move(law)} {}
    boost_adapter(const std::array<parameter_spec, Count>& names, const std::array<Real, Count>& values)
        : law_{make_law(values)}, names_{names}, values_{values} {}

    [[nodiscard]] auto parameter_list() const requires(Count > 0) { return names_; }
    [[nodiscard]] auto parameters() const requires(Count > 0) { return values_; }
    [[nodiscard]] boost_adapter with_parameters(const std::array<Real, Count>& values) const {
        return {names_, values};
    }

    // Boost marks an unbounded end with the largest finite number, and an open end at 0 with the smallest.
    [[nodiscard]] basic_interval<Real> support() const {
        const auto [lower, upper] = range(law_);
        const auto unbounded = [](const Real& end) { return detail::is_finite<Real>(2 * end) ? end : Real(2 * end); };
        const auto ends = boost_support(law_);
        const Real first = ends.first == std::numeric_limits<Real>::min() ? lower : ends.first;
        return {unbounded(first), unbounded(std::min(upper, ends.second))};
    }

    [[nodiscard]] Real log_pdf(const Real& x) const {
        try {
            return log_of(support().contains(x) && detail::is_finite(x) ? Real(pdf(law_, x)) : Real(0));
        } catch (const std::overflow_error&) {  // Boost's answer at a pole.
            return detail::infinite<Real>();
        }
    }
    [[nodiscard]] Real log_cdf(const Real& x) const { return log_tail(x, true); }
    [[nodiscard]] Real log_survival(const Real& x) const { return log_tail(x, false); }
    [[nodiscard]] Real inverse_log_cdf(const Real& log_f) const { return inverse(log_f, true); }
    [[nodiscard]] Real inverse_log_survival(const Real& log_s) const { return inverse(log_s, false); }

private:
    static B make_law(const std::array<Real, Count>& values) {
        try {
            return std::make_from_tuple<B>(values);
        } catch (const std::domain_error& error) {
            throw invalid_input{error.what()};
        }
    }

    static Real log_of(const Real& value) { return detail::wide<Real>{value}.log; }

    static std::pair<Real, Real> boost_support(const B& law) {
        using lifetest::support;  // Unhides the name, so that argument-dependent lookup finds Boost's.
        return support(law);
    }

    [[nodiscard]] Real log_tail(const Real& x, bool lower) const {
        using std::log1p;
        if (const auto ends = support(); x <= ends.lower || x >= ends.upper) {
            return log_of((x >= ends.upper) == lower ? 1 : 0);
        }
        const auto tail = [&](bool below) { return below ? cdf(law_, x) : cdf(boost::math::complement(law_, x)); };
        const Real direct = tail(lower);
        return direct < Real(0.5) ? log_of(direct) : Real(log1p(-tail(!lower)));
    }

    [[nodiscard]] Real inverse(const Real& log_probability, bool lower) const {
        using std::exp, std::expm1;
        const bool flip = log_probability > Real(detail::above_log_one_half);
        const Real tail = flip ? Real(-expm1(log_probability)) : Real(exp(log_probability));
        if (tail == 0) {
            return lower != flip ? support().lower : support().upper;
        }
        return lower != flip ? quantile(law_, tail) : quantile(boost::math::complement(law_, tail));
    }

    B law_;
    std::array<parameter_spec, Count> names_{};
    std::array<Real, Count> values_{};
};

}  // namespace lifetest
