#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include <lifetest/io/data_table.hpp>

#include "../options/values.hpp"
#include "../text/number_text.hpp"

namespace analyze {

/// Tests and records list each failure on its own, so a count cannot stand for any number of them.
inline constexpr std::size_t max_listed_failures = 10'000'000;

inline std::map<lifetest::status, std::size_t> units_by_status(const std::vector<lifetest::observation>& rows) {
    std::map<lifetest::status, std::size_t> units;
    for (const lifetest::observation& row : rows) {
        units[row.status] += row.count;
    }
    return units;
}

/// The rows of one label, each with its line in the file.
struct sample {
    std::vector<lifetest::observation> rows;
    std::vector<std::uint32_t> lines;
    std::vector<double> right_truncation;  ///< for each row, or empty

    [[noreturn]] void refuse_row(std::size_t row, const std::string& cause) const {
        refuse("line " + std::to_string(lines[row]) + ": " + cause);
    }

    /// In the order of the file.
    [[nodiscard]] std::vector<double> failures() const {
        std::vector<double> times;
        for (const lifetest::observation& row : rows) {
            times.insert(times.end(), row.status == lifetest::status::failed ? row.count : 0, row.time);
        }
        return times;
    }
};

inline lifetest::observation divide_row(lifetest::observation row, double divisor, std::uint32_t line) {
    for (double* time : {&row.time, &row.time_upper, &row.entry}) {
        if (divisor != 1 && *time != 0 && !std::isnormal(*time / divisor)) {
            refuse("line " + std::to_string(line) + ": " + exact_text(*time) + " divided by " + exact_text(divisor) +
                   " is beyond the range of a double");
        }
        *time /= divisor;
    }
    return row;
}

/// One sample for each label, or with `merged` one in all.
inline std::vector<sample> split_samples(const lifetest::io::data_table& table, double divisor, bool merged) {
    std::vector<sample> samples(merged ? 1 : std::max<std::size_t>(table.sample_labels.size(), 1));
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
        sample& owner = samples[merged ? 0 : table.sample_indices[i]];
        owner.rows.push_back(divide_row(table.rows[i], divisor, table.lines[i]));
        owner.lines.push_back(table.lines[i]);
        if (!table.right_truncation.empty()) {
            owner.right_truncation.push_back(table.right_truncation[i] / divisor);
        }
    }
    return samples;
}

/// Refuses the first row that `user`, a scheme or an option, cannot take.
inline void require_plain_rows(const lifetest::io::data_table& table, const std::string& user, bool allows_censored) {
    if (!table.right_truncation.empty()) {
        refuse("the data are right-truncated, but " + user + " cannot allow for that");
    }
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
        const lifetest::observation& row = table.rows[i];
        const bool is_censored = row.status == lifetest::status::censored;
        if (row.entry > 0 || !(row.status == lifetest::status::failed || (is_censored && allows_censored))) {
            const char* const censoring = is_censored ? "is censored" : "is left- or interval-censored";
            const char* const kind = row.entry > 0 ? "has an entry age" : censoring;
            refuse("line " + std::to_string(table.lines[i]) + ": the row " + kind + ", but " + user + " takes only " +
                   (allows_censored ? "failed and right-censored units" : "exact times") + " watched from age 0");
        }
    }
}

inline void require_listable(const lifetest::io::data_table& table, const std::string& user) {
    std::size_t failures = 0;
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
        failures += table.rows[i].status == lifetest::status::failed ? table.rows[i].count : 0;
        if (failures > max_listed_failures) {
            refuse("line " + std::to_string(table.lines[i]) + ": " + user + " takes at most " +
                   std::to_string(max_listed_failures) + " failures");
        }
    }
}

/// An option's list holds one value for all samples, or one for each.
template <std::regular Value>
std::vector<Value> for_each_sample(const std::vector<Value>& values, std::size_t samples, const std::string& option) {
    if (values.size() > 1 && values.size() != samples) {
        refuse(option + " has " + std::to_string(values.size()) + " values, but the data hold " +
               counted(samples, "sample"));
    }
    return values.size() == 1 ? std::vector<Value>(samples, values.front()) : values;
}

}  // namespace analyze
