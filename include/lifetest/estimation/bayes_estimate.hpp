#pragma once

#include <cmath>
#include <string>

#include <lifetest/estimation/posterior_law.hpp>
#include <lifetest/laws/expected_loss.hpp>
#include <lifetest/losses/losses.hpp>

namespace lifetest {
inline double bayes_estimate(const posterior_law& law, squared_error /*loss*/ = {}) { return mean(law); }

inline double bayes_estimate(const posterior_law& law, absolute_error /*loss*/) { return median(law); }

inline double bayes_estimate(const posterior_law& law, const linex& loss) {
    const detail::figure_expectation expect{law.source({}), "LINEX(" + detail::show(loss.v()) + ") estimate",
                                            "exp(" + detail::show(-loss.v()) + " x)",
                                            detail::moment::exponential(-loss.v())};
    const auto exponent = [v = loss.v()](const detail::number& x) { return -v * x.value; };
    return expect.checked(-detail::log_mean_exponential(expect, exponent) / loss.v());
}

inline double bayes_estimate(const posterior_law& law, const general_entropy& loss) {
    const std::string figure = "general entropy(" + detail::show(loss.d()) + ") estimate";
    detail::require_positive_law(law.source({}), figure);
    const auto exponent = [d = loss.d()](const detail::number& x) { return -d * x.log; };
    const detail::figure_expectation expect{law.source({}), figure, "x^" + detail::show(-loss.d()),
                                            detail::moment::power(-loss.d())};
    return expect.checked(std::exp(-detail::log_mean_exponential(expect, exponent) / loss.d()));
}

inline double bayes_estimate(const posterior_law& law, precautionary /*loss*/) {
    const std::string figure = "precautionary estimate";
    detail::require_positive_law(law.source({}), figure);
    return detail::representable(std::exp(detail::log_moment(law.source({}), figure, 2) / 2), figure, law.source({}));
}

inline double bayes_estimate(const posterior_law& law, const weighted_squared_error& loss) {
    const std::string figure = "weighted squared-error(" + detail::show(loss.p()) + ") estimate";
    detail::require_positive_law(law.source({}), figure);
    const double log_weight = detail::log_moment(law.source({}), figure, -loss.p());
    return detail::representable(std::exp(detail::log_moment(law.source({}), figure, 1 - loss.p()) - log_weight),
                                 figure, law.source({}));
}

/// Under a user's loss. If the expected loss has several minima, this is the one reached downhill from the median.
template <loss_function L>
double bayes_estimate(const posterior_law& law, const L& loss) {
    return detail::minimise_loss(law.source({}),
                                 [&loss](double estimate, double truth) { return loss(estimate, truth); });
}

}  // namespace lifetest
