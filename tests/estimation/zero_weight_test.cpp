#include <cmath>
#include <limits>
#include <vector>

#include <lifetest/lifetest.hpp>

#include "support/checks.hpp"

namespace zero_weights {

namespace lt = lifetest;
using support::near;

constexpr double endless = std::numeric_limits<double>::infinity();

struct own_scheme {
    lt::likelihood_terms terms;
    std::vector<lt::weighted_time> survivors{};

    [[nodiscard]] lt::likelihood likelihood() const { return terms; }
    [[nodiscard]] std::vector<lt::sample_state> states() const { return {{3, survivors}}; }
};

TEST_CASE("a factor with a weight of 0 changes no figure, wherever it lies") {
    const lt::likelihood_terms plain{0, {{0.2}, {0.3}, {0.5}}, {{0.6, 2}, {0.4, 1}}};
    // The times 0 and 7 are outside the Kies law's support, and 0.01 would bound a threshold.
    const lt::likelihood_terms padded{
        .densities = {{0, 0}, {0.2}, {0.01, 0}, {0.3}, {0.5}, {7, 0}},
        .survivals = {{endless, 0}, {7, 0}, {0.6, 2}},
        .cdfs = {{0, 0}, {0.01, 0}},
        .intervals = {{0.01, 0.01, 0}, {7, 8, 0}},
        .mixtures = {
            {{-endless, {7, 1}, {7, 1}}, {std::log(0.5), {7, 0}, {0.4, 1}}, {std::log(0.5), {0.4, 1}, {endless, 0}}}}};
    for (const lt::any_distribution& life :
         std::vector<lt::any_distribution>{lt::kies{1, 1}, lt::weibull{1, 1}, lt::lognormal{0, 1}, lt::gamma{1, 1},
                                           lt::inverse_exponential{1}, lt::two_parameter_exponential{1, 0.1}}) {
        INFO(life.parameter_list().front().tag.name());
        const lt::any_scheme one = own_scheme{plain};
        const lt::any_scheme other = own_scheme{padded};
        CHECK_THAT(lt::log_likelihood(life, other), near(lt::log_likelihood(life, one), 1e-14));
        CHECK_THAT(lt::fit(life, other).log_likelihood(), near(lt::fit(life, one).log_likelihood()));
        CHECK_THAT(median(lt::posterior(life, other).marginal(lt::reliability{0.4})),
                   near(median(lt::posterior(life, one).marginal(lt::reliability{0.4}))));
    }
}

TEST_CASE("a weight of 0 is no failure and no survivor") {
    const lt::any_distribution life = lt::exponential{1};
    const lt::any_scheme none_failed = own_scheme{{.densities = {{1, 0}}, .survivals = {{2, 5}}, .cdfs = {{1, 0}}}};
    CHECK_THROWS_AS(lt::fit(life, none_failed), lt::does_not_exist);
    CHECK_THROWS_AS(lt::posterior(life, none_failed), lt::does_not_exist);
    const lt::any_scheme none_left = own_scheme{{.densities = {{1, 3}}}, {{1, 0}}};
    CHECK_THAT(support::message_of<lt::invalid_input>(
                   [&] { return lt::posterior(life, none_left).predictive(lt::next_failure{}); }),
               support::mentions("no unit is still running"));
}

}  // namespace zero_weights
