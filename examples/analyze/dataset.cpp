#include "data/dataset.hpp"
#include "data/conditions.hpp"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/schemes/independent.hpp>
#include <lifetest/schemes/right_truncated.hpp>

#include "data/data_file.hpp"
#include "data/life_tests.hpp"
#include "data/records_and_pools.hpp"

namespace analyze {
namespace {

namespace lt = lifetest;

experiment field_rows(const sample& data) {
    if (!data.right_truncation.empty()) {
        const lt::right_truncated listed{data.rows, data.right_truncation};
        return {listed, "right-truncated data on " + counted(listed.units(), "unit") +
                            ", listed only for having failed in time"};
    }
    const lt::field_data field{data.rows};
    const auto is_plain = [](const lt::observation& row) { return row.status == lt::status::failed && row.entry == 0; };
    const bool is_complete = std::all_of(data.rows.begin(), data.rows.end(), is_plain);
    return {field, (is_complete ? "complete sample of " : "field data on ") + counted(field.units(), "unit"),
            is_complete};
}

experiment grouped_rows(const sample& data, std::size_t group_size) {
    const lt::group_minima groups{lt::right_censored{data.rows}, group_size};
    return {groups,
            counted(groups.groups().units(), "group") + " of " + counted(group_size, "unit") +
                ", each run until its first failure or censored",
            false, groups};
}

std::vector<test_plan> plans_of(const scheme_options& chosen, std::size_t samples, double divisor) {
    const std::vector<std::size_t> units = for_each_sample(chosen.units, samples, "--units");
    const std::vector<double> limits = for_each_sample(chosen.time_limits, samples, "--time-limit");
    const std::vector<std::size_t> failures = for_each_sample(chosen.planned_failures, samples, "--planned-failures");
    std::vector<test_plan> plans(samples);
    for (std::size_t i = 0; i < samples; ++i) {
        plans[i] = {units.empty() ? std::nullopt : std::optional{units[i]}, limits.empty() ? 0 : limits[i] / divisor,
                    failures.empty() ? 0 : failures[i]};
    }
    return plans;
}

/// --removals runs through the failures of one sample after another: those seen, or with a time limit those planned.
std::vector<std::vector<std::size_t>> removals_of(const scheme_options& chosen, const std::vector<sample>& samples,
                                                  const std::vector<test_plan>& plans) {
    const std::vector<std::size_t>& all = chosen.removals;
    const bool is_planned = is_timed_progressive(chosen.kind);
    if (is_planned && chosen.planned_failures.empty()) {
        if (samples.size() > 1) {
            refuse("the data hold " + counted(samples.size(), "sample") +
                   ", so --planned-failures must say how many of --removals each has");
        }
        return {all};
    }
    std::vector<std::vector<std::size_t>> removals(samples.size());
    std::size_t failures = 0;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const std::size_t first = failures;
        failures += is_planned ? plans[i].planned_failures : units_by_status(samples[i].rows)[lt::status::failed];
        for (std::size_t j = first; j < std::min(failures, all.size()); ++j) {
            removals[i].push_back(all[j]);
        }
    }
    if (!all.empty() && all.size() != failures) {
        refuse("--removals has " + counted(all.size(), "value") +
               (is_planned ? ", but --planned-failures gives " : ", but the file lists ") +
               counted(failures, "failure"));
    }
    return removals;
}

experiment one_sample(const sample& data, const scheme_options& chosen, const test_plan& plan,
                      const std::vector<std::size_t>& removals) {
    switch (chosen.kind) {
        case scheme_kind::field:
            return chosen.group_size ? grouped_rows(data, *chosen.group_size) : field_rows(data);
        case scheme_kind::progressive:
            return progressive_test(data, plan, removals);
        case scheme_kind::progressive_type1_hybrid:
            return timed_progressive_test<lt::time_limit_rule::type1_hybrid>(data, plan, removals,
                                                                             "progressive Type-I hybrid");
        case scheme_kind::progressive_type2_hybrid:
            return timed_progressive_test<lt::time_limit_rule::type2_hybrid>(data, plan, removals,
                                                                             "progressive Type-II hybrid");
        case scheme_kind::adaptive_progressive:
            return timed_progressive_test<lt::time_limit_rule::adaptive>(data, plan, removals, "adaptive progressive");
        case scheme_kind::records:
            return record_sequence<lt::record_kind::upper>(data, chosen);
        case scheme_kind::lower_records:
            return record_sequence<lt::record_kind::lower>(data, chosen);
        default:
            return stopped_test(chosen.kind, data, plan);
    }
}

experiment independent_samples(const std::vector<experiment>& parts, const std::vector<std::string>& labels) {
    constexpr std::size_t described = 4;
    std::vector<lt::any_scheme> schemes;
    std::string description = counted(parts.size(), "independent sample");
    for (std::size_t i = 0; i < parts.size(); ++i) {
        schemes.push_back(parts[i].scheme);
        if (parts.size() <= described) {
            description += (i == 0 ? ". " : "; ") + labels[i] + ": " + parts[i].description;
        }
    }
    const auto is_complete = [](const experiment& part) { return part.is_complete; };
    return {lt::independent<lt::any_scheme>{schemes}, description, std::all_of(parts.begin(), parts.end(), is_complete),
            std::nullopt, schemes};
}

bool is_pooled(scheme_kind kind) { return kind == scheme_kind::pooled_type2 || kind == scheme_kind::pooled_records; }

experiment under_scheme(const lt::io::data_table& table, const scheme_options& chosen, double divisor) {
    const std::vector<sample> samples = split_samples(table, divisor, chosen.group_size && table.covariates.empty());
    if (is_pooled(chosen.kind)) {
        return pooled_samples(samples, chosen);
    }
    const std::vector<test_plan> plans = plans_of(chosen, samples.size(), divisor);
    const std::vector<std::vector<std::size_t>> removals = removals_of(chosen, samples, plans);
    const auto build = [&](std::size_t i) { return one_sample(samples[i], chosen, plans[i], removals[i]); };
    if (samples.size() == 1) {
        return build(0);
    }
    std::vector<experiment> parts;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        parts.push_back(in_context("sample " + in_quotes(table.sample_labels[i]), [&] { return build(i); }));
    }
    return independent_samples(parts, table.sample_labels);
}

/// `conditions` has one for each sample, or is empty if each row has its own.
lt::covariate_data with_covariates(const lt::io::data_table& table, const options& chosen, const experiment& plain,
                                   const std::vector<lt::condition>& conditions, double divisor) {
    if (conditions.empty()) {
        if (chosen.scheme.kind != scheme_kind::field || chosen.scheme.group_size || !table.right_truncation.empty()) {
            refuse("the covariates take more than " + counted(max_conditions, "different value") +
                   ", but must not under this scheme");
        }
        return {std::move(split_samples(table, divisor, true).front().rows), covariate_columns(table, chosen)};
    }
    std::vector<lt::covariate_sample> samples;
    samples.reserve(conditions.size());
    for (const lt::condition& at : conditions) {
        samples.push_back({at, plain.samples.empty() ? plain.scheme : plain.samples[samples.size()]});
    }
    return {chosen.covariates, std::move(samples)};
}

lt::mode_data with_modes(const lt::io::data_table& table, const experiment& plain, double divisor) {
    std::vector<lt::mode_failure> failures;
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
        const lt::observation& row = table.rows[i];
        if (row.status == lt::status::censored) {
            continue;
        }
        const std::string line = "line " + std::to_string(table.lines[i]) + ": ";
        if (row.status != lt::status::failed) {
            refuse(line +
                   "the row is left- or interval-censored, but failure modes need exact times; leave out --mode-column "
                   "to fit one law to all");
        }
        if (table.mode_indices[i] == lt::io::no_mode) {
            refuse(line + "the failure has no mode; give it one, such as \"unknown\"");
        }
        failures.push_back({row.time / divisor, table.mode_labels[table.mode_indices[i]], row.count});
    }
    return in_context("--mode-column", [&] { return lt::mode_data{plain.scheme, std::move(failures)}; });
}

experiment experiment_of(const lt::io::data_table& table, const options& chosen,
                         const std::vector<lt::condition>& conditions, double divisor) {
    experiment result = under_scheme(table, chosen.scheme, divisor);
    if (!chosen.covariates.empty()) {
        const lt::covariate_data levels = with_covariates(table, chosen, result, conditions, divisor);
        if (conditions.size() > 1) {
            result.description += ", each at one condition";
        }
        result.covariates = in_context("--at", [&] { return levels.at(use_condition(table, chosen)); });
    }
    if (chosen.by_modes()) {
        result.modes = with_modes(table, result, divisor);
    }
    return result;
}

void require_suitable_rows(const lt::io::data_table& table, const options& chosen) {
    const scheme_kind kind = chosen.scheme.kind;
    if (kind != scheme_kind::field) {
        const std::string user = "--scheme " + name_of(kind, scheme_forms);
        require_plain_rows(table, user,
                           !is_pooled(kind) && kind != scheme_kind::records && kind != scheme_kind::lower_records);
        require_listable(table, user);
    }
    if (chosen.scheme.group_size) {
        require_plain_rows(table, "--group-size", true);
    }
    require_allowed_values(table, chosen);
}

}  // namespace

dataset load_dataset(const options& chosen) {
    lt::io::data_table table = read_data_file(chosen);
    require_suitable_rows(table, chosen);
    const std::vector<lt::condition> conditions =
        chosen.covariates.empty() ? std::vector<lt::condition>{} : split_by_condition(table);
    // The original comes first, so that a refusal quotes times as the file has them.
    const auto original = std::make_shared<const experiment>(experiment_of(table, chosen, conditions, 1));
    const auto divided =
        chosen.divisor == 1
            ? original
            : std::make_shared<const experiment>(experiment_of(table, chosen, conditions, chosen.divisor));
    return {std::move(table), original, divided};
}

}  // namespace analyze
