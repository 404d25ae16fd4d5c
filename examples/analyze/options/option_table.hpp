#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "file_options.hpp"

// Every option: its name, its help and what its value sets.
namespace analyze {

struct option_group {
    std::string title;
    std::vector<option_entry> entries;
};

/// A request typed twice would give two equal keys.
template <std::movable Request>
void add_once(std::vector<Request>& requests, Request request) {
    if (std::none_of(requests.begin(), requests.end(), [&](const Request& old) { return old.text == request.text; })) {
        requests.push_back(std::move(request));
    }
}

inline std::vector<option_entry> model_entries() {
    return {
        {"--dist", "NAME",
         usage_of(distribution_forms) + " (ranks those up to gamma that the data allow). The default is weibull",
         [](options& o, std::string_view v) {
             o.distribution = find_form(v, distribution_forms).kind;
             o.is_default_distribution = false;
         }},
        {"--more-laws", "", "Every law of up to two parameters joins --dist all, and the check for a better law",
         [](options& o, std::string_view /*v*/) { o.more_laws = true; }},
        {"--bounds", "A,B", "The range of a kies life; by default 0,1 after any division",
         [](options& o, std::string_view v) {
             const std::vector<double> ends = parse_tuple(v, "A,B", parse_number);
             if (ends[0] >= ends[1]) {
                 refuse("A must be below B");
             }
             o.bounds = {ends[0], ends[1]};
         }},
        {"--age", "T", "The times are the residual lives of units that had reached age T",
         [](options& o, std::string_view v) { o.age = parse_time(v); }},
        {"--divide-by", "K", "Fit to the times divided by K. Times in options and results keep the file's unit",
         [](options& o, std::string_view v) { o.divisor = parse_positive(v); }},
        {"--prior", "PARAMETER=PRIOR...",
         usage_of(prior_forms) + " (the last two without PARAMETER=). The default is non-informative",
         [](options& o, std::string_view v) { o.priors.push_back(parse_prior(v)); }},
    };
}

inline void add_covariate(options& chosen, std::string_view text) {
    const lifetest::covariate added = parse_covariate(text);
    chosen.covariates.push_back(added);
    chosen.reading.covariates.push_back({added.name, added.kind == lifetest::covariate_kind::factor});
}

/// The covariates are known by now, since the options are applied in the order of the table.
inline void add_use_value(options& chosen, std::string_view text) {
    std::vector<std::string> names;
    for (const lifetest::covariate& each : chosen.covariates) {
        if (text.starts_with(each.name + '=')) {
            if (!chosen.use.emplace(each.name, text.substr(each.name.size() + 1)).second) {
                refuse("the covariate has a value already");
            }
            return;
        }
        names.push_back(each.name);
    }
    refuse("the form is COLUMN=VALUE, for a column that --covariate names" +
           (names.empty() ? "" : ": " + joined(names)));
}

inline std::vector<option_entry> population_entries() {
    return {
        {"--covariate", "COLUMN:FORM...",
         "Log life moves with this column: " + usage_of(covariate_forms) +
             " (log is the inverse power law; arrhenius takes degrees Celsius)",
         add_covariate},
        {"--at", "COLUMN=VALUE...", "The use condition, at which parameters, quantities and new units are given",
         add_use_value},
        {"--defective", "", "Only a fraction of the units can fail",
         [](options& o, std::string_view) { o.defective = true; }},
        {"--mixture", "2", "There are two populations, each with the law",
         [](options& o, std::string_view v) {
             if (parse_count(v) != 2) {
                 refuse("the number of populations must be 2");
             }
             o.mixture = true;
         }},
    };
}

inline std::vector<option_entry> scheme_entries() {
    return {
        {"--scheme", "NAME",
         usage_of(scheme_forms) + ". The default is field, the rows as their status says, or type2 with --units",
         [](options& o, std::string_view v) { o.scheme.kind = find_form(v, scheme_forms).kind; }},
        {"--units", "N[,M]", "The units put on test: one number, or one for each sample",
         [](options& o, std::string_view v) { o.scheme.units = parse_list(v, parse_count); }},
        {"--time-limit", "T[,U]", "The time limit of a Type-I, hybrid or adaptive test",
         [](options& o, std::string_view v) { o.scheme.time_limits = parse_list(v, parse_positive); }},
        {"--planned-failures", "R[,S]", "The planned number of failures of a hybrid test",
         [](options& o, std::string_view v) { o.scheme.planned_failures = parse_list(v, parse_count); }},
        {"--removals", "R1,R2,..,Rn",
         "The units taken off a progressive test at each failure; with a time limit, as planned",
         [](options& o, std::string_view v) { o.scheme.removals = parse_list(v, parse_count_or_zero); }},
        {"--sizes", "R,S", "How many values each pooled sample gave, if the file has no labels",
         [](options& o, std::string_view v) { o.scheme.sizes = parse_tuple(v, "R,S", parse_count); }},
        {"--from-series", "", "The file is a whole series: take its records",
         [](options& o, std::string_view) { o.scheme.from_series = true; }},
        {"--k-records", "K", "The records, seen and predicted, are those of the K-th best value",
         [](options& o, std::string_view v) { o.scheme.record_order = parse_count(v); }},
        {"--group-size", "M", "Each row is a group of M units, run until its first failure",
         [](options& o, std::string_view v) { o.scheme.group_size = parse_count(v); }},
    };
}

inline std::vector<option_entry> figure_entries() {
    return {
        {"--reliability", "T...", "The probability of outliving T",
         [](options& o, std::string_view v) {
             add_once(o.quantities, {"reliability:" + std::string{v}, quantity_kind::reliability, parse_time(v)});
         }},
        {"--hazard", "T...", "The hazard at T",
         [](options& o, std::string_view v) {
             add_once(o.quantities, {"hazard:" + std::string{v}, quantity_kind::hazard, parse_time(v)});
         }},
        {"--quantile", "P...", "The time by which a share P has failed: 0.1 is the B10 life",
         [](options& o, std::string_view v) {
             add_once(o.quantities, {"quantile:" + std::string{v}, quantity_kind::quantile, parse_probability(v)});
         }},
        {"--mean-life", "", "The mean time to failure",
         [](options& o, std::string_view) {
             add_once(o.quantities, {"mean-life", quantity_kind::mean_life});
         }},
        {"--predict", "TARGET...",
         "remaining (all), " + usage_of(target_forms) +
             ". Q may be all. After remaining, removed and next-record, @LABEL picks a sample",
         [](options& o, std::string_view v) { add_once(o.targets, parse_target(v)); }},
        {"--loss", "LOSS...", usage_of(loss_forms) + ". The default is squared",
         [](options& o, std::string_view v) { add_once(o.losses, parse_loss(v)); }},
        {"--level", "P", "The level of every interval and bound; by default 0.95",
         [](options& o, std::string_view v) { o.level = parse_probability(v); }},
        {"--one-sided", "", "Add one-sided bounds; with an assumed shape, also chi-square ones",
         [](options& o, std::string_view) { o.one_sided = true; }},
        {"--variance", "", "Add posterior and predictive variances",
         [](options& o, std::string_view) { o.variance = true; }},
        {"--risk", "", "Add the posterior risk of the estimate under each loss",
         [](options& o, std::string_view) { o.risk = true; }},
        {"--average-life", "A", "Predict the mean life of one more unit from each group that reaches A",
         [](options& o, std::string_view v) { o.average_life.threshold = parse_time(v); }},
        {"--censoring-rate", "C", "The groups' censoring times are exponential with rate C",
         [](options& o, std::string_view v) { o.average_life.censoring_rate = parse_positive(v); }},
        {"--censoring-weibull", "K,S,L", "They are Weibull with shape K, scale S and location L",
         [](options& o, std::string_view v) {
             o.average_life.censoring_weibull = parse_tuple(v, "SHAPE,SCALE,LOCATION", parse_number);
         }},
    };
}

inline std::vector<option_entry> classical_entries() {
    return {
        {"--wald", "", "Add Wald intervals and the covariance matrix",
         [](options& o, std::string_view) { o.wald = true; }},
        {"--bootstrap", "", "Add percentile and bootstrap-t intervals, simulated under the test's own scheme",
         [](options& o, std::string_view) { o.bootstrap = true; }},
        {"--rank-regression", "DIRECTION", "Add the estimates by median-rank regression: " + usage_of(direction_forms),
         [](options& o, std::string_view v) { o.rank_regression = find_form(v, direction_forms).kind; }},
        {"--spacings", "", "Add the estimates by maximum product of spacings",
         [](options& o, std::string_view) { o.spacings = true; }},
        {"--classical-predictors", "", "Add to each prediction those that need no prior",
         [](options& o, std::string_view) { o.classical_predictors = true; }},
        {"--demonstrate", "T,R",
         "With no file: plan a test that shows the reliability R at T. It gives the units for a --time-limit, or the "
         "duration for --units",
         [](options& o, std::string_view v) {
             o.demonstration.goal = parse_tuple(v, "TIME,RELIABILITY", parse_positive);
             parse_probability(v.substr(v.find(',') + 1));
         }},
        {"--allowed-failures", "R", "Also plan the tests that are passed with up to R failures",
         [](options& o, std::string_view v) { o.demonstration.failures = parse_whole(v, 0, max_allowed_failures); }},
    };
}

inline std::vector<option_entry> check_entries() {
    return {
        {"--product-limit", "", "List the Kaplan-Meier estimate with its bounds, or for inspection data Turnbull's",
         [](options& o, std::string_view) { o.product_limit = true; }},
        {"--goodness-of-fit", "", "Test the fit by parametric bootstrap",
         [](options& o, std::string_view) { o.goodness_of_fit = true; }},
        {"--replications", "N", "The bootstrap's samples; by default 999",
         [](options& o, std::string_view v) { o.replications = parse_whole(v, 1, max_replications); }},
        {"--seed", "N", "The seed of the bootstrap and of --draws; by default 1",
         [](options& o, std::string_view v) { o.seed = parse_whole(v, 0, std::numeric_limits<std::uint64_t>::max()); }},
    };
}

inline std::vector<option_entry> output_entries() {
    return {
        {"--json", "", "Print JSON instead of text", [](options& o, std::string_view) { o.json = true; }},
        {"--report", "FILE.html", "Also write one self-contained page with plots",
         [](options& o, std::string_view v) { o.report = v; }},
        {"--curves", "FILE.csv", "Also write the numbers behind the page's plots",
         [](options& o, std::string_view v) { o.curves = v; }},
        {"--draws", "FILE.csv", "Also write draws of the parameters from the posterior",
         [](options& o, std::string_view v) { o.draws = v; }},
        {"--draw-count", "N", "How many; by default 10000",
         [](options& o, std::string_view v) { o.draw_count = parse_whole(v, 1, max_draw_count); }},
        {"--threads", "N", "For a posterior of more than two unknowns; by default 1, and 0 for one on each core",
         [](options& o, std::string_view v) { o.threads = parse_whole(v, 0, max_threads); }},
    };
}

inline std::vector<option_group> option_groups() {
    return {{"Model", model_entries()},
            {"Stresses and populations", population_entries()},
            {"How the data were collected", scheme_entries()},
            {"Figures", figure_entries()},
            {"Classical methods", classical_entries()},
            {"Checks", check_entries()},
            {"Output", output_entries()},
            {"Columns of the file", column_entries()},
            {"Reading the file", file_entries()}};
}

inline std::vector<option_entry> all_options() {
    std::vector<option_entry> entries;
    for (const option_group& group : option_groups()) {
        entries.insert(entries.end(), group.entries.begin(), group.entries.end());
    }
    return entries;
}

inline void apply_option(const option_entry& entry, options& chosen, std::string_view value) {
    in_context(entry.name + ' ' + in_quotes(value), [&] { entry.apply(chosen, value); });
}

}  // namespace analyze
