#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/io/data_table.hpp>
#include <lifetest/io/detail/reader/rows/decimal_mark.hpp>
#include <lifetest/io/detail/reader/rows/label_reader.hpp>

namespace lifetest::io::detail {

/// Keeps the values of the covariates, and of each unused column for as long as it has only a few different ones.
class covariate_reader {
public:
    covariate_reader(const layout& file, const reading_plan& plan) : file_{file} {
        constexpr std::size_t most_watched = 32;  // each takes memory for every row
        for (const auto& [column, is_factor] : plan.covariates) {
            const std::string noun = "value of " + column_label(file, column);
            covariates_.push_back({values_of(column), noun, is_factor, label_reader{noun}});
        }
        for (std::size_t column = 0; column < plan.columns.width() && watched_.size() < most_watched; ++column) {
            if (!plan.columns.is_used(column) && !file.is_list) {
                watched_.push_back(values_of(column));
            }
        }
    }

    void add(const record& row, number_reader& numbers) {
        for (source& each : covariates_) {
            const std::string_view cell = row[each.values.number - 1];
            if (is_missing(cell)) {
                refuse(row.line, "the " + each.noun + " is missing; fill it in, or delete the row");
            }
            if (each.is_factor) {
                each.values.label_indices.push_back(each.levels.read(cell, row.line));
            } else {
                each.values.numbers.push_back(numbers.read_signed(cell, each.noun, row.line));
            }
        }
        bool has_overflowed = false;
        for (column_values& each : watched_) {
            const std::string_view cell = row[each.number - 1];
            const auto found = std::find(each.labels.begin(), each.labels.end(), cell);
            each.label_indices.push_back(static_cast<std::uint32_t>(found - each.labels.begin()));
            if (found == each.labels.end()) {
                each.labels.emplace_back(cell);
                has_overflowed = has_overflowed || each.labels.size() > most_groups;
            }
        }
        if (has_overflowed) {
            std::erase_if(watched_, [](const column_values& each) { return each.labels.size() > most_groups; });
        }
    }

    void finish(data_table& table) {
        for (source& each : covariates_) {
            each.values.labels = each.levels.take_labels(table.notes);
            table.covariates.push_back(std::move(each.values));
        }
        for (column_values& each : watched_) {
            if (each.labels.size() > 1) {
                std::transform(each.labels.begin(), each.labels.end(), each.labels.begin(), tidy);
                table.groupings.push_back(std::move(each));
            }
        }
    }

private:
    /// The levels of an accelerated test, or the suppliers of a part, are seldom more.
    static constexpr std::size_t most_groups = 12;

    struct source {
        column_values values;
        std::string noun;
        bool is_factor;
        label_reader levels;
    };

    [[nodiscard]] column_values values_of(std::size_t column) const { return {column + 1, tidy(file_.header[column])}; }

    const layout& file_;
    std::vector<source> covariates_;
    std::vector<column_values> watched_;
};

}  // namespace lifetest::io::detail
