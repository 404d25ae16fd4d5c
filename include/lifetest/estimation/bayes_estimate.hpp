#pragma once

#include <string>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/estimation/posterior_law.hpp>
#include <lifetest/laws/expected_loss.hpp>
#include <lifetest/losses/losses.hpp>

namespace lifetest {
template <detail::on_demand = 0>
double bayes_estimate(const posterior_law& law, squared_error /*loss*/ = {}) {
    return mean(law);
}

template <detail::on_demand = 0>
double bayes_estimate(const posterior_law& law, absolute_error /*loss*/) {
    return median(law);
}

template <detail::on_demand = 0>
double bayes_estimate(const posterior_law& law, const linex& loss) {
    const detail::figure_expectation<> expect{detail::law_in(law), detail::concat({"LINEX(", loss.v(), ") estimate"}),
                                              detail::concat({"exp(", -loss.v(), " x)"}),
                                              detail::moment::exponential(-loss.v())};
    const auto exponent = [v = loss.v()](const detail::number& x) { return -v * x.value; };
    return expect.checked(-detail::log_mean_exponential(expect, exponent) / loss.v());
}

template <detail::on_demand = 0>
double bayes_estimate(const posterior_law& law, const general_entropy& loss) {
    const std::string figure = detail::concat({"general entropy(", loss.d(), ") estimate"});
    detail::require_positive_law(detail::law_in(law), figure);
    const auto exponent = [d = loss.d()](const detail::number& x) { return -d * x.log; };
    const detail::figure_expectation<> expect{detail::law_in(law), figure, detail::concat({"x^", -loss.d()}),
                                              detail::moment::power(-loss.d())};
    return expect.checked(std::exp(-detail::log_mean_exponential(expect, exponent) / loss.d()));
}

template <detail::on_demand = 0>
double bayes_estimate(const posterior_law& law, precautionary /*loss*/) {
    const std::string figure = "precautionary estimate";
    detail::require_positive_law(detail::law_in(law), figure);
    return detail::representable(std::exp(detail::log_moment(detail::law_in(law), figure, 2) / 2), figure,
                                 detail::law_in(law));
}

template <detail::on_demand = 0>
double bayes_estimate(const posterior_law& law, const weighted_squared_error& loss) {
    const std::string figure = detail::concat({"weighted squared-error(", loss.p(), ") estimate"});
    detail::require_positive_law(detail::law_in(law), figure);
    const double log_weight = detail::log_moment(detail::law_in(law), figure, -loss.p());
    return detail::representable(std::exp(detail::log_moment(detail::law_in(law), figure, 1 - loss.p()) - log_weight),
                                 figure, detail::law_in(law));
}

/// Under a user's loss. If the expected loss has several minima, this is the one reached downhill from the median.
template <loss_function L>
double bayes_estimate(const posterior_law& law, const L& loss) {
    return detail::minimise_loss(detail::law_in(law),
                                 [&loss](double estimate, double truth) { return loss(estimate, truth); });
}

}  // namespace lifetest
