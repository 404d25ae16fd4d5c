// The general path against the declared one: every law with its declarations hidden, for every kind of figure.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include <lifetest/literature.hpp>

#include "declarations/hidden_law.hpp"
#include "declarations/parts.hpp"
#include "support/catch.hpp"
#include "support/checks.hpp"
#include "support/repeats.hpp"

namespace hidden_law_test {

namespace lt = lifetest;
using declarations::authorship;
using any_posterior = lt::posterior_distribution<lt::any_distribution>;

/// A figure, infinity if it does not exist, and nothing if that cannot be told.
std::optional<double> outcome_of(const std::function<double()>& compute) {
    try {
        return compute();
    } catch (const lt::does_not_exist&) {
        return lt::detail::infinity;
    } catch (const lt::not_converged&) {
        return std::nullopt;
    }
}

/// Counts the figures that the declarations settle, and those of them that the general path settles too.
struct agreement {
    std::array<std::size_t, 2> asked{};  ///< of those that do not exist, and that do
    std::array<std::size_t, 2> answered{};

    void compare(const std::function<double()>& by_declarations, const std::function<double()>& by_general_path) {
        const std::optional<double> expected = outcome_of(by_declarations);
        const std::optional<double> found = outcome_of(by_general_path);
        if (expected) {
            const std::size_t exists = std::isfinite(*expected) ? 1 : 0;
            ++asked[exists];
            answered[exists] += found ? 1 : 0;
            CHECK_THAT(found.value_or(*expected), support::near(*expected, 2e-8));  // each has 8 digits
        }
    }
};

lt::prior_set draw_priors(const lt::any_distribution& life, std::mt19937_64& engine) {
    lt::prior_set priors;
    for (std::size_t i = 0; i < life.parameters().size(); ++i) {
        const lt::parameter_spec spec = life.parameter_list()[i];
        const double centre = life.parameters()[i];
        const auto choice = engine() % (spec.range == lt::parameter_range::positive ? 6 : 3);
        if (choice == 2) {
            priors.add(spec.tag = lt::uniform_prior{centre - 0.55 * std::abs(centre), centre + std::abs(centre)});
        } else if (choice == 3) {
            priors.add(spec.tag = lt::gamma_prior{2.5, 2.5 / centre});
        } else if (choice == 4) {
            priors.add(spec.tag = lt::gamma_prior{0.001, 0.001});
        } else if (choice == 5) {
            priors.add(spec.tag = lt::lognormal_prior{std::log(centre), 0.5});
        }
    }
    return priors;
}

/// Three quarters of the units fail.
lt::progressive_type2 draw_test(const lt::any_distribution& life, std::size_t units, std::mt19937_64& engine) {
    std::vector<double> times;
    while (times.size() < units - 2) {
        if (const double time = sample(life, engine); time > 0) {
            times.push_back(time);
        }
    }
    std::sort(times.begin(), times.end());
    times.resize(units * 3 / 4);
    std::vector<std::size_t> removals(times.size());
    removals.front() = 1;
    removals.back() = units - times.size() - 1;
    return {times, removals};
}

constexpr std::size_t subjects = 16;

lt::posterior_law subject(const any_posterior& post, std::size_t number, std::size_t units) {
    const std::vector<std::function<lt::posterior_law()>> all{
        [&] { return post.marginal(lt::parameter{post.parameter_names().back()}); },
        [&] { return post.marginal(lt::reliability{0.5}); },
        [&] { return post.marginal(lt::hazard_rate{0.6}); },
        [&] { return post.marginal(lt::life_quantile{0.1}); },
        [&] { return post.marginal(lt::mean_life{}); },
        [&] {
            return post.predictive(lt::future_failure{1, 1});
        },
        [&] {
            return post.predictive(lt::future_failure{2, 5});
        },
        [&] { return post.predictive(lt::remaining_failure{units - 1}); },
        [&] {
            return post.predictive(lt::removed_failure{1, 1});
        },
        [&] {
            return post.predictive(lt::future_progressive_failure{2, {2, 1}});
        },
        [&] { return post.predictive(lt::future_record{2}); },
        [&] {
            return post.predictive(lt::future_record{2, lt::record_kind::lower});
        },
        [&] { return post.predictive(lt::remaining_life{0.3}); },
        [&] { return post.predictive(lt::next_failure{}); },
        [&] { return post.predictive(lt::failures_within{0.1}); },
        [&] { return post.predictive([](const lt::any_distribution& life) {
                  return lt::minimum{life, 2};
              }); }};
    return all.at(number)();
}

double figure(const lt::posterior_law& law, std::size_t number) {
    if (number == 0) {
        return median(law);
    }
    if (number == 1 && law.support().lower >= 0) {
        return bayes_estimate(law, lt::general_entropy{1});
    }
    return number == 2 ? bayes_estimate(law, lt::linex{-0.5}) : mean(law);
}

TEST_CASE("with its declarations hidden, a law gets the same figures and verdicts, or none") {
    const std::vector<declarations::named_law>& laws = declarations::plain_laws();
    agreement tally;
    for (std::size_t run = 0; run < support::repeats(160); ++run) {
        std::mt19937_64 engine{run};
        const declarations::named_law& law = laws[run % laws.size()];
        const auto style = static_cast<authorship>(engine() % 3);
        const std::size_t units = std::array<std::size_t, 3>{12, 30, 300}[engine() % 3];
        const lt::progressive_type2 data = draw_test(law.life, units, engine);
        const lt::prior_set priors = draw_priors(law.life, engine);
        INFO("run " << run << ": " << law.name << " in style " << static_cast<int>(style) << ", " << units << " units, "
                    << Catch::Detail::stringify(lt::describe_prior(law.life, priors)));
        std::optional<any_posterior> declared;
        std::optional<any_posterior> hidden;
        const auto solve = [&](std::optional<any_posterior>& post, const lt::any_distribution& model) {
            return median(post.emplace(lt::posterior(model, data, priors)).marginal(model.parameter_list()[0].tag));
        };
        tally.compare([&] { return solve(declared, law.life); },
                      [&] { return solve(hidden, declarations::hide(law.life, style)); });
        for (std::size_t k = 0; declared && hidden && k < 2; ++k) {
            const std::size_t which = (2 * run + k + run / subjects) % subjects;
            const std::size_t kind = engine() % 5;
            INFO("subject " << which << ", figure " << kind);
            tally.compare([&] { return figure(subject(*declared, which, units), kind); },
                          [&] { return figure(subject(*hidden, which, units), kind); });
        }
    }
    // Saying that it cannot tell is allowed, but must stay rare where there is a figure.
    CHECK(tally.answered[1] > tally.asked[1] * 19 / 20);
    CHECK(tally.answered[0] > tally.asked[0] / 2);
}

}  // namespace hidden_law_test
