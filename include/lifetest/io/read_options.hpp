#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/core/progress.hpp>

namespace lifetest::io {

/// Of a date written in numbers alone, such as 03/04/21.
enum class date_order : std::uint8_t { day_first, month_first, year_first };

/// How the failures of a table were found.
enum class inspections : std::uint8_t {
    none,     ///< as they happened: the times are exact
    once,     ///< each row has units of its own, whose failures lie before its time
    repeated  ///< the rows follow the same units, whose failures lie between one time and the next
};

/// A column whose values are kept for each row.
struct covariate_source {
    std::string column;
    bool is_factor = false;  ///< its values are labels, not numbers
};

/// Settles what a data file leaves open. Whatever is left empty is worked out from the file.
///
/// A column is given by its name, in any letter case, or by its number, counted from 1.
/// "none" says that the file has no such column, whatever its header suggests.
struct read_options {
    std::string time_column{};  ///< "all" reads every number of a file without a header as a time
    std::string time_upper_column{};
    std::string status_column{};
    std::string count_column{};
    std::string entry_column{};
    std::string sample_column{};

    /// Values of the status column. If only one list is given, one unknown value may stand for the other status.
    std::vector<std::string> failed_values{};
    std::vector<std::string> censored_values{};

    std::optional<char> decimal{};    ///< '.' or ','; the other one may then separate thousands
    std::optional<char> delimiter{};  ///< ' ' stands for any run of spaces and tabs
    std::string encoding{};           ///< such as "utf-16le" or "windows-1251"; a byte-order mark overrides it

    std::string mode_column{};
    std::string right_truncation_column{};
    std::string censored_time_column{};
    std::string inspected_column{};
    std::string failed_count_column{};
    std::string censored_count_column{};
    std::string start_date_column{};
    std::string failure_date_column{};
    std::string end_date_column{};
    std::string shipped_column{};

    std::string as_of{};               ///< the date on which units without a failure date were still working
    std::string right_truncated_at{};  ///< only failures up to this time are listed; among dates, up to this date
    std::optional<io::date_order> date_order{};
    std::optional<io::inspections> inspections{};

    /// Counts the bytes of text that have become rows: after each megabyte, and at the end.
    progress_callback progress{};

    std::vector<covariate_source> covariates{};
};

}  // namespace lifetest::io
