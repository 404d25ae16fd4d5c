#include <cmath>
#include <string>
#include <vector>

#include <lifetest/lifetest.hpp>

#include "support/checks.hpp"

namespace names {

namespace lt = lifetest;
using support::near;

lt::covariate_data two_temperatures() {
    return {{lt::covariate::linear("the temperature of the winding")},
            {{{0}, lt::type2_censored{{0.9, 1.4, 2.2}, 4}}, {{1}, lt::type2_censored{{0.3, 0.5, 0.6}, 4}}}};
}

TEST_CASE("a name outlives the text that it was made from") {
    const std::string label = "a mode with a label too long for a short string";
    const lt::parameter tag{"shape:" + label};
    const auto level = lt::coefficient{"the temperature of the winding"} = lt::known{0};
    const std::vector<std::string> reuse(8, std::string(44, '#'));
    const std::vector<std::string> reuse_longer(8, std::string(53, '#'));
    CHECK(tag.name() == "shape:" + label);
    CHECK(level.name == "coefficient:the temperature of the winding");

    // With no effect, the rate is the failures over the total time on test.
    CHECK_THAT(lt::fit<lt::exponential>(two_temperatures(), level).estimate(lt::rate), near(6 / 8.7));

    std::vector<lt::parameter_binding<lt::known>> stored;
    stored.push_back(lt::coefficient{"the temperature of the winding"} = lt::known{0});
    stored.push_back({std::string{"sha"} + "pe", lt::known{1}});
    const std::vector<std::string> litter(8, std::string(44, '#'));
    CHECK_THAT(lt::fit(lt::weibull{1, 1}, two_temperatures(), stored).estimate(lt::scale), near(8.7 / 6));
}

TEST_CASE("the rate of a Weibull may be known, or have a prior, beside covariates") {
    const lt::covariate_data data = two_temperatures();
    const lt::coefficient effect{"the temperature of the winding"};
    // With a shape of 2, the rate at each level is its failures over the sum of the squared times.
    const double cool = 0.81 + 1.96 + 2 * 4.84;
    const double hot = 0.09 + 0.25 + 2 * 0.36;
    const auto best = lt::fit<lt::weibull>(data, lt::rate = lt::known{4}, lt::shape = lt::known{2});
    CHECK_THAT(best.estimate(lt::scale), near(0.5));
    CHECK_THAT(best.estimate(effect), near(std::log(4 * hot / 3) / 2, 1e-7));
    CHECK_THAT(lt::fit<lt::weibull>(data, lt::rate = lt::known{1}).log_likelihood(),
               near(lt::fit<lt::weibull>(data, lt::scale = lt::known{1}).log_likelihood()));

    // A flat coefficient leaves the hot level to itself.
    const auto post = lt::posterior<lt::weibull>(data, lt::rate = lt::gamma_prior{2, 5}, lt::shape = lt::known{2});
    CHECK_THAT(mean(post.marginal(lt::rate)), near((2 + 3) / (5 + cool), 1e-6));
}

}  // namespace names
