#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <lifetest/estimation/chi_square_bounds.hpp>

#include "plot_material.hpp"
#include "priors.hpp"

// The figures that open every report: the Weibull shape and the B10 life.
namespace analyze {

inline constexpr double b10_share = 0.1;

/// From the posterior, or else by maximum likelihood.
inline answer answer_in(const figure_row& posterior, const figure_row& ml = {}) {
    if (const figure median = figure_named(posterior.values, "median");
        !std::holds_alternative<std::monostate>(median)) {
        const figure error = figure_named(posterior.errors, "median");
        return {method::posterior,
                median,
                figure_named(posterior.values, "equal_tailed"),
                {},
                is_finite(error) ? std::get<double>(error) : 0};
    }
    return {method::likelihood, figure_named(ml.values, "estimate"), figure_named(ml.values, "interval")};
}

/// For a quantity that was asked for. Where no unit failed, it may have only a chi-square bound.
inline answer answer_for(const results& found, const std::string& key) {
    if (const ranked_distribution* const best = best_candidate(found)) {
        return {method::likelihood, figure_named(best->quantities, key)};
    }
    const answer result = answer_in(row_named(found.posterior, key), row_named(found.ml, key));
    for (const supplement& more : found.supplements) {
        if (!is_finite(result.value) && more.path.front() == "chi_square") {
            const std::string side = key.starts_with("hazard") ? "upper_bound" : "lower_bound";
            return {method::chi_square, {}, {}, figure_named(row_named(more.rows, key).values, side)};
        }
    }
    return result;
}

/// `posterior` and `ml` are the rows of the model that `chosen` describes.
inline void add_shapes(results& found, const std::string& owner, const std::vector<figure_row>& posterior,
                       const std::vector<figure_row>& ml, const options& chosen, const experiment& data) {
    if (chosen.distribution == distribution_kind::weibull ||
        chosen.distribution == distribution_kind::three_parameter_weibull) {
        for (const std::string& part :
             chosen.mixture ? std::vector<std::string>{"1", "2"} : std::vector<std::string>{""}) {
            const std::string key = part.empty() ? "shape" : "shape:" + part;
            answer shape = answer_in(row_named(posterior, key), row_named(ml, key));
            for (const prior_request& prior : part.empty() ? chosen.priors : for_mode(chosen, part).priors) {
                if (prior.parameter == "shape" && prior.kind == prior_kind::known) {
                    shape = {method::assumption, prior.values[0], lifetest::interval{prior.values[0], prior.values[0]}};
                }
            }
            found.shapes.push_back({part.empty() ? owner : "population " + part, shape});
        }
    } else if (!chosen.mixture) {
        const auto shape = if_possible([&] {
            const ml_fit fitted = fit_to(make_model(distribution_kind::weibull, chosen).family, data);
            return answer{method::likelihood, fitted.estimate(lifetest::shape),
                          fitted.confidence_interval(lifetest::shape, chosen.level)};
        });
        found.shapes.push_back({owner, shape.value_or(answer{}), true});
    }
}

/// By the first method that gives a lower bound. Each figure is in the unit of the file.
inline answer b10_life(const plot_material& material, const options& chosen, const experiment& data) {
    const lifetest::life_quantile b10{b10_share};
    const auto scaled = [&chosen](const auto& compute) -> figure {
        try {
            return compute() * chosen.divisor;
        } catch (const lifetest::infinite_value&) {
            return infinite{};
        }
    };
    std::optional<answer> found;
    if (material.posterior) {
        found = if_possible([&] {
            const law life = material.posterior->marginal(b10);
            const auto median = [](const law& x) { return lifetest::median(x); };
            answer result{method::posterior, scaled([&] { return median(life); }), {}, scaled([&] {
                              return lifetest::at_least(life, chosen.level).lower;
                          })};
            if (is_finite(result.value) && lifetest::has_stated_error(life)) {
                result.error = lifetest::numerical_error(life, median) * chosen.divisor;
            }
            return result;
        });
    }
    if (!found && material.fitted) {
        found = if_possible([&] {
            const auto bound =
                if_possible([&] { return material.fitted->lower_bound(b10, chosen.level) * chosen.divisor; });
            return answer{method::likelihood,
                          scaled([&] { return material.fitted->estimate(b10); }),
                          {},
                          bound ? figure{*bound} : figure{}};
        });
    }
    if (!found && material.life && !data.covariates && !data.modes) {
        found = if_possible([&] {
            const auto bounds =
                lifetest::chi_square_bounds(material.life->family, data.scheme, known_parameters(chosen));
            return answer{method::chi_square, {}, {}, bounds.limits(b10).lower_bound(chosen.level) * chosen.divisor};
        });
    }
    return found.value_or(answer{});
}

}  // namespace analyze
