// Small random samples, where likelihoods are at their worst. Each figure is either right in its place or refused with
// a reason; any other exception fails the test.

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <random>
#include <string>
#include <vector>

#include "multivariate/figures.hpp"
#include "support/between.hpp"
#include "support/repeats.hpp"

namespace random_models {

namespace lt = lifetest;
using engine = std::mt19937_64;
using support::between;

/// By its `kind` a sample is complete, right-censored, also entered late, or also partly inspected.
lt::observation observe(double time, std::size_t kind, engine& random) {
    constexpr double entry = 0.3;
    constexpr double visits = 4;
    if (const double end = between(entry, 3, random); kind > 0 && time > end) {
        return lt::censored_at(end);
    }
    if (kind == 3 && random() % 2 == 0) {
        return lt::failed_between(std::floor(time * visits) / visits, std::floor(time * visits + 1) / visits);
    }
    return kind == 2 && time > entry && random() % 3 == 0 ? lt::entered_at(entry, lt::failed_at(time))
                                                          : lt::failed_at(time);
}

struct tally {
    bool has_one_maximum;  ///< if not, the way down from one may lead up another, and leave an end open
    std::size_t given = 0;
    std::size_t unresolved = 0;  ///< refused though it may exist

    template <std::invocable Check>
    void attempt(const Check& check) {
        try {
            check();
        } catch (const lt::does_not_exist& reason) {
            CHECK(std::string{reason.what()}.size() > 20);
        } catch (const lt::not_converged&) {
            ++unresolved;
        }
    }

    template <lt::life_data Data>
    void analyse(const lt::any_distribution& model, const Data& data, const std::vector<lt::quantity>& quantities,
                 const lt::prior_set* priors) {
        attempt([&] {
            const auto fit = lt::fit(model, data);
            for (const lt::quantity& wanted : quantities) {
                attempt([&] {
                    const double estimate = fit.estimate(wanted);
                    const lt::interval wide = fit.confidence_interval(wanted);
                    const lt::interval narrow = fit.confidence_interval(wanted, 0.5);
                    CAPTURE(&wanted - quantities.data(), estimate, wide.lower, wide.upper, narrow.lower, narrow.upper);
                    CHECK((std::isfinite(estimate) && narrow.contains(estimate) && wide.contains(estimate)));
                    CHECK((wide.length() > 0 || estimate == 0));  // a reliability may underflow
                    CHECK((!has_one_maximum || (wide.contains(narrow.lower) && wide.contains(narrow.upper))));
                    ++given;
                });
            }
        });
        if (priors == nullptr) {
            return;
        }
        attempt([&] {
            const auto posterior = lt::posterior(model, data, *priors);
            for (const lt::quantity& wanted : quantities) {
                attempt([&] {
                    const lt::posterior_law law = posterior.marginal(wanted);
                    const double middle = median(law);
                    const lt::interval equal = equal_tailed(law);
                    const lt::interval shortest = hpd(law);
                    CAPTURE(&wanted - quantities.data(), middle, equal.lower, equal.upper);
                    CHECK((equal.contains(middle) && shortest.contains(middle)));
                    CHECK(shortest.length() <= equal.length() * (1 + 1e-3));
                    ++given;
                });
            }
        });
    }
};

constexpr std::array<std::size_t, 5> sizes{6, 10, 15, 25, 50};
// A posterior takes a hundred times as long as a fit. These share no factor with the numbers of sizes and kinds.
constexpr std::size_t regressions_per_posterior = 23;
constexpr std::size_t mixtures_per_posterior = 39;

TEST_CASE("every interval of a small random regression holds its estimate") {
    const std::array<lt::any_distribution, 4> laws{lt::weibull{1, 1}, lt::lognormal{0, 1}, lt::loglogistic{1, 1},
                                                   lt::gamma{1, 1}};
    const std::vector<lt::quantity> quantities{lt::life_quantile{0.1}, lt::reliability{0.7}, lt::scale,
                                               lt::parameter{"coefficient:x"}};
    const lt::prior_set defaults;
    const std::size_t cases = support::repeats(260);
    tally found{true};
    for (std::size_t seed = 0; seed < cases; ++seed) {
        CAPTURE(seed);
        engine random{seed};
        const double shape = std::exp(between(-0.7, 1.7, random));
        std::vector<lt::observation> rows;
        std::vector<double> stresses;
        std::vector<std::string> lots;
        while (rows.size() < sizes[seed % sizes.size()]) {
            stresses.push_back(static_cast<double>(rows.size() % 3));
            lots.emplace_back(random() % 2 == 0 ? "a" : "b");
            const lt::weibull life{shape, std::exp((stresses.back() - 1) / 2)};
            rows.push_back(observe(lt::sample(life, random), seed % 4, random));
        }
        std::vector<lt::covariate_column> columns{{lt::covariate::linear("x"), stresses}};
        lt::condition use{-1};
        if (seed % 3 == 0) {
            columns.emplace_back(lt::covariate::factor("lot"), lots);
            use.emplace_back(lots.back());
        }
        found.analyse(laws[random() % laws.size()], lt::covariate_data{rows, columns}.at(use), quantities,
                      seed % regressions_per_posterior == 0 ? &defaults : nullptr);
    }
    CAPTURE(found.given, found.unresolved);
    CHECK(found.given > cases * quantities.size() * 9 / 10);
    CHECK(found.unresolved < found.given / 100);
}

TEST_CASE("every interval of a small random mixture holds its estimate") {
    const std::array<lt::any_distribution, 2> models{lt::mixture{lt::weibull{1, 1}, lt::weibull{1, 1}, 0.5},
                                                     lt::mixture{lt::loglogistic{1, 1}, lt::loglogistic{1, 1}, 0.5}};
    const std::vector<lt::quantity> quantities{lt::life_quantile{0.1}, lt::reliability{0.7}, lt::fraction,
                                               lt::parameter{"shape:1"}, lt::parameter{"scale:2"}};
    const lt::prior_set priors =
        lt::prior_set{}.add(lt::shape = lt::lognormal_prior{0.7, 0.7}).add(lt::scale = lt::lognormal_prior{-0.3, 1.2});
    const std::size_t cases = support::repeats(60);
    tally found{false};
    for (std::size_t seed = 0; seed < cases; ++seed) {
        CAPTURE(seed);
        engine random{seed};
        const lt::mixture life{lt::weibull{std::exp(between(-0.7, 1.7, random)), between(0.1, 1, random)},
                               lt::weibull{4, 1.5}, between(0.1, 0.6, random)};
        std::vector<lt::observation> rows(sizes[seed % sizes.size()]);
        std::generate(rows.begin(), rows.end(), [&] { return observe(lt::sample(life, random), seed % 4, random); });
        found.analyse(models[random() % models.size()], lt::any_scheme{lt::field_data{rows}}, quantities,
                      seed % mixtures_per_posterior == 0 ? &priors : nullptr);
    }
    CAPTURE(found.given, found.unresolved);
    CHECK(found.given > cases * quantities.size() / 2);
    CHECK(found.unresolved < found.given / 5);
}

}  // namespace random_models
