#pragma once

#include <lifetest/lifetest.hpp>
#include <lifetest/study/study.hpp>

namespace compatibility {

namespace lt = lifetest;

/// The study of which release 1.0 saved replications 0 to 19, with seed 7. Its data, its two ways of drawing from a
/// posterior and its realised values all take from the random streams. It must not change.
inline auto saved_study() {
    using data = lt::type2_censored;
    lt::study study{lt::weibull{1.5, 100}, lt::type2_plan{12, 8}};
    const lt::shared_analysis belief{[](const data& test) { return lt::posterior<lt::weibull>(test); }};
    study.add("ML", lt::shape, [](const data& test) { return lt::fit<lt::weibull>(test).estimate(lt::shape); },
              {.tolerance = 0.5});
    study.add("interval", lt::shape, belief,
              [](const auto& post) { return lt::equal_tailed(post.marginal(lt::shape)); });
    study.add("no mean", lt::scale, belief, [](const auto& post) { return mean(post.marginal(lt::scale)); });
    study.add("draws by rejection", lt::scale, belief,
              [](const auto& post, lt::study_engine& engine) { return post.draws(3, engine)[2].scale(); });
    study.add("draws by inversion", lt::life_quantile{0.5}, [](const data& test, lt::study_engine& engine) {
        return median(lt::posterior<lt::lognormal>(test).draws(3, engine)[2]);
    });
    study.add(
        "new unit",
        [](const lt::weibull& life, const data& /*test*/, lt::study_engine& engine) { return sample(life, engine); },
        belief,
        [](const auto& post) {
            return median(post.predictive(lt::future_failure{1, 1}));
        });
    return study;
}

}  // namespace compatibility
