#include <cmath>
#include <functional>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include <boost/math/distributions/gamma.hpp>

#include <lifetest/literature.hpp>

#include "plain_quadrature.hpp"
#include "support/checks.hpp"
#include "support/samples.hpp"

namespace composition {

namespace lt = lifetest;
using support::near;

struct named_scheme {
    std::string name;
    lt::any_scheme data;
    double first_failure;
};

std::vector<named_scheme> every_scheme() {
    const std::vector<double> x{0.21, 0.34, 0.34, 0.5, 0.62};
    const lt::type2_censored other{{0.25, 0.3, 0.55}, 5};
    const lt::right_censored rows{{lt::failed_at(0.21), lt::censored_at(0.15), lt::failed_at(0.34, 2),
                                   lt::censored_at(0.5, 2), lt::failed_at(0.62)}};
    return {{"Type-II", lt::type2_censored{x, 8}, 0.21},
            {"Type-I", lt::type1_censored{x, 8, 0.7}, 0.21},
            {"Type-I hybrid", lt::type1_hybrid{x, {8, 6, 0.7}}, 0.21},
            {"Type-II hybrid", lt::type2_hybrid{x, {8, 3, 0.65}}, 0.21},
            {"progressive", lt::progressive_type2{x, {1, 0, 2, 0, 1}}, 0.21},
            {"progressive Type-I hybrid", lt::progressive_type1_hybrid{x, {{1, 0, 2, 0, 0, 1}, 0.7}}, 0.21},
            {"progressive Type-II hybrid", lt::progressive_type2_hybrid{x, {{1, 1, 3}, 0.65}}, 0.21},
            {"adaptive progressive", lt::adaptive_progressive{x, {{1, 0, 1, 2, 0}, 0.4}}, 0.21},
            {"unified hybrid", lt::unified_hybrid{x, {8, 2, 6, 0.3, 0.7}}, 0.21},
            {"progressive first-failure", lt::progressive_first_failure{x, {1, 0, 1, 0, 0}, 2}, 0.21},
            {"progressive interval", lt::progressive_interval{{0.21, 0.4, 0.6}, {1, 3, 2}, {1, 0, 2}}, 0.21},
            {"ranked set", lt::ranked_set{{0.21, 0.5, 0.34, 0.62}, lt::ranked_set_plan::balanced(2, 2)}, 0.21},
            {"joint Type-II", lt::joint_type2{x, 8, other.failures(), 5}, 0.21},
            {"upper 3-records", lt::upper_k_records{{0.21, 0.34, 0.5, 0.62}, 3}, 0.21},
            {"lower 2-records", lt::lower_k_records{{0.62, 0.5, 0.34, 0.21}, 2}, 0.21},
            {"upper records", lt::upper_records{{0.21, 0.5, 0.62, 0.8}}, 0.21},
            {"lower records", lt::lower_records{{0.62, 0.5, 0.34, 0.21}}, 0.21},
            {"independent", lt::independent{lt::type2_censored{x, 8}, other}, 0.21},
            {"pooled tests", lt::pooled{lt::type2_censored{x, 8}, other}, 0.21},
            {"pooled records", lt::pooled{lt::upper_records{{0.21, 0.5, 0.8}}, lt::upper_records{{0.3, 0.62}}}, 0.21},
            {"right censored", rows, 0.21},
            {"group minima", lt::group_minima{rows, 3}, 0.21},
            {"field data", lt::field_data{support::mixed_rows()}, 0.21}};
}

/// A distribution of one or two parameters, each with the prior Gamma(6, 6 / centre) unless it is a threshold.
struct subject {
    lt::any_distribution model;
    lt::any_distribution hidden;
    std::function<lt::any_distribution(double, double)> make;
    std::vector<double> centres;
    int grid_ranges = 8;
    bool is_fitted_whole = true;  ///< or else with its second parameter known
};

template <class D>
subject subject_of(const D& centre, int grid_ranges = 8, bool is_fitted_whole = true) {
    const auto make = [](double a, [[maybe_unused]] double b) -> lt::any_distribution {
        if constexpr (std::constructible_from<D, double>) {
            return D{a};
        } else {
            return D{a, b};
        }
    };
    const auto values = centre.parameters();
    return {centre, oracle::opaque<D>{centre}, make, {values.begin(), values.end()}, grid_ranges, is_fitted_whole};
}

bool is_threshold(const lt::parameter_spec& spec) {
    return spec.range == lt::parameter_range::threshold || spec.range == lt::parameter_range::non_negative_threshold;
}

lt::prior_set priors_of(const subject& life) {
    lt::prior_set priors;
    const auto specs = life.model.parameter_list();
    for (std::size_t i = 0; i < specs.size(); ++i) {
        if (is_threshold(specs[i])) {
            priors.add(specs[i].tag = lt::uniform_prior{0, 0.5});
        } else {
            priors.add(specs[i].tag = lt::gamma_prior{6, 6 / life.centres[i]});
        }
    }
    return priors;
}

oracle::grid_posterior brute_force(const subject& life, const named_scheme& scheme) {
    const auto specs = life.model.parameter_list();
    std::vector<std::vector<oracle::grid_point>> grids(2, {{0, 1}});
    for (std::size_t i = 0; i < specs.size(); ++i) {
        const double centre = std::log(life.centres[i]);
        grids[i] = is_threshold(specs[i]) ? oracle::grid({0, 0.1, 0.15, 0.19, 0.205, scheme.first_failure})
                                          : oracle::log_grid(centre - 5.5, centre + 2.5, life.grid_ranges);
        for (oracle::grid_point& at : grids[i]) {
            at.weight *=
                is_threshold(specs[i]) ? 2 : pdf(boost::math::gamma_distribution<>{6, life.centres[i] / 6}, at.value);
        }
    }
    return {grids[0], grids[1], [&](double a, double b) { return lt::log_likelihood(life.make(a, b), scheme.data); }};
}

void check_posterior(const subject& life, const named_scheme& scheme) {
    const auto post = lt::posterior(life.model, scheme.data, priors_of(life));
    const auto nested = lt::posterior(life.hidden, scheme.data, priors_of(life));
    const oracle::grid_posterior plain = brute_force(life, scheme);
    const auto specs = life.model.parameter_list();

    CHECK_THAT(std::exp(post.log_marginal_likelihood()), near(plain.total()));
    for (std::size_t i = 0; i < specs.size(); ++i) {
        CHECK_THAT(mean(post.marginal(specs[i].tag)),
                   near(plain.expect([i](double a, double b) { return i == 0 ? a : b; })));
        CHECK_THAT(quantile(post.marginal(specs[i].tag), 0.025), near(quantile(nested.marginal(specs[i].tag), 0.025)));
    }
    const double survives = plain.expect([&](double a, double b) { return survival(life.make(a, b), 0.4); });
    CHECK_THAT(mean(post.marginal(lt::reliability{0.4})), near(survives));
    CHECK_THAT(median(post.marginal(lt::reliability{0.4})), near(median(nested.marginal(lt::reliability{0.4}))));
    const double second_of_three = plain.expect([&](double a, double b) {
        const double f = cdf(life.make(a, b), 0.4);
        return f * f * (3 - 2 * f);
    });
    CHECK_THAT(cdf(post.predictive(lt::future_failure{2, 3}), 0.4), near(second_of_three));
    CHECK_THAT(cdf(nested.predictive(lt::future_failure{2, 3}), 0.4), near(second_of_three));

    // The cumulative hazard at this failure is the sum of two exponentials, with the rates 5 and 2.
    const double outlasts = plain.expect([&](double a, double b) {
        const double s = survival(life.make(a, b), 0.4);
        return (5 * s * s - 2 * std::pow(s, 5)) / 3;
    });
    CHECK_THAT(survival(post.predictive(lt::future_progressive_failure{2, {2, 1}}), 0.4), near(outlasts));
    if (!scheme.data.removal_stages().empty() && scheme.data.states().size() == 1) {
        const lt::removal_stage first = scheme.data.removal_stages().front();
        const double all_last = plain.expect([&](double a, double b) {
            const lt::any_distribution law = life.make(a, b);
            return std::exp(static_cast<double>(first.units) * (law.log_survival(0.4) - law.log_survival(first.time)));
        });
        CHECK_THAT(survival(post.predictive(lt::removed_failure{1, 1}), 0.4), near(all_last));
    }
}

/// The shortcuts agree with the plain search, and no step of a thousandth in any parameter does better.
void check_fit(const subject& life, const named_scheme& scheme) {
    std::vector<lt::parameter_binding<lt::known>> fixed;
    if (!life.is_fitted_whole) {
        fixed.push_back(life.model.parameter_list().back().tag = lt::known{life.centres.back()});
    }
    const auto best = lt::fit(life.model, scheme.data, fixed);
    const auto searched = lt::fit(life.hidden, scheme.data, fixed);
    CHECK_THAT(best.log_likelihood(), support::within(lt::log_likelihood(best.distribution(), scheme.data), 1e-10));
    const std::vector<double> values = best.distribution().parameters();
    for (std::size_t i = 0; i < best.parameter_count(); ++i) {
        CHECK_THAT(values[i], near(searched.distribution().parameters()[i]));
        for (const double factor : {0.999, 1.001}) {
            std::vector<double> moved = values;
            moved[i] *= factor;
            CHECK(lt::log_likelihood(life.make(moved.front(), moved.back()), scheme.data) <=
                  best.log_likelihood() + 1e-12);
        }
    }
}

TEST_CASE("every distribution under every scheme agrees with plain nested quadrature") {
    const std::vector<std::pair<std::string, subject>> subjects{
        {"exponential", subject_of(lt::exponential{2})},
        {"left-truncated exponential", subject_of(lt::left_truncated_exponential{3, 0.1})},
        {"two-parameter exponential", subject_of(lt::two_parameter_exponential{0.4, 0.1})},
        {"inverse exponential", subject_of(lt::inverse_exponential{0.4})},
        {"Kies", subject_of(lt::kies{1, 1.2})},
        {"Weibull", subject_of(lt::weibull{2, 0.6})},
        {"Rayleigh", subject_of(lt::rayleigh{0.4})},
        {"lognormal", subject_of(lt::lognormal{0.1, 0.9})},
        {"loglogistic", subject_of(lt::loglogistic{2, 0.5})},
        {"gamma", subject_of(lt::gamma{2, 0.3})},
        {"generalized exponential", subject_of(lt::generalized_exponential{2.5, 3})},
        {"inverse Weibull", subject_of(lt::inverse_weibull{2, 0.4})},
        {"Gompertz", subject_of(lt::gompertz{2, 0.8})},
        {"Chen", subject_of(lt::chen{1.5, 1.5})},
        // These times are too alike for it: its likelihood is highest in the exponential limit.
        {"Lomax", subject_of(lt::lomax{3, 1.5}, 8, false)},
        {"Kumaraswamy", subject_of(lt::kumaraswamy{2, 2.5})},
        {"Lindley", subject_of(lt::lindley{2.5})},
        {"Birnbaum-Saunders", subject_of(lt::birnbaum_saunders{0.7, 0.5})},
        {"inverse Gaussian", subject_of(lt::inverse_gaussian{2, 0.6})},
        {"normal", subject_of(lt::normal{0.5, 0.3})},
        {"smallest extreme value", subject_of(lt::smallest_extreme_value{0.6, 0.3}, 20)}};
    for (const auto& [name, life] : subjects) {
        for (const named_scheme& scheme : every_scheme()) {
            INFO(name << " under " << scheme.name);
            CHECK_NOTHROW(check_posterior(life, scheme));
            CHECK_NOTHROW(check_fit(life, scheme));
        }
    }
}

TEST_CASE("a prior on the Weibull's rate, or 1 / scale, gives what plain quadrature gives") {
    const auto test = support::turbocharger_test();
    const auto shapes = oracle::log_grid(-1, 2.5, 6);
    const oracle::grid_posterior on_rate{shapes, oracle::log_grid(-3, 4, 16), [&](double shape, double rate) {
                                             return lt::log_likelihood(lt::weibull{shape, std::pow(rate, -1 / shape)},
                                                                       test) +
                                                    std::log(rate) - 0.5 * rate - std::log(shape);
                                         }};
    const auto conjugate = lt::posterior<lt::weibull>(test, lt::rate = lt::gamma_prior{2, 0.5});
    const auto general =
        lt::posterior<lt::weibull>(test, lt::rate = lt::custom_prior{[](double x) { return std::log(x) - 0.5 * x; }});
    for (const auto* post : {&conjugate, &general}) {
        CHECK_THAT(mean(post->marginal(lt::shape)), near(on_rate.expect([](double shape, double) { return shape; })));
        CHECK_THAT(mean(post->marginal(lt::rate)), near(on_rate.expect([](double, double rate) { return rate; })));
    }
    CHECK_THAT(quantile(conjugate.marginal(lt::scale), 0.9), near(quantile(general.marginal(lt::scale), 0.9)));

    const oracle::grid_posterior on_scale{
        shapes, oracle::log_grid(-1.5, 2.5, 24), [&](double shape, double scale) {
            return lt::log_likelihood(lt::weibull{shape, scale}, test) - std::log(shape * scale);
        }};
    CHECK_THAT(mean(lt::posterior<lt::weibull>(test).marginal(lt::shape)),
               near(on_scale.expect([](double shape, double) { return shape; })));
}

TEST_CASE("a pooled test with hundreds of units in each sample agrees with plain quadrature") {
    std::mt19937_64 engine{7};
    const auto data =
        lt::pooled_plan{lt::type2_plan{500, 300}, lt::type2_plan{900, 200}}.simulate(lt::exponential{2}, engine);
    const oracle::grid_posterior plain{oracle::log_grid(-0.5, 1.5, 20), {{0, 1}}, [&](double rate, double) {
                                           return lt::log_likelihood(lt::exponential{rate}, data) -
                                                  lt::log_likelihood(lt::exponential{2}, data) - std::log(rate);
                                       }};
    const double expected = plain.expect([](double rate, double) { return rate; });
    CHECK_THAT(mean(lt::posterior<lt::exponential>(data).marginal(lt::rate)), near(expected));
    CHECK_THAT(mean(lt::posterior(oracle::opaque<lt::exponential>{lt::exponential{1}}, data).marginal(lt::rate)),
               near(expected));
}

TEST_CASE("both modes of a mixture are found, and the higher is the estimate") {
    // rate^200 (e^(-100 rate) + w e^(-400 rate)): the tops lie at 2 and 1/2, and each summand has a gamma integral.
    const auto two_modes = [](double log_ratio) {
        lt::likelihood_terms terms{0, {{0.25, 200}}};
        terms.mixtures.push_back({{0, {1, 50}, {}}, {200 * std::log(4.0) + log_ratio, {1, 350}, {}}});
        struct scheme {
            lt::likelihood factors;
            [[nodiscard]] lt::likelihood likelihood() const { return factors; }
        };
        return lt::any_scheme{scheme{terms}};
    };
    const oracle::opaque<lt::exponential> hidden{lt::exponential{1.9}};
    for (const double log_ratio : {-1.0, 1.0}) {
        const lt::any_scheme data = two_modes(log_ratio);
        CHECK_THAT(lt::fit<lt::exponential>(data).estimate(lt::rate), near(log_ratio > 0 ? 0.5 : 2));
        CHECK_THAT(lt::fit(hidden, data).estimate(lt::rate), near(log_ratio > 0 ? 0.5 : 2));
        const double expected = (2 + 0.5 * std::exp(log_ratio)) / (1 + std::exp(log_ratio));
        CHECK_THAT(mean(lt::posterior<lt::exponential>(data).marginal(lt::rate)), near(expected));
        CHECK_THAT(mean(lt::posterior(hidden, data).marginal(lt::rate)), near(expected));
    }
}

}  // namespace composition
