// A defective law whose fraction is known to be 1 is the plain law, but takes the engine for many unknowns.

#include <string>
#include <vector>

#include "multivariate/figures.hpp"
#include "support/samples.hpp"

namespace engines {

namespace lt = lifetest;
using multivariate::check_interval;
using support::near;

constexpr double agreement = 1e-7;

struct problem {
    std::string name;
    lt::any_distribution law;
    lt::any_scheme data;
};

std::vector<problem> problems() {
    const lt::field_data field{support::mixed_rows()};
    const lt::type2_censored first{{0.11, 0.24, 0.3, 0.52}, 9};
    const lt::type2_censored second{{0.19, 0.35, 0.41, 0.66, 0.7}, 6};
    return {{"Weibull, Type-II", lt::weibull{1, 1}, support::turbocharger_test()},
            {"Kies, Type-II", lt::kies{1, 1}, support::turbocharger_test()},
            {"lognormal, field data", lt::lognormal{0, 1}, field},
            {"gamma, progressive", lt::gamma{1, 1}, lt::progressive_type2{first.failures(), {2, 0, 1, 3}}},
            {"Weibull, records", lt::weibull{1, 1}, lt::upper_records{second.failures()}},
            {"loglogistic, pooled", lt::loglogistic{1, 1}, lt::pooled{first, second}}};
}

std::vector<lt::quantity> quantities_of(const lt::any_distribution& law) {
    return {law.parameter_list()[0].tag, law.parameter_list()[1].tag, lt::reliability{0.4}, lt::hazard_rate{0.4},
            lt::life_quantile{0.1}};
}

lt::prior_set proper_priors(const lt::any_distribution& law) {
    lt::prior_set priors;
    for (const lt::parameter_spec& each : law.parameter_list()) {
        if (each.tag == lt::location) {
            priors.add(each.tag = lt::normal_prior{0, 2});
        } else {
            priors.add(each.tag = lt::lognormal_prior{0.2, 0.8});
        }
    }
    return priors;
}

lt::any_distribution as_composite(const lt::any_distribution& law) { return lt::defective{law, 1}; }

void check_same(const lt::posterior_law& found, const lt::posterior_law& nested) {
    REQUIRE(lt::has_stated_error(found));
    REQUIRE_FALSE(lt::has_stated_error(nested));
    CHECK_THAT(median(found), near(median(nested), agreement));
    check_interval(equal_tailed(found), equal_tailed(nested), agreement);
    CHECK_THAT(hpd(found).length(), near(hpd(nested).length(), multivariate::six_digits));
}

TEST_CASE("the two engines find the same maximum, standard errors and intervals") {
    for (const auto& [name, law, data] : problems()) {
        INFO(name);
        const auto nested = lt::fit(law, data);
        const auto found = lt::fit(as_composite(law), data, lt::fraction = lt::known{1});
        CHECK_THAT(found.log_likelihood(), near(nested.log_likelihood(), 1e-12));
        CHECK(found.parameter_count() == 2);
        CHECK(found.sample_size() == nested.sample_size());
        for (const lt::quantity& wanted : quantities_of(law)) {
            INFO(wanted.index());
            CHECK_THAT(found.estimate(wanted), near(nested.estimate(wanted), agreement));
            CHECK_THAT(found.standard_error(wanted), near(nested.standard_error(wanted), multivariate::six_digits));
            check_interval(found.confidence_interval(wanted), nested.confidence_interval(wanted));
        }
    }
}

TEST_CASE("the two engines find the same posterior") {
    for (const auto& [name, law, data] : problems()) {
        INFO(name);
        lt::prior_set priors = proper_priors(law);
        const auto nested = lt::posterior(law, data, priors);
        const auto found = lt::posterior(as_composite(law), data, priors.add(lt::fraction = lt::known{1}));
        CHECK_THAT(found.log_marginal_likelihood(), support::within(nested.log_marginal_likelihood(), agreement));
        for (const lt::quantity& wanted : quantities_of(law)) {
            INFO(wanted.index());
            check_same(found.marginal(wanted), nested.marginal(wanted));
        }
        CHECK_THAT(mean(found.marginal(lt::reliability{0.4})), near(mean(nested.marginal(lt::reliability{0.4}))));
        check_same(found.predictive(lt::future_failure{2, 5}), nested.predictive(lt::future_failure{2, 5}));
    }
}

// A loglogistic hazard is at most shape / time, whatever the scale, which puts a corner in the integrand.
TEST_CASE("where the lattice converges slowly, the stated error says so") {
    const lt::any_distribution law = lt::loglogistic{1, 1};
    const lt::any_scheme data = lt::upper_records{{0.19, 0.35, 0.41, 0.66, 0.7}};
    lt::prior_set priors = proper_priors(law);
    const lt::posterior_law nested = lt::posterior(law, data, priors).marginal(lt::hazard_rate{0.4});
    priors.add(lt::fraction = lt::known{1});
    multivariate::check_quantiles(
        lt::posterior(as_composite(law), data, priors).marginal(lt::hazard_rate{0.4}),
        [&nested](double share) { return quantile(nested, share); }, 1e-3);
}

TEST_CASE("the two engines agree on every kind of target and loss") {
    const lt::any_distribution law = lt::weibull{1, 1};
    const lt::any_scheme data = lt::independent<lt::any_scheme>{
        support::turbocharger_test(), lt::field_data{support::mixed_rows()}, lt::upper_records{{0.4, 0.75, 0.9}}};
    lt::prior_set priors = proper_priors(law);
    const auto nested = lt::posterior(law, data, priors);
    const auto found = lt::posterior(as_composite(law), data, priors.add(lt::fraction = lt::known{1}));
    const auto check_target = [&](const auto& target) {
        check_same(found.predictive(target), nested.predictive(target));
    };
    check_target(lt::remaining_failure{30, 0});
    check_target(lt::next_record{2, 2});
    check_target(lt::future_record{3, lt::record_kind::lower});
    check_target(lt::remaining_life{0.6});
    check_target(lt::next_failure{});
    check_target([](const lt::any_distribution& life) { return lt::any_distribution{lt::minimum{life, 3}}; });

    const auto spread = [](const lt::any_distribution& life) { return quantile(life, 0.75) - median(life); };
    check_same(found.marginal(spread), nested.marginal(spread));

    const lt::posterior_law count = found.predictive(lt::failures_within{0.1});
    const lt::posterior_law exact = nested.predictive(lt::failures_within{0.1});
    CHECK_THAT(mean(count), near(mean(exact)));
    for (const double failures : {0, 3, 8, 12}) {
        CHECK_THAT(cdf(count, failures), support::within(cdf(exact, failures), 1e-8));
    }

    const auto check_loss = [&](const auto& loss) {
        CHECK_THAT(bayes_estimate(found.marginal(lt::shape), loss),
                   near(bayes_estimate(nested.marginal(lt::shape), loss), multivariate::six_digits));
    };
    check_loss(lt::squared_error{});
    check_loss(lt::linex{-0.7});
    check_loss(lt::general_entropy{1.5});
    check_loss([](double guess, double truth) { return guess < truth ? 3 * (truth - guess) : guess - truth; });
}

}  // namespace engines
