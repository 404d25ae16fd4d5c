#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/schemes/pooled.hpp>
#include <lifetest/schemes/records.hpp>

#include "dataset.hpp"
#include "sample.hpp"

namespace analyze {

template <lifetest::record_kind Kind>
experiment record_sequence(const sample& data, const scheme_options& chosen) {
    constexpr bool upper = Kind == lifetest::record_kind::upper;
    const std::size_t k = chosen.record_order;
    const std::string noun = (upper ? "upper " : "lower ") + (k > 1 ? std::to_string(k) + '-' : "") + "record";
    const std::vector<double> values = data.failures();
    if (chosen.from_series) {
        const auto records = lifetest::basic_k_records<Kind>::from_series(values, k);
        return {records, counted(records.values().size(), noun) + " of a series of " + counted(values.size(), "value")};
    }
    for (std::size_t i = 1; i < data.rows.size(); ++i) {
        const double time = data.rows[i].time;
        const double before = data.rows[i - 1].time;
        if (upper ? time < before : time > before) {
            data.refuse_row(i, exact_text(time) + (upper ? " is below" : " is above") + " the " + noun +
                                   " before it, " + exact_text(before) +
                                   "; if the file is a whole series, add --from-series");
        }
    }
    return {lifetest::basic_k_records<Kind>{values, k}, counted(values.size(), noun)};
}

/// The merged values of two samples, and how many each gave.
struct pool {
    std::vector<double> values;
    std::vector<std::size_t> sizes;
};

inline pool merge_samples(const std::vector<sample>& samples, const scheme_options& chosen) {
    if (samples.size() > 2 || (samples.size() == 1 && chosen.sizes.empty())) {
        refuse("the data hold " + counted(samples.size(), "sample") +
               ", but a pooled scheme needs either two sample labels, or no labels and --sizes R,S");
    }
    if (chosen.from_series && samples.size() != 2) {
        refuse("--from-series needs a label for each of the two series");
    }
    pool merged;
    for (const sample& data : samples) {
        const std::vector<double> values =
            chosen.from_series ? lifetest::upper_records::from_series(data.failures()).values() : data.failures();
        merged.values.insert(merged.values.end(), values.begin(), values.end());
        merged.sizes.push_back(values.size());
    }
    if (samples.size() == 1) {
        merged.sizes = chosen.sizes;
    } else if (!chosen.sizes.empty() && chosen.sizes != merged.sizes) {
        refuse("--sizes contradicts the labels, which give " + std::to_string(merged.sizes[0]) + ',' +
               std::to_string(merged.sizes[1]));
    }
    return merged;
}

inline experiment pooled_samples(const std::vector<sample>& samples, const scheme_options& chosen) {
    auto [values, sizes] = merge_samples(samples, chosen);
    if (chosen.kind == scheme_kind::pooled_records) {
        return {lifetest::pooled{std::move(values), lifetest::upper_records_plan{sizes[0]},
                                 lifetest::upper_records_plan{sizes[1]}},
                "two pooled sequences, of " + std::to_string(sizes[0]) + " and " + counted(sizes[1], "upper record")};
    }
    const std::vector<std::size_t> units = for_each_sample(chosen.units, 2, "--units");
    std::vector<std::string> tests;
    for (std::size_t i = 0; i < 2; ++i) {
        if (units[i] < sizes[i]) {
            refuse("--units is " + std::to_string(units[i]) + ", but sample " + std::to_string(i + 1) + " has " +
                   counted(sizes[i], "failure"));
        }
        tests.push_back(std::to_string(sizes[i]) + " of " + counted(units[i], "unit"));
    }
    return {lifetest::pooled{std::move(values), lifetest::type2_plan{units[0], sizes[0]},
                             lifetest::type2_plan{units[1], sizes[1]}},
            "two pooled Type-II tests, in which " + joined(tests, " and ") + " failed"};
}

}  // namespace analyze
