// Small random samples, where likelihoods are at their worst. Each figure is either right in its place or refused for
// one of the reasons listed here; any other exception fails the test.

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <functional>
#include <random>
#include <string>
#include <string_view>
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

bool says(std::string_view reason, std::string_view words) { return reason.find(words) != std::string_view::npos; }

/// The units of a regression, against which the reason for a refusal is checked.
struct regression_sample {
    std::vector<lt::observation> rows;
    std::vector<double> stresses;
    std::vector<std::string> lots;  ///< empty if the lot is no covariate

    /// Whether the reason is of a known kind, and true of these units.
    [[nodiscard]] bool bears_out(std::string_view reason) const {
        if (says(reason, "has no estimate: no unit failed at ")) {
            return none_failed_where(reason);
        }
        if (says(reason, "no finite maximum") && says(reason, "one time at each condition agrees with every")) {
            return one_time_fits_each_condition();
        }
        const auto dated = std::count_if(rows.begin(), rows.end(), [](const lt::observation& row) {
            return row.status != lt::status::censored && row.time > 0;
        });
        return says(reason, "the posterior does not exist") && dated <= (lots.empty() ? 2 : 3) &&
               says(reason, "since " + std::to_string(dated) + " failure") && says(reason, "too few");
    }

private:
    /// The reason names a stress, a lot or both.
    [[nodiscard]] bool none_failed_where(std::string_view reason) const {
        std::size_t named = 0;
        for (std::size_t i = 0; i < rows.size(); ++i) {
            const std::string stress = "x = " + std::to_string(std::lround(stresses[i]));
            const bool has_stress = !says(reason, "x = ") || says(reason, stress);
            const bool has_lot = !says(reason, "lot = ") || (!lots.empty() && says(reason, "lot = " + lots[i]));
            if (has_stress && has_lot) {
                if (rows[i].status != lt::status::censored) {
                    return false;
                }
                ++named;
            }
        }
        return named > 0;
    }

    /// No unit is known to have outlived another at the same condition.
    [[nodiscard]] bool one_time_fits_each_condition() const {
        for (std::size_t i = 0; i < rows.size(); ++i) {
            if (rows[i].status == lt::status::censored) {
                continue;
            }
            const double failed_by = rows[i].status == lt::status::interval ? rows[i].time_upper : rows[i].time;
            for (std::size_t j = 0; j < rows.size(); ++j) {
                if (stresses[j] == stresses[i] && (lots.empty() || lots[j] == lots[i]) && rows[j].time > failed_by) {
                    return false;
                }
            }
        }
        return true;
    }
};

struct tally {
    bool has_one_maximum;  ///< if not, the way down from one may lead up another, and leave an end open
    std::function<bool(std::string_view)> is_valid_reason;
    std::size_t given = 0;
    std::size_t refused = 0;     ///< said not to exist
    std::size_t unresolved = 0;  ///< refused though it may exist

    template <std::invocable Check>
    void attempt(const Check& check) {
        try {
            check();
        } catch (const lt::does_not_exist& reason) {
            INFO(reason.what());
            CHECK(is_valid_reason(reason.what()));
            ++refused;
        } catch (const lt::not_converged& reason) {
            CHECK_THAT(reason.what(), support::mentions("could not be followed to an end of the interval"));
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

// Each limit below is the count that all these seeds give. It does not hold for a longer run.
constexpr std::size_t seeded_regressions = 260;
constexpr std::size_t seeded_mixtures = 60;
/// A regression's likelihood has one maximum, from which each interval's ends are reached.
constexpr std::size_t most_unresolved_in_regressions = 0;
/// On the way to an interval's end, one population of a mixture can narrow to a spike, where the search stops.
/// Which ones do turns on rounding: 8 of the 200 with fused multiply-adds, and 10, partly others, without.
constexpr std::size_t most_unresolved_in_mixtures = 12;
/// Only a search can show that a mixture has no regular maximum, so this refusal is counted instead of checked.
constexpr std::size_t most_mixtures_without_maximum = 22;

TEST_CASE("every interval of a small random regression holds its estimate") {
    const std::array<lt::any_distribution, 4> laws{lt::weibull{1, 1}, lt::lognormal{0, 1}, lt::loglogistic{1, 1},
                                                   lt::gamma{1, 1}};
    const std::vector<lt::quantity> quantities{lt::life_quantile{0.1}, lt::reliability{0.7}, lt::scale,
                                               lt::parameter{"coefficient:x"}};
    const lt::prior_set defaults;
    const std::size_t cases = support::repeats(seeded_regressions);
    regression_sample sample;
    tally found{true, [&sample](std::string_view reason) { return sample.bears_out(reason); }};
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
        sample = {rows, stresses, {}};
        if (seed % 3 == 0) {
            columns.emplace_back(lt::covariate::factor("lot"), lots);
            use.emplace_back(lots.back());
            sample.lots = lots;
        }
        found.analyse(laws[random() % laws.size()], lt::covariate_data{rows, columns}.at(use), quantities,
                      seed % regressions_per_posterior == 0 ? &defaults : nullptr);
    }
    CAPTURE(found.given, found.refused, found.unresolved);
    CHECK(found.given > cases * quantities.size() * 9 / 10);
    if (cases <= seeded_regressions) {
        CHECK(found.unresolved <= most_unresolved_in_regressions);
    }
}

TEST_CASE("every interval of a small random mixture holds its estimate") {
    const std::array<lt::any_distribution, 2> models{lt::mixture{lt::weibull{1, 1}, lt::weibull{1, 1}, 0.5},
                                                     lt::mixture{lt::loglogistic{1, 1}, lt::loglogistic{1, 1}, 0.5}};
    const std::vector<lt::quantity> quantities{lt::life_quantile{0.1}, lt::reliability{0.7}, lt::fraction,
                                               lt::parameter{"shape:1"}, lt::parameter{"scale:2"}};
    const lt::prior_set priors =
        lt::prior_set{}.add(lt::shape = lt::lognormal_prior{0.7, 0.7}).add(lt::scale = lt::lognormal_prior{-0.3, 1.2});
    const std::size_t cases = support::repeats(seeded_mixtures);
    // The priors are proper, so only a fit may be refused.
    tally found{false, [](std::string_view reason) { return says(reason, "the mixture has no regular maximum"); }};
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
    CAPTURE(found.given, found.refused, found.unresolved);
    CHECK(found.given > cases * quantities.size() / 2);
    if (cases <= seeded_mixtures) {
        CHECK(found.unresolved <= most_unresolved_in_mixtures);
        CHECK(found.refused <= most_mixtures_without_maximum);
    }
}

}  // namespace random_models
