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

/// Empty if it does not exist or could not be computed.
using figure = std::variant<std::monostate, double, std::size_t, lifetest::interval>;

struct named_figure {
    std::string key;
    figure value;
};

using figures = std::vector<named_figure>;

/// The key must be among them.
inline const figure& figure_named(const figures& values, const std::string& key) {
    return std::find_if(values.begin(), values.end(), [&key](const auto& one) { return one.key == key; })->value;
}

/// The figures of one quantity, prediction or candidate distribution.
struct figure_row {
    std::string key;
    figures values{};
    std::optional<std::vector<figures>> probabilities{};  ///< only a count has them; empty if they do not exist
    figures errors{};  ///< of the values, under their keys; empty where they are right to 8 digits
};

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
    figure_row probability{};  ///< that it comes first: by maximum likelihood, and the posterior mean
};

struct ranked_distribution {
    std::string name;
    figures criteria;
    figures parameters{};
    figures quantities{};
    figures goodness_of_fit{};
};

struct left_out_distribution {
    std::string name;
    std::string reason;
};

struct distribution_ranking {
    std::string criterion;
    std::vector<ranked_distribution> candidates{};
    std::vector<left_out_distribution> left_out{};
};

struct note {
    std::string text;
    std::string row{};      ///< the key of the quantity or prediction that it is about, if any
    std::string pattern{};  ///< the text without that row's names: equal for rows that share a reason
};

/// A part that was not asked for, or does not apply, is empty.
struct results {
    std::vector<std::string> warnings;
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

}  // namespace analyze
