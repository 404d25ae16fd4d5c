#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include <lifetest/io/column.hpp>
#include <lifetest/schemes/observation.hpp>

namespace lifetest::io {

/// In `mode_indices`, a row that names no failure mode.
inline constexpr std::uint32_t no_mode = std::numeric_limits<std::uint32_t>::max();

/// The value of one column in each row: a number, or the place of its label.
struct column_values {
    std::size_t number = 0;  ///< of the column, counted from 1
    std::string name{};      ///< as written; empty if it has no heading
    std::vector<double> numbers{};
    std::vector<std::string> labels{};  ///< in order of first appearance
    std::vector<std::uint32_t> label_indices{};
};

/// The contents of a data file. There is at least one row, each obeys the rules of field_data, and text is UTF-8.
struct data_table {
    std::vector<observation> rows;
    std::vector<std::uint32_t> lines;           ///< for each row, its line in the file, counted from 1
    std::vector<std::uint32_t> sample_indices;  ///< for each row, its place in sample_labels; 0 if there are none
    std::vector<std::string> sample_labels;     ///< in order of first appearance; empty without a sample column
    std::string time_header;                    ///< as written; empty if the times have no heading
    std::string time_unit;                      ///< "h" for "Time (h)"; empty if the file gives none
    bool has_status_column = false;
    std::vector<std::string> notes;  ///< sentences for the user: what was assumed, ignored, and read as which status

    std::vector<column> columns{};        ///< every column with a heading or a value, in the order of the file
    std::vector<std::string> warnings{};  ///< sentences on what may have been misread; show them before any result

    std::vector<std::string> mode_labels{};     ///< the failure modes, in order of first appearance
    std::vector<std::uint32_t> mode_indices{};  ///< for each row, its place there or no_mode; empty without modes

    /// For each row, the age by which it had to fail to be listed. If there are any, the rows are not field_data but
    /// `right_truncated{rows, right_truncation}`.
    std::vector<double> right_truncation{};

    std::vector<column_values> covariates{};  ///< those that the options name, in their order
    std::vector<column_values> groupings{};   ///< the unused columns that have from 2 to 12 different values, as labels
};

}  // namespace lifetest::io
