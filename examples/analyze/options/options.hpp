#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/core/interval.hpp>
#include <lifetest/io/read_options.hpp>

#include "requests.hpp"

namespace analyze {

inline constexpr std::size_t max_repeats = 1'000;
inline constexpr std::size_t max_losses = 20;
inline constexpr std::size_t max_predictions = 1'000;
inline constexpr std::size_t max_allowed_failures = 100;
inline constexpr std::size_t max_replications = 1'000'000;
inline constexpr std::size_t max_threads = 4096;
inline constexpr std::size_t max_draw_count = 1'000'000;  // a spreadsheet opens no more rows

/// How the data were collected. The first three lists hold one value for all samples, or one for each.
struct scheme_options {
    scheme_kind kind = scheme_kind::field;
    std::vector<std::size_t> units;
    std::vector<double> time_limits;
    std::vector<std::size_t> planned_failures;
    std::vector<std::size_t> removals;
    std::vector<std::size_t> sizes;
    std::optional<std::size_t> group_size;
    std::size_t record_order = 1;
    bool from_series = false;
};

struct average_life_options {
    std::optional<double> threshold;
    std::optional<double> censoring_rate;
    std::vector<double> censoring_weibull;  ///< shape, scale and location, or nothing
};

struct demonstration_options {
    std::vector<double> goal;  ///< the time and the reliability, or nothing
    std::size_t failures = 0;
};

/// The command line. Every time in it is in the unit of the file.
struct options {
    std::string file;
    lifetest::io::read_options reading;
    std::optional<std::string> sheet;
    double divisor = 1;
    scheme_options scheme;

    distribution_kind distribution = distribution_kind::weibull;
    bool is_default_distribution = true;
    bool more_laws = false;
    std::optional<lifetest::interval> bounds;
    std::optional<double> age;
    std::vector<prior_request> priors;
    std::vector<lifetest::covariate> covariates;
    std::map<std::string, std::string> use;  ///< the value typed for each covariate
    bool defective = false;
    bool mixture = false;

    std::vector<quantity_request> quantities;
    std::vector<target_request> targets;
    std::vector<loss_request> losses;
    double level = 0.95;
    bool one_sided = false;
    bool variance = false;
    bool risk = false;
    bool spacings = false;
    bool wald = false;
    bool bootstrap = false;
    bool classical_predictors = false;
    std::optional<direction_kind> rank_regression;
    demonstration_options demonstration;
    average_life_options average_life;

    bool product_limit = false;
    bool goodness_of_fit = false;
    std::size_t replications = 999;
    std::uint64_t seed = 1;
    std::size_t threads = 1;

    bool json = false;
    std::optional<std::string> report;
    std::optional<std::string> curves;
    std::optional<std::string> draws;
    std::size_t draw_count = 10'000;

    [[nodiscard]] bool wants_plots() const { return report || curves; }

    /// A column of modes that the reader finds by itself only helps it to tell the failures.
    [[nodiscard]] bool by_modes() const {
        return !reading.mode_column.empty() && !equal_in_any_case(reading.mode_column, "none");
    }
};

/// Nothing if the command line only asked for help or the version, which has then been printed.
std::optional<options> parse_command_line(const std::vector<std::string>& arguments);

}  // namespace analyze
