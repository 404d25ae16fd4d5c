#pragma once

#include <algorithm>
#include <cstddef>
#include <string>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/model/any_distribution.hpp>
#include <lifetest/model/law_checks.hpp>
#include <lifetest/model/mean_of.hpp>

namespace lifetest {

namespace detail {

/// The rules for times outside the support, and for its ends.
template <double_distribution D>
void check_support(const D& life, const formula_check<>& check) {
    const auto [lower, upper] = life.support();
    if (!(lower < upper)) {
        reject("the upper end of the law's support", upper, {"exceed the lower, ", lower});
    }
    for (const double x : {lower - 1, lower, upper, upper + 1}) {
        if (is_finite(x)) {
            const char* const source = "as its support() says";
            check.require_value({"cdf at ", x}, std::exp(life.log_cdf(x)), x <= lower ? 0 : 1, source);
            check.require_value({"survival function at ", x}, std::exp(life.log_survival(x)), x <= lower ? 1 : 0,
                                source);
            if (x < lower || x > upper) {
                check.require_value({"density at ", x}, std::exp(life.log_pdf(x)), 0, source);
            }
        }
    }
}

/// Each inverse on both sides of the median, since a fit uses only one of them there.
template <double_distribution D>
void check_inverses(const D& life, const formula_check<>& check) {
    for (const double share : {0.1, 0.9}) {
        const double x = life.inverse_log_cdf(std::log(share));
        check.require_value({"inverse_log_survival for a share of ", 1 - share},
                            life.inverse_log_survival(std::log1p(-share)), x, "as its inverse_log_cdf says");
    }
}

/// Far out, H grows by the tail index for each unit of the log time.
template <double_distribution D>
void check_tail_index(const D& life, const formula_check<>& check) {
    constexpr double far_hazard = 30;      // as far as 1 - cdf has digits
    constexpr double largest_miss = 0.05;  // terms of a lower order are below this share by then
    const double index = tail_index(life);
    const double slope = 1 / (time_at_log_cumulative(life, std::log(far_hazard)).log -
                              time_at_log_cumulative(life, std::log(far_hazard - 1)).log);
    if (is_finite(index)) {
        check.require({"tail_index()"}, index, slope, "the power by which its survival function falls",
                      largest_miss * slope);
    }
}

}  // namespace detail

/// For the tests of a law of your own. It compares the formulas of `life` with each other and with what the law
/// declares, from a cdf of 1e-6 to a survival probability of 1e-6, and also for other parameters nearby. Throws
/// `invalid_input` for the first that disagree by more than the relative `tolerance`, or that cannot be evaluated.
template <detail::double_distribution D>
void check_distribution(const D& life, double tolerance = 1e-8) {
    using namespace detail;
    constexpr double first_log_cumulative = -13.8;
    constexpr int levels = 42;  // to 2.6
    constexpr double spacing = 0.4;
    const any_distribution& erased = life;
    const family& law = *family_in(erased);
    const formula_check<> check{law, values_in(erased), require_positive("the tolerance", tolerance)};
    check_support(life, check);
    law.check(unremarkable_values(values_in(erased)));
    for (int level = 0; level < levels; ++level) {
        const double log_cumulative = first_log_cumulative + spacing * level;
        // These calls let the law's own errors through.
        const double x = time_at_log_cumulative(life, log_cumulative).value;
        if (is_nan(x) || is_nan(life.log_pdf(x)) || is_nan(life.log_cdf(x) + life.log_survival(x))) {
            fail<invalid_input>({"the law gives NaN where its cumulative hazard is ", std::exp(log_cumulative),
                                 ", at the time ", x, ", but must give numbers"});
        }
        check(log_cumulative);
    }
    check_inverses(life, check);
    check_tail_index(life, check);
    if constexpr (requires { life.mean(); }) {
        if (tail_index(life) > 1) {
            check.require({"mean()"}, life.mean(), numeric_mean(life), "the integral of its survival function",
                          tolerance * std::abs(quantile(life, 0.75) - quantile(life, 0.25)));
        }
    }
    if constexpr (requires { life.variance(); }) {
        if (tail_index(life) > 2) {
            check.require({"variance()"}, life.variance(), numeric_variance(life, lifetest::mean(life)),
                          "by integration");
        }
    }
}

}  // namespace lifetest
