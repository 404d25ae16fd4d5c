#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "option_entry.hpp"

// The options that settle how the file is read.
namespace analyze {

template <std::string lifetest::io::read_options::*Member>
void set_reading(options& chosen, std::string_view value) {
    chosen.reading.*Member = value;
}

inline std::vector<option_entry> column_entries() {
    using reading = lifetest::io::read_options;
    return {
        {"--time-column", "COLUMN", "The times, by name or number; all reads every number as a time",
         set_reading<&reading::time_column>},
        {"--status-column", "COLUMN", "The status; here and below, none says that there is no such column",
         set_reading<&reading::status_column>},
        {"--time-upper-column", "COLUMN", "The ends of intervals", set_reading<&reading::time_upper_column>},
        {"--count-column", "COLUMN", "The number of units in each row", set_reading<&reading::count_column>},
        {"--entry-column", "COLUMN", "The age at which observation began", set_reading<&reading::entry_column>},
        {"--sample-column", "COLUMN", "The labels of independent samples", set_reading<&reading::sample_column>},
        {"--mode-column", "COLUMN",
         "Independent failure modes, each fitted with the law. They may also mark the suspensions",
         set_reading<&reading::mode_column>},
        {"--right-truncation-column", "COLUMN", "The age by which each unit had to fail to be listed",
         set_reading<&reading::right_truncation_column>},
        {"--censored-time-column", "COLUMN", "The times of suspensions, beside those of failures",
         set_reading<&reading::censored_time_column>},
        {"--failed-count-column", "COLUMN", "The number of failures in each row",
         set_reading<&reading::failed_count_column>},
        {"--censored-count-column", "COLUMN", "The number of suspensions beside it",
         set_reading<&reading::censored_count_column>},
        {"--inspected-column", "COLUMN", "The number of units inspected, or at risk, beside it",
         set_reading<&reading::inspected_column>},
        {"--start-date-column", "COLUMN", "The dates in service", set_reading<&reading::start_date_column>},
        {"--failure-date-column", "COLUMN", "The dates of failure, empty for a unit that still works",
         set_reading<&reading::failure_date_column>},
        {"--end-date-column", "COLUMN", "The dates on which units were removed or last seen",
         set_reading<&reading::end_date_column>},
        {"--shipped-column", "COLUMN", "The units shipped in each period of a warranty triangle",
         set_reading<&reading::shipped_column>},
    };
}

inline lifetest::io::date_order parse_date_order(std::string_view text) {
    using order = lifetest::io::date_order;
    if (text == "dmy") {
        return order::day_first;
    }
    if (text == "mdy") {
        return order::month_first;
    }
    if (text == "ymd") {
        return order::year_first;
    }
    refuse("it must be dmy, mdy or ymd");
}

inline lifetest::io::inspections parse_inspections(std::string_view text) {
    using kind = lifetest::io::inspections;
    if (text == "none") {
        return kind::none;
    }
    if (text == "once") {
        return kind::once;
    }
    if (text == "repeated") {
        return kind::repeated;
    }
    refuse("it must be none, once or repeated");
}

inline std::vector<option_entry> file_entries() {
    using reading = lifetest::io::read_options;
    return {
        {"--failed-value", "TEXT...", "A status that means failed",
         [](options& o, std::string_view v) { o.reading.failed_values.emplace_back(v); }},
        {"--censored-value", "TEXT...", "A status that means still working",
         [](options& o, std::string_view v) { o.reading.censored_values.emplace_back(v); }},
        {"--as-of", "DATE", "The day on which units without a failure date were still working",
         set_reading<&reading::as_of>},
        {"--date-order", "ORDER", "dmy, mdy or ymd, for dates such as 03/04/21",
         [](options& o, std::string_view v) { o.reading.date_order = parse_date_order(v); }},
        {"--right-truncated-at", "T", "Only units that failed by this time, or date, are listed",
         set_reading<&reading::right_truncated_at>},
        {"--inspections", "KIND", "How failures were found: none (exact times), once, or repeated on the same units",
         [](options& o, std::string_view v) { o.reading.inspections = parse_inspections(v); }},
        {"--sheet", "SHEET", "The sheet of an .xlsx workbook, by name or number",
         [](options& o, std::string_view v) { o.sheet = v; }},
        {"--decimal", "MARK", "The decimal mark: a point or a comma",
         [](options& o, std::string_view v) { o.reading.decimal = parse_character(v); }},
        {"--delimiter", "CHARACTER", "What separates cells: a character, tab or space",
         [](options& o, std::string_view v) { o.reading.delimiter = parse_character(v); }},
        {"--encoding", "NAME", "Such as windows-1251 or utf-16le", set_reading<&reading::encoding>},
    };
}

}  // namespace analyze
