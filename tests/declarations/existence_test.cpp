// What the declarations say exists: against thresholds in closed form, and against integration that ignores them.

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "parts.hpp"
#include "support/checks.hpp"
#include "support/repeats.hpp"

namespace existence {

namespace lt = lifetest;
using lt::censored_at;
using lt::entered_at;
using lt::failed_at;
using lt::failed_before;
using lt::failed_between;
using lt::detail::moment;
using support::mentions;
using support::message_of;
using support::near;

/// Declared to exist at the first, and not to at the second.
void check_threshold(const lt::posterior_law& law, const moment& inside, const moment& outside) {
    INFO(law.name() << ", order " << outside.order);
    CHECK(lt::detail::law_in(law).has_moment(inside).is_yes());
    CHECK(lt::detail::law_in(law).has_moment(outside).is_no());
}

void check_powers(const lt::posterior_law& law, double threshold) {
    check_threshold(law, moment::power(threshold * 0.999), moment::power(threshold));
}

void check_exponentials(const lt::posterior_law& law, double threshold) {
    check_threshold(law, moment::exponential(threshold * 0.999), moment::exponential(threshold * 1.001));
}

TEST_CASE("with r failures, exact or in intervals, the scale has the moments of order below r - 1") {
    const lt::field_data data{
        {failed_at(1), failed_between(2, 3, 2), failed_at(5), failed_before(2, 7), censored_at(6, 9)}};
    check_powers(lt::posterior<lt::lognormal>(data).marginal(lt::scale), 3);
    check_powers(lt::posterior<lt::lognormal>(data).marginal(lt::location), 3);
    check_powers(lt::posterior<lt::weibull>(data).marginal(lt::shape), -3);
    check_powers(lt::posterior<lt::loglogistic>(data).marginal(lt::shape), -3);
    check_powers(lt::posterior<lt::gamma>(data).marginal(lt::shape), -3);
    check_powers(lt::posterior<lt::weibull>(data, lt::rate = lt::gamma_prior{0, 0}).marginal(lt::shape), -4);
    check_powers(lt::posterior<lt::weibull>(data, lt::shape = lt::gamma_prior{2.5, 1}).marginal(lt::shape), -5.5);
}

TEST_CASE("moments end where the marginal of the shape stops falling faster than they grow") {
    const lt::type2_censored test{{1, 2, 4}, 5};
    const auto weibull = lt::posterior<lt::weibull>(test);
    // The Weibull marginal falls as exp(-shape sum log(4 / t)), and the hazard at 8 grows as 2^shape.
    check_exponentials(weibull.marginal(lt::shape), std::log(8.0));
    check_threshold(weibull.marginal(lt::hazard_rate{8}), moment::power(2.99), moment::power(3.01));
    // E 1 / S(4)^d needs d below sum (t / 4)^shape for every shape, which falls to the three units at 4.
    check_threshold(weibull.marginal(lt::reliability{4}), moment::power(-2.99), moment::power(-3.01));
    // At 2 that sum is least where 2^-shape + 1 + 3 * 2^shape is, which is at a shape of 0.
    check_threshold(weibull.marginal(lt::reliability{2}), moment::power(-4.99), moment::power(-5.01));
    // The gamma marginal of a complete sample falls as exp(-shape n log(mean / geometric mean)).
    check_exponentials(lt::posterior<lt::gamma>(lt::type2_censored{{1, 2, 4}}).marginal(lt::shape),
                       3 * std::log(7.0 / 6));
}

TEST_CASE("a lognormal mean needs a prior that falls faster than exp(scale^2 (1 + 1 / n) / 2)") {
    const lt::type2_censored test{{1, 2, 4}};
    const auto has_mean = [&](double deviation) {
        const auto post = lt::posterior<lt::lognormal>(test, lt::scale = lt::normal_prior{0, deviation});
        return lt::detail::law_in(post.marginal(lt::mean_life{})).has_moment(moment::power(1));
    };
    CHECK(has_mean(0.999 * std::sqrt(0.75)).is_yes());
    CHECK(has_mean(1.001 * std::sqrt(0.75)).is_no());
}

TEST_CASE("a shape that is bounded at a pole") {
    const lt::type2_censored test{{1, 2, 4}, 5};
    const auto post = lt::posterior<lt::loglogistic>(test, lt::shape = lt::uniform_prior{1, 5});
    check_powers(post.marginal(lt::mean_life{}), 1);
    check_powers(post.predictive(lt::future_failure{2, 3}), 2);
    check_powers(post.predictive(lt::future_failure{2, 3}), -2);
}

TEST_CASE("a record below a threshold law's has a mean from the third record on") {
    // The location's marginal falls as its distance to the power -r, and the next record lies between the two.
    const auto next = [](std::vector<double> records) {
        return lt::posterior<lt::two_parameter_exponential>(lt::lower_records{std::move(records)})
            .predictive(lt::next_record{});
    };
    check_powers(next({5, 3}), 1);
    check_powers(next({5, 3, 2}), 2);
}

TEST_CASE("when every unit entered late, the shape's prior must make up for the Jacobian of the scale") {
    const lt::field_data data{
        {entered_at(1, failed_at(2)), entered_at(2, failed_at(5)), entered_at(1, censored_at(6, 3))}};
    CHECK_THAT(message_of<lt::does_not_exist>([&] {
                   return lt::posterior<lt::weibull>(data, lt::shape = lt::gamma_prior{1, 1});
               }),
               mentions("as the shape falls to 0"));
    check_powers(lt::posterior<lt::weibull>(data, lt::shape = lt::gamma_prior{2.5, 1}).marginal(lt::shape), -1.5);
    CHECK_THAT(
        message_of<lt::does_not_exist>([&] { return lt::posterior<lt::loglogistic>(data, lt::shape = lt::known{2}); }),
        mentions("as lives get shorter"));
}

TEST_CASE("inspections alone have a maximum if the failed were inspected later on the whole") {
    for (const lt::any_distribution& model :
         {lt::any_distribution{lt::weibull{1, 1}}, lt::any_distribution{lt::lognormal{0, 1}}}) {
        const auto data = [](std::size_t late_failures) {
            return lt::field_data{{failed_before(1, 4), censored_at(1, 6), failed_before(3, late_failures),
                                   censored_at(3, 10 - late_failures)}};
        };
        // Two parameters match both shares.
        CHECK_THAT(lt::fit(model, data(5)).estimate(lt::reliability{3}), near(0.5));
        CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::fit(model, data(4)); }),
                   mentions("no finite maximum"));
        CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::fit(model, data(3)); }),
                   mentions("no finite maximum"));
    }
}

TEST_CASE("a proper prior is never called improper, however diffuse") {
    const lt::gamma_prior diffuse{0.001, 0.001};
    CHECK_THROWS_AS(lt::posterior<lt::weibull>(lt::no_data{}, lt::shape = diffuse, lt::scale = diffuse),
                    lt::not_converged);
    const lt::custom_prior own{[](double x) { return -0.999 * std::log(x) - 0.001 * x; }};
    CHECK_THROWS_AS(lt::posterior<lt::weibull>(lt::no_data{}, lt::shape = own, lt::scale = lt::known{1}),
                    lt::not_converged);
}

std::vector<std::pair<std::string, lt::any_scheme>> awkward_schemes() {
    using rows = lt::field_data;
    return {{"one failure", rows{{failed_at(0.3), censored_at(0.5, 4)}}},
            {"two failures", lt::type2_censored{{0.3, 0.5}, 4}},
            {"three failures", lt::type1_censored{{0.2, 0.3, 0.6}, 5, 0.7}},
            {"no failure", rows{{censored_at(0.5, 4)}}},
            {"equal failures", rows{{failed_at(0.4, 2)}}},
            {"inspections", rows{{failed_between(0.2, 0.3), failed_between(0.4, 0.6, 2), censored_at(0.7, 3)}}},
            {"one inspection each",
             rows{{failed_before(0.3), censored_at(0.3, 3), failed_before(0.6, 3), censored_at(0.6)}}},
            {"all late", rows{{entered_at(0.2, failed_at(0.4)), entered_at(0.3, failed_at(0.6)),
                               entered_at(0.2, censored_at(0.7, 2))}}},
            {"upper records", lt::upper_records{{0.2, 0.4, 0.7}}},
            {"lower records", lt::lower_records{{0.7, 0.4, 0.2}}},
            {"pooled tests", lt::pooled{lt::type2_censored{{0.2, 0.5}, 4}, lt::type2_censored{{0.4}, 2}}}};
}

/// The same priors twice: as they are, and as a user's densities, which declare nothing.
struct paired_priors {
    lt::prior_set declared;
    lt::prior_set hidden;

    template <lt::parameter_prior P>
    void add(lt::parameter tag, const P& prior) {
        declared.add(tag = prior);
        hidden.add(tag = without_orders<P>{prior});
    }

private:
    template <lt::parameter_prior P>
    struct without_orders {
        P prior;
        [[nodiscard]] lt::interval support() const { return prior.support(); }
        [[nodiscard]] double log_density(const lt::detail::number& x) const { return prior.log_density(x); }
    };
};

paired_priors draw_priors(const lt::any_distribution& model, std::mt19937_64& engine) {
    paired_priors priors;
    for (std::size_t i = 0; i < model.parameters().size(); ++i) {
        const lt::parameter_spec spec = model.parameter_list()[i];
        const double centre = std::abs(model.parameters()[i]);
        const auto choice = engine() % 6;
        if (choice == 0 && spec.range != lt::parameter_range::real) {
            priors.add(spec.tag, lt::gamma_prior{2.5, 2.5 / centre});
        } else if (choice == 1) {
            priors.add(spec.tag, lt::normal_prior{model.parameters()[i], 0.6 * centre});
        } else if (choice == 2) {
            priors.add(spec.tag,
                       lt::uniform_prior{model.parameters()[i] - 0.55 * centre, model.parameters()[i] + centre});
        } else if (spec.range == lt::parameter_range::positive) {
            priors.add(spec.tag, lt::gamma_prior{0, 0});
        } else {
            priors.add(spec.tag, lt::uniform_prior{-lt::detail::infinity, lt::detail::infinity});
        }
    }
    return priors;
}

/// Whether a computation gives a result or says that there is none. Empty if it cannot tell.
template <std::invocable Compute>
std::optional<bool> succeeds(const Compute& compute) {
    try {
        compute();
        return true;
    } catch (const lt::does_not_exist&) {
        return false;
    } catch (const lt::not_converged&) {
        return std::nullopt;
    }
}

using any_posterior = lt::posterior_distribution<lt::any_distribution>;

lt::posterior_law marginal_number(const any_posterior& post, const lt::any_distribution& model, std::size_t number) {
    const std::vector<lt::parameter_spec> specs = model.parameter_list();
    const std::vector<lt::quantity> quantities{specs.front().tag,     specs.back().tag,       lt::hazard_rate{0.35},
                                               lt::hazard_rate{0.85}, lt::life_quantile{0.1}, lt::life_quantile{0.9}};
    return post.marginal(quantities[number % quantities.size()]);
}

TEST_CASE("on random models, integration that knows no orders finds the same posteriors and moments") {
    const auto schemes = awkward_schemes();
    const auto laws = declarations::all_laws();
    const std::size_t runs = support::repeats(200);
    std::size_t compared = 0;
    for (std::size_t run = 0; run < runs; ++run) {
        std::mt19937_64 engine{run};
        const declarations::named_law& law = laws[engine() % laws.size()];
        const auto& scheme = schemes[engine() % schemes.size()];
        const paired_priors priors = draw_priors(law.life, engine);
        INFO("run " << run << ": " << law.name << ", " << scheme.first << ", "
                    << Catch::Detail::stringify(lt::describe_prior(law.life, priors.declared)));
        std::optional<any_posterior> declared;
        std::optional<any_posterior> hidden;
        const auto is_proper = succeeds([&] { declared = lt::posterior(law.life, scheme.second, priors.declared); });
        const auto seems_proper = succeeds([&] { hidden = lt::posterior(law.life, scheme.second, priors.hidden); });
        // Only a proper posterior can fail to converge, once the orders have spoken.
        CHECK(is_proper.value_or(true) == seems_proper.value_or(is_proper.value_or(true)));
        compared += seems_proper ? 1 : 0;
        for (int figure = 0; declared && hidden && figure < 2; ++figure) {
            const std::size_t number = engine();
            const double power = std::array{1.0, -0.5, 2.0, -1.5}[engine() % 4];
            const lt::posterior_law marginal = marginal_number(*declared, law.life, number);
            INFO(marginal.name() << ", power " << power);
            const lt::detail::verdict verdict = lt::detail::law_in(marginal).has_moment(moment::power(power));
            // No loss takes a negative power of a life that may be negative.
            CHECK((verdict.is_yes() != verdict.is_no() || (power < 0 && std::isinf(law.life.support().lower))));
            const auto seems_finite = marginal.support().lower < 0 && power != 1 ? std::nullopt : succeeds([&] {
                const lt::posterior_law other = marginal_number(*hidden, law.life, number);
                return power == 1 ? mean(other) : lt::bayes_estimate(other, lt::general_entropy{-power});
            });
            CHECK(verdict.is_yes() == seems_finite.value_or(verdict.is_yes()));
            compared += seems_finite ? 1 : 0;
        }
    }
    CHECK(compared > 3 * runs / 2);
}

}  // namespace existence
