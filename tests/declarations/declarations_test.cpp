// Each declaration of a law, a prior, a quantity and a target, against the function that it describes.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <vector>

#include <boost/math/quadrature/exp_sinh.hpp>

#include <lifetest/distributions/detail/standard_variable.hpp>
#include <lifetest/model/statistical_model.hpp>

#include "parts.hpp"
#include "support/checks.hpp"

namespace declarations {

namespace detail = lt::detail;
using support::near;
using support::within;

constexpr double infinity = std::numeric_limits<double>::infinity();

double value_of(const detail::growth& order, double x) {
    const double log_x = std::log(x);
    const double exponential = order.exponential == 0 ? 0 : order.exponential * std::exp(order.exponential_rate * x);
    return exponential + (order.square * x + order.x_log_x * log_x + order.linear) * x +
           (order.log_square * log_x + order.log_x) * log_x;
}

/// What an order leaves out of log f must be a constant. An error of 1 in its weakest coefficient would move that by
/// log 2.
void check_order(const detail::growth& order, const std::function<double(double)>& log_f, double x) {
    if (order.vanishes) {
        CHECK(log_f(x) == -infinity);
    } else {
        CHECK_THAT(log_f(2 * x) - value_of(order, 2 * x), within(log_f(x) - value_of(order, x), 0.01));
    }
}

struct second_order {
    double value = 0;
    double first = 0;
    double second = 0;
};

second_order term_at(const detail::standard_term& term, double z) {
    second_order result;
    detail::evaluate(term, &z, 1, {&result.value, &result.first, &result.second});
    return result;
}

void check_standard_variable(const detail::standard_law& law) {
    constexpr double step = 1e-5;
    for (const detail::standard_term& term : {law.log_pdf, law.log_cdf, law.log_survival}) {
        const auto f = [&term](double z) { return term_at(term, z); };
        for (const double z : {-2.5, -1.3, 0.2, 0.9, 3.0}) {
            INFO("z = " << z);
            if (const second_order at = f(z); std::isfinite(at.value)) {
                CHECK_THAT(at.first, near((f(z + step).value - f(z - step).value) / (2 * step), 1e-7));
                CHECK_THAT(at.second, near((f(z + step).first - f(z - step).first) / (2 * step), 1e-7));
                CHECK(at.second <= 0);
            }
        }
    }
    CHECK_THAT(-term_at(law.log_survival, 0).value, near(law.cumulative_at_zero, 1e-15));
    for (const double log_cumulative : {-6.0, 0.0, 2.5}) {
        CHECK_THAT(-term_at(law.log_survival, law.at_log_cumulative(log_cumulative)).value,
                   near(std::exp(log_cumulative), 1e-12));
    }
    for (const double log_hazard : law.at_log_hazard != nullptr ? std::vector{-6.0, -0.2} : std::vector<double>{}) {
        const detail::tangent z = law.at_log_hazard(log_hazard);
        const second_order there = term_at(law.log_survival, z.value);
        CHECK_THAT(-there.first, near(std::exp(log_hazard), 1e-12));
        CHECK_THAT(z.slope, near(there.first / there.second, 1e-12));
    }
    constexpr double far = 12;  // the next term of a normal tail is 1 / 144 there
    const detail::growth left = detail::tail_probability_order(law.left);
    const detail::growth right = detail::tail_probability_order(law.right);
    check_order(
        left, [&](double x) { return term_at(law.log_cdf, -x).value; }, far);
    check_order(
        right, [&](double x) { return term_at(law.log_survival, x).value; }, far);
    check_order(
        left + detail::tail_hazard_order(law.left), [&](double x) { return term_at(law.log_pdf, -x).value; }, far);
    check_order(
        right + detail::tail_hazard_order(law.right), [&](double x) { return term_at(law.log_pdf, x).value; }, far);
}

const detail::life_structure& structure_of(const lt::any_distribution& life) {
    return lt::detail::family_in(life)->facts().structure.value();
}

detail::location_and_scale place_of(const lt::any_distribution& life) {
    return detail::location_and_scale_of(structure_of(life),
                                         {lt::detail::values_in(life).data(), life.parameters().size()});
}

TEST_CASE("each law is the transform of the standard variable that it declares") {
    for (const named_law& law : all_laws()) {
        INFO(law.name);
        const detail::life_structure& structure = structure_of(law.life);
        const detail::location_and_scale place = place_of(law.life);
        for (std::size_t i = 0; i < law.life.parameters().size(); ++i) {
            CHECK_THAT(place.parameter(structure.roles[i]).value, near(law.life.parameters()[i], 1e-14));
        }
        if (lt::detail::family_in(law.life)->facts().conjugate_rate) {
            CHECK_THAT(place.parameter(structure.conjugate_role()).value, near(evaluate(lt::rate, law.life), 1e-14));
        }
        if (structure.is_gamma()) {
            continue;
        }
        const detail::standard_law& standard = *structure.variable;
        check_standard_variable(standard);
        const auto z = [&](double time) { return (structure.transformed(time) - place.location) / place.scale; };
        const double before = structure.age ? term_at(standard.log_survival, z(0)).value : 0;
        for (const double time : {0.15, 0.4, 0.9}) {
            const double log_s = term_at(standard.log_survival, z(time)).value;
            const double slope = structure.units * structure.g.slope(time + structure.age.value_or(0)) / place.scale;
            CHECK_THAT(law.life.log_survival(time), near(structure.units * (log_s - before), 1e-12));
            CHECK_THAT(hazard(law.life, time),
                       near(slope * std::exp(term_at(standard.log_pdf, z(time)).value - log_s), 1e-12));
            CHECK_THAT(term_at(standard.log_cdf, z(time)).value, near(detail::log1m_exp(log_s), 1e-12));
        }
    }
}

TEST_CASE("the gamma law has the tails that it declares") {
    const lt::gamma life{2.5, 1};
    const double scale = place_of(life).scale;
    check_order(
        detail::tail_probability_order(structure_of(life).left_tail()).stretched(1 / scale),
        [&](double x) { return life.log_cdf(std::exp(-x)); }, 12);
    // Powers of the time are left out of the right tail, since they never decide.
    CHECK_THAT(life.log_survival(std::exp(24.0)),
               near(value_of(detail::tail_probability_order(structure_of(life).right_tail()), 24)));
}

TEST_CASE("an order statistic declares the powers of its tails") {
    const lt::any_distribution life = lt::order_statistic{lt::loglogistic{2, 5}, 2, 6};
    const detail::life_structure& structure = structure_of(life);
    CHECK_THAT(structure.fixed_location, near(std::log(5.0), 1e-14));
    check_order(
        {.linear = -structure.rank / structure.fixed_scale}, [&](double x) { return life.log_cdf(std::exp(-x)); }, 12);
    check_order(
        {.linear = -structure.units / structure.fixed_scale}, [&](double x) { return life.log_survival(std::exp(x)); },
        12);
}

TEST_CASE("each mean in closed form is the integral of the survival function") {
    std::vector<named_law> laws = all_laws();
    laws.insert(laws.end(), {{"old Weibull", lt::residual{lt::weibull{4, 1}, 3}},
                             {"old lognormal", lt::residual{lt::lognormal{0, 0.01}, 2}},
                             {"old gamma", lt::residual{lt::gamma{3, 1}, 5000}}});
    boost::math::quadrature::exp_sinh<double> integrator;
    for (const named_law& law : laws) {
        INFO(law.name);
        if (law.life.tail_index() > 1 && law.life.support().upper == infinity) {
            const double start = std::isfinite(law.life.support().lower) ? law.life.support().lower : 0;
            const double unit = median(law.life) - start;
            const double area = integrator.integrate(
                [&](double x) { return survival(law.life, start + unit * x) - cdf(law.life, start - unit * x); },
                1e-12);
            CHECK_THAT(detail::mean_of(*lt::detail::family_in(law.life), lt::detail::values_in(law.life)).value,
                       near(start + unit * area));
        }
    }
}

TEST_CASE("each prior has the tail orders that it declares") {
    const lt::conjugate_prior conjugate{1.5, 2, 0, 3};
    for (const detail::prior_entry& prior :
         {detail::entry_of("x", lt::gamma_prior{0, 0}), detail::entry_of("x", lt::gamma_prior{2.5, 3}),
          detail::entry_of("x", lt::normal_prior{1.5, 2}), detail::entry_of("x", lt::lognormal_prior{1.5, 0.7}),
          detail::entry_of("x", lt::uniform_prior{-infinity, infinity}), detail::entry_of(conjugate).factors.front()}) {
        INFO(prior.description);
        constexpr double far = 1e4;
        check_order(
            prior.tails.value().at_zero, [&](double x) { return prior.log_density(1 / x); }, far);
        check_order(
            prior.tails->at_infinity, [&](double x) { return prior.log_density(x); }, far);
        if (prior.support.lower < 0) {
            check_order(
                prior.tails->at_minus_infinity, [&](double x) { return prior.log_density(-x); }, far);
        }
    }
    CHECK_FALSE(detail::entry_of("x", lt::custom_prior{[](double x) { return -x; }}).tails);
}

/// The inner position runs far to both sides, at several values of the outer one.
void check_estimand(const detail::parameter_space& space, const detail::estimand& wanted) {
    INFO(wanted.name);
    for (const double outer : {-2.0, 0.0, 1.5}) {
        std::vector<double> positions;
        for (int step = -40; step <= 40; ++step) {
            const detail::point at = space.complete(space.base(outer), step / 10.0);
            const double value = wanted.value(at).value;
            const lt::interval range = wanted.line.range();
            CHECK((value >= range.lower && value <= range.upper));
            positions.push_back(wanted.position(at));
            if (std::isfinite(value) && range.upper - value > 1e-6 && value - range.lower > 1e-6) {
                CHECK_THAT(wanted.line.value(positions.back()).value, near(value));
            }
            if (wanted.infinite_up_to_shape && space.law().has(lt::shape)) {
                CHECK((value == infinity) ==
                      (at[space.law().index_of(lt::shape)].value <= *wanted.infinite_up_to_shape));
            }
        }
        const auto clearly_below = [](double a, double b) { return a < b - 1e-9; };
        if (wanted.is_monotone) {
            CHECK((std::is_sorted(positions.begin(), positions.end(), clearly_below) ||
                   std::is_sorted(positions.rbegin(), positions.rend(), clearly_below)));
        }
        if (wanted.moves_with_location && detail::moves_location(space.role_of(space.inner()->index)) &&
            std::isfinite(positions.front())) {
            const auto location = [&](double inner) {
                const detail::point at = space.complete(space.base(outer), inner);
                return location_and_scale_of(*space.law().facts().structure,
                                             {at.data(), space.law().facts().specs.size()})
                    .location;
            };
            CHECK_THAT(positions.back() - positions.front(), near(location(4) - location(-4)));
        }
        const bool is_rate =
            space.law().facts().conjugate_rate && space.law().facts().specs[space.inner()->index].tag == lt::rate;
        if (is_rate && !std::isnan(wanted.rate_slope) && std::isfinite(positions.front())) {
            CHECK_THAT(positions.back() - positions.front(), near(8 * wanted.rate_slope));
        }
    }
}

TEST_CASE("each quantity has the range and the monotonicity that it declares, whichever parameter is known") {
    const lt::type2_censored data{{0.3, 0.6}};
    std::size_t monotone = 0;
    for (const named_law& law : all_laws()) {
        const std::vector<lt::parameter_spec> specs = law.life.parameter_list();
        std::vector<lt::quantity> quantities{lt::reliability{0.2}, lt::hazard_rate{0.2}, lt::hazard_rate{0.9},
                                             lt::life_quantile{0.1}, lt::mean_life{}};
        for (const lt::parameter_spec& spec : specs) {
            quantities.emplace_back(spec.tag);
        }
        // The last round leaves all unknown.
        for (std::size_t known = specs.size() == 1 ? 1 : 0; known <= specs.size(); ++known) {
            INFO(law.name << ", known parameter " << known);
            detail::model_request request =
                detail::with_known(detail::request_of(detail::family_in(law.life), data), {});
            if (known < specs.size()) {
                request.settings[known].known_value = lt::detail::values_in(law.life)[known].value;
            }
            const auto model = detail::make_sample_model<detail::purpose::maximum, detail::sample_kind::any>(request);
            const detail::statistical_model& space = *model;
            for (const lt::quantity& wanted : quantities) {
                const detail::estimand declared = space.estimand_of(wanted, {});
                check_estimand(space, declared);
                monotone += declared.is_monotone ? 1 : 0;
            }
        }
    }
    CHECK(monotone > 200);
}

TEST_CASE("each target has the range and the tails that decide its moments") {
    // Both tails of a loglogistic life fall as powers, so a moment exists just where the tail's own slope allows it.
    const auto fixed = [](const lt::any_scheme& data) {
        return lt::posterior<lt::loglogistic>(data, lt::shape = lt::known{1}, lt::scale = lt::known{1});
    };
    const auto test = fixed(lt::type2_censored{{0.5, 1}, 5});
    const auto fleet = fixed(lt::field_data{{lt::failed_at(1), lt::censored_at(0.5), lt::censored_at(2)}});
    for (const lt::posterior_law& law :
         {test.predictive(lt::future_failure{2, 4}), test.predictive(lt::remaining_failure{4}),
          test.predictive(lt::remaining_life{2}), fleet.predictive(lt::next_failure{}),
          test.predictive(lt::future_record{1}), test.predictive(lt::future_record{2, lt::record_kind::lower}),
          fixed(lt::upper_records{{1, 2}}).predictive(lt::next_record{}),
          fixed(lt::lower_records{{2, 1}}).predictive(lt::next_record{})}) {
        INFO(law.name());
        const lt::interval range = law.support();
        CHECK(range.contains(quantile(law, 1e-9)));
        CHECK(range.contains(quantile(complement(law, 1e-9))));
        for (const double sign : {-1.0, 1.0}) {
            const auto far = [&](double tail) {
                return sign < 0 ? quantile(law, tail) : quantile(complement(law, tail));
            };
            const double index = std::log(100.0) / std::abs(std::log(far(1e-10) / far(1e-8)));
            const auto has_moment = [&](double order) {
                return lt::detail::law_in(law).has_moment(detail::moment::power(sign * order));
            };
            CHECK(has_moment(std::min(index, 50.0) - 0.2).is_yes());
            CHECK(has_moment(index + 0.2).is_no() == (sign < 0 ? range.lower == 0 : range.upper == infinity));
        }
    }
}

}  // namespace declarations
