#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <lifetest/core/interval.hpp>

#include "../data/dataset.hpp"

// What an analysis found, in the unit of the file. The JSON, the text and the page are all made from it.
namespace analyze {

struct infinite {};

/// Empty if it does not exist or could not be computed.
using figure = std::variant<std::monostate, double, std::size_t, lifetest::interval, infinite>;

inline bool is_finite(const figure& value) {
    return !std::holds_alternative<std::monostate>(value) && !std::holds_alternative<infinite>(value);
}

struct named_figure {
    std::string key;
    figure value;
};

using figures = std::vector<named_figure>;

/// Empty if the key is not among them.
inline figure figure_named(const figures& values, const std::string& key) {
    const auto found = std::find_if(values.begin(), values.end(), [&key](const auto& one) { return one.key == key; });
    return found != values.end() ? found->value : figure{};
}

/// The figures of one quantity, prediction or candidate distribution.
struct figure_row {
    std::string key;
    figures values{};
    std::optional<std::vector<figures>> probabilities{};  ///< only a count has them; empty if they do not exist
    figures errors{};  ///< of the values, under their keys; empty where they are right to 8 digits
};

/// Without figures if the key is not among them.
inline figure_row row_named(const std::vector<figure_row>& rows, const std::string& key) {
    const auto found = std::find_if(rows.begin(), rows.end(), [&key](const auto& one) { return one.key == key; });
    return found != rows.end() ? *found : figure_row{key};
}

/// More figures for some rows. The JSON adds them to what stands at the path, and the text gives them a table of their
/// own, unless they have no title. A row with no key adds its figures at the path itself.
struct supplement {
    std::vector<std::string> path;
    std::string title;
    std::vector<figure_row> rows{};
};

struct mode_results {
    std::string label;
    figures criteria{};
    std::vector<figure_row> ml{};
    std::vector<figure_row> posterior{};
    figure_row probability{};  ///< that a unit fails by this mode: by maximum likelihood, and the posterior mean
};

struct ranked_distribution {
    distribution_kind kind{};
    bool is_comparable = true;
    figures criteria{};
    figures parameters{};
    figures quantities{};
    figures goodness_of_fit{};
};

struct left_out_distribution {
    distribution_kind kind{};
    std::string reason;
};

struct distribution_ranking {
    std::string criterion;
    std::vector<ranked_distribution> candidates{};  ///< best first, and those that are not comparable after the others
    std::vector<left_out_distribution> left_out{};
};

struct note {
    std::string text;
    std::string row{};      ///< the label of the quantity or prediction that it is about, if any
    std::string pattern{};  ///< the text without that row's names: equal for rows that share a reason
    bool is_infinite_moment = false;
};

enum class method { posterior, likelihood, chi_square, assumption };

/// The one figure of a quantity or prediction that the summary states. Any part may be empty.
struct answer {
    method source{};
    figure value{};
    figure range{};
    figure bound{};  ///< one-sided, on the cautious side
    double error = 0;
};

struct weibull_shape {
    std::string owner;  ///< a mode or a population, if there are several
    answer shape;
    bool is_of_other_law = false;  ///< the model is no Weibull, so one was fitted for this alone
};

/// A part that was not asked for, or does not apply, is empty.
struct results {
    std::vector<std::string> warnings;
    std::vector<weibull_shape> shapes;
    answer b10_life;
    std::string model;
    std::vector<std::string> prior;
    lifetest::condition use;
    figures criteria;
    std::vector<figure_row> ml;
    std::vector<figure_row> posterior;
    std::vector<figure_row> predictions;
    figures criteria_errors;
    std::vector<mode_results> modes;
    figures common_shape;
    figures spacings;
    std::optional<distribution_ranking> ranking;
    figures rank_regression;
    figures kolmogorov_smirnov;
    figures goodness_of_fit;
    figures average_life;
    figures average_life_posterior;
    std::vector<figures> product_limit;
    std::vector<figures> turnbull;
    std::vector<supplement> supplements;
    std::vector<note> notes;
};

/// The first in the ranking, if there is one.
inline const ranked_distribution* best_candidate(const results& found) {
    const bool exists =
        found.ranking && !found.ranking->candidates.empty() && found.ranking->candidates.front().is_comparable;
    return exists ? &found.ranking->candidates.front() : nullptr;
}

}  // namespace analyze
