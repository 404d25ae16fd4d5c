#pragma once

#include <initializer_list>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/estimation/bayes_estimate.hpp>
#include <lifetest/laws/make_law.hpp>

namespace lifetest {

namespace detail {

inline constexpr const char* risk_figure = "posterior risk";

/// The expectation of a loss that is no larger than a multiple of 1 and the functions of some moments, and that has
/// none unless they all exist. It is integrated as it stands, since a difference of moments would cancel.
template <on_demand = 0>
double expected_loss(const univariate_law& law, std::initializer_list<moment> sizes,
                     function_ref<signed_log(const number&)> loss, smoothness kind = smoothness::smooth) {
    const figure_expectation<> expect{law, risk_figure, "the loss", sizes, on_divergence::infinite};
    return expect.checked(expect(loss, kind).value());
}

}  // namespace detail

// The expected loss of any estimate.

template <detail::on_demand = 0>
double posterior_risk(const posterior_law& law, squared_error /*loss*/, double estimate) {
    detail::require_finite("the estimate", estimate);
    return detail::figure_expectation<>{detail::law_in(law),
                                        detail::risk_figure,
                                        "the loss",
                                        {detail::moment::power(2)},
                                        detail::on_divergence::infinite}
        .mean_square(estimate);
}

template <detail::on_demand = 0>
double posterior_risk(const posterior_law& law, absolute_error /*loss*/, double estimate) {
    detail::require_finite("the estimate", estimate);
    const auto loss = [estimate](const detail::number& x) {
        return detail::signed_log{detail::log_distance(estimate, x)};
    };
    return detail::expected_loss(detail::law_in(law), {detail::moment::power(1)}, loss, detail::smoothness::general);
}

template <detail::on_demand = 0>
double posterior_risk(const posterior_law& law, const linex& loss, double estimate) {
    detail::require_finite("the estimate", estimate);
    const auto at = [v = loss.v(), estimate](const detail::number& x) {
        return v * x.value == detail::infinity ? detail::signed_log{std::log(std::abs(v)) + x.log}
                                               : detail::exponential_excess(v * (estimate - x.value));
    };
    return detail::expected_loss(detail::law_in(law),
                                 {detail::moment::exponential(-loss.v()), detail::moment::power(1)}, at);
}

template <detail::on_demand = 0>
double posterior_risk(const posterior_law& law, const general_entropy& loss, double estimate) {
    detail::require_positive_law(detail::law_in(law), detail::risk_figure);
    const double log_estimate = std::log(detail::require_positive("the estimate", estimate));
    const auto at = [d = loss.d(), log_estimate](const detail::number& x) {
        return detail::exponential_excess(d * (log_estimate - x.log));
    };
    // On its other side the loss grows as a logarithm, whose mean may exist where that of no power does.
    constexpr double small_order = 1e-3;
    const detail::moment main = detail::moment::power(-loss.d());
    const detail::moment other = detail::moment::power(std::copysign(small_order, loss.d()));
    if (detail::law_in(law).has_moment(main).is_no() || detail::law_in(law).has_moment(other).is_yes()) {
        return detail::expected_loss(detail::law_in(law), {main, other}, at);
    }
    return detail::expected_loss(detail::law_in(law), {}, at);
}

template <detail::on_demand = 0>
double posterior_risk(const posterior_law& law, precautionary /*loss*/, double estimate) {
    detail::require_positive("the estimate", estimate);
    return posterior_risk(law, squared_error{}, estimate) / estimate;
}

template <detail::on_demand = 0>
double posterior_risk(const posterior_law& law, const weighted_squared_error& loss, double estimate) {
    detail::require_finite("the estimate", estimate);
    detail::require_positive_law(detail::law_in(law), detail::risk_figure);
    const auto at = [p = loss.p(), estimate](const detail::number& x) {
        return detail::signed_log{2 * detail::log_distance(estimate, x) - p * x.log};
    };
    return detail::expected_loss(detail::law_in(law),
                                 {detail::moment::power(-loss.p()), detail::moment::power(2 - loss.p())}, at);
}

template <loss_function L>
double posterior_risk(const posterior_law& law, const L& loss, double estimate) {
    const detail::figure_expectation<> expect{detail::law_in(law), detail::risk_figure, "the loss"};
    detail::require_finite("the estimate", estimate);
    return expect.checked(detail::expected_value(expect, [&](double truth) { return loss(estimate, truth); }));
}

/// That of the Bayes estimate, which is the least of any.
template <loss_function L = squared_error>
double posterior_risk(const posterior_law& law, const L& loss = {}) {
    return lifetest::posterior_risk(law, loss, lifetest::bayes_estimate(law, loss));
}

}  // namespace lifetest
