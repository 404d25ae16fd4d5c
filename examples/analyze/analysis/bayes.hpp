#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <lifetest/estimation/intervals.hpp>
#include <lifetest/estimation/numerical_error.hpp>
#include <lifetest/estimation/posterior_risk.hpp>

#include "fitting.hpp"
#include "notebook.hpp"

// The figures of a marginal or a predictive law. Each is present, though empty, if there is no law.
namespace analyze {

using law = lifetest::posterior_law;

inline constexpr std::size_t max_listed_counts = 200;

using any_loss = std::variant<lifetest::squared_error, lifetest::absolute_error, lifetest::linex,
                              lifetest::general_entropy, lifetest::precautionary, lifetest::weighted_squared_error>;

/// A loss for a law in divided units, and the factor that takes its value back to those of the file.
struct divided_loss {
    any_loss loss;
    double unit = 1;
};

/// LINEX alone changes: its v is per unit of the file.
inline divided_loss divided(const loss_request& loss, double unit) {
    switch (loss.kind) {
        case loss_kind::squared:
            return {lifetest::squared_error{}, unit * unit};
        case loss_kind::absolute:
            return {lifetest::absolute_error{}, unit};
        case loss_kind::linex:
            return {lifetest::linex{loss.value * unit}};
        case loss_kind::entropy:
            return {lifetest::general_entropy{loss.value}};
        case loss_kind::precautionary:
            return {lifetest::precautionary{}, unit};
        default:
            return {lifetest::weighted_squared_error{loss.value}, std::pow(unit, 2 - loss.value)};
    }
}

inline figure_row summary_of(const std::optional<law>& unknown, const std::string& row, double unit,
                             const options& chosen, const notebook& all_notes) {
    const notebook notes = all_notes.about(row, unknown ? unknown->name() : "");
    figure_row result{row};
    const auto add = [&](const std::string& key, double scale, const auto& compute) {
        result.values.push_back({key, notes.figure_of(unknown, key, scale, compute)});
        if (unknown && lifetest::has_stated_error(*unknown)) {
            const auto error = [&](const law& x) { return lifetest::numerical_error(x, compute); };
            result.errors.push_back({key, is_finite(result.values.back().value)
                                              ? notes.by("numerical error of the").figure_of(unknown, key, scale, error)
                                              : figure{}});
        }
    };
    add("median", unit, [](const law& x) { return lifetest::median(x); });
    add("equal_tailed", unit, [&](const law& x) { return lifetest::equal_tailed(x, chosen.level); });
    add("hpd", unit, [&](const law& x) { return lifetest::hpd(x, chosen.level); });
    if (chosen.one_sided) {
        add("lower_bound", unit, [&](const law& x) { return lifetest::at_least(x, chosen.level).lower; });
        add("upper_bound", unit, [&](const law& x) { return lifetest::at_most(x, chosen.level).upper; });
    }
    for (const loss_request& request : chosen.losses) {
        const divided_loss own = divided(request, unit);
        add(request.text, unit, [&](const law& x) {
            return std::visit([&x](const auto& loss) { return lifetest::bayes_estimate(x, loss); }, own.loss);
        });
        if (chosen.risk) {
            add("risk:" + request.text, own.unit, [&](const law& x) {
                return std::visit([&x](const auto& loss) { return lifetest::posterior_risk(x, loss); }, own.loss);
            });
        }
    }
    if (chosen.variance) {
        add("variance", unit * unit, [](const law& x) { return lifetest::variance(x); });
    }
    return result;
}

/// The counts that hold all but a thousandth of the probability on each side, evenly thinned if they are many.
inline std::vector<figures> probabilities_of(const law& count) {
    const auto first = static_cast<std::size_t>(lifetest::quantile(count, 0.001));
    const auto last = static_cast<std::size_t>(lifetest::quantile(count, 0.999));
    const std::size_t step = (last - first) / max_listed_counts + 1;
    std::vector<figures> rows;
    for (std::size_t failures = first; failures <= last; failures += step) {
        const auto x = static_cast<double>(failures);
        rows.push_back(
            {{"failures", failures}, {"probability", lifetest::pdf(count, x)}, {"at_most", lifetest::cdf(count, x)}});
    }
    return rows;
}

}  // namespace analyze
