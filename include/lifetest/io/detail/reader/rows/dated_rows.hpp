#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/io/detail/reader/columns/column_map.hpp>
#include <lifetest/io/detail/reader/dates.hpp>
#include <lifetest/io/detail/reader/rows/table_builder.hpp>

namespace lifetest::io::detail {

/// What the dates of a file say about whether the day or the month comes first.
class date_order_survey {
public:
    date_order_survey(const layout& file, const column_map& columns, std::string_view as_of) {
        const both_ways last_day = read(as_of);
        for_each_row(file, [&](const record& row) {
            const both_ways start = add(file, row, columns[role::start_date]);
            for (const role part : {role::failure_date, role::end_date}) {
                const both_ways end = add(file, row, columns[part]);
                require_order(start, end);
                require_order(end, last_day);
            }
            require_order(start, last_day);
            return !proven_;
        });
    }

    /// Empty if no date depends on it.
    [[nodiscard]] std::optional<date_order> settled() const {
        if (proven_ || doubtful_.empty()) {
            return proven_;
        }
        if (is_possible_[0] != is_possible_[1]) {
            return orders[is_possible_[0] ? 0 : 1];
        }
        // Dates written with points, such as 03.04.2021, have the day first.
        if (contains(doubtful_.substr(0, 3), '.')) {
            return date_order::day_first;
        }
        refuse(doubtful_line_, "the date " + in_quotes(doubtful_) + " in column " + doubtful_label_ +
                                   " may have the day or the month first, and no other date settles it; give "
                                   "--date-order dmy or --date-order mdy");
    }

private:
    using both_ways = std::array<std::optional<double>, 2>;
    static constexpr std::array orders{date_order::day_first, date_order::month_first};

    static both_ways read(std::string_view cell) { return {parse_date(cell, orders[0]), parse_date(cell, orders[1])}; }

    both_ways add(const layout& file, const record& row, std::size_t column) {
        const both_ways day = read(row[column]);
        if (day[0].has_value() != day[1].has_value()) {
            proven_ = proven_.value_or(orders[day[0] ? 0 : 1]);
        } else if (day[0] != day[1] && doubtful_.empty()) {
            doubtful_ = row[column];
            doubtful_line_ = row.line;
            doubtful_label_ = column_label(file, column);
        }
        return day;
    }

    void require_order(const both_ways& earlier, const both_ways& later) {
        for (std::size_t i = 0; i < orders.size(); ++i) {
            is_possible_[i] = is_possible_[i] && !(earlier[i] && later[i] && std::floor(*earlier[i]) > *later[i]);
        }
    }

    std::optional<date_order> proven_;
    std::array<bool, 2> is_possible_{true, true};
    std::string_view doubtful_;
    std::size_t doubtful_line_ = 0;
    std::string doubtful_label_;
};

/// Rows that give the dates on which a life began and ended. Ages are in days.
class dated_rows {
public:
    explicit dated_rows(table_builder& builder)
        : out_{builder},
          order_{builder.options.date_order
                     ? builder.options.date_order
                     : date_order_survey{builder.file, builder.plan.columns, builder.options.as_of}.settled()},
          as_of_{read_option(builder.options.as_of, "--as-of")},
          truncation_{read_option(builder.options.right_truncated_at, "--right-truncated-at")} {}

    void add(const record& row) {
        const std::optional<double> start = read(row, role::start_date);
        if (!start) {
            refuse(row.line, "the date in column " + out_.label(role::start_date) + " is missing");
        }
        const std::optional<double> failure = read(row, role::failure_date);
        const std::optional<double> end = failure ? failure : read(row, role::end_date);
        const status by_date = failure ? status::failed : status::censored;
        const auto implied = out_.has(role::failure_date) || !end ? std::optional{by_date} : std::nullopt;
        const status kind = out_.read_status(row, implied).value_or(status::failed);
        if (!end && kind != status::censored) {
            refuse(row.line,
                   "the status is " + in_quotes(out_.cell(row, role::status)) + ", but the row has no date of failure");
        }
        if (!end && !as_of_) {
            refuse(row.line, "the unit has no date in column " +
                                 out_.label(out_.has(role::failure_date) ? role::failure_date : role::end_date) +
                                 ", so it was still working; say on which day with --as-of DATE");
        }
        if (end && *end < *start && *end != std::floor(*start)) {
            refuse(row.line, "the life ends on " +
                                 in_quotes(out_.cell(row, failure ? role::failure_date : role::end_date)) +
                                 ", before it begins on " + in_quotes(out_.cell(row, role::start_date)));
        }
        stated_row stated{std::max(end.value_or(as_of_.value_or(0)) - *start, 0.0), {}, kind};
        // Dates cannot resolve less than a day, and most laws give an exact age of 0 no density.
        if (stated.time == 0 && kind != status::censored) {
            stated = {1, {}, status::left};
            same_day_.add(show(row.line));
        } else if (kind == status::failed && out_.plan.found_by == inspections::once) {
            stated.kind = status::left;
        }
        if (failure && kind == status::censored) {
            overruled_.add(show(row.line));
        }
        observation result = reconcile(stated, false, row.line);
        result.count = out_.read_count(row, role::count);
        has_survivors_ = has_survivors_ || kind == status::censored;
        // A failure on the last day is listed, whatever its hour.
        const bool is_in_time = truncation_ && end && std::floor(*end) <= *truncation_;
        const double limit = std::max(truncation_.value_or(0) - *start, is_in_time ? result.time : 0);
        out_.add(result, row, truncation_ ? std::optional{limit} : std::nullopt);
    }

    void finish() const {
        data_table& table = out_.table;
        table.time_unit = "days";
        table.notes.push_back("Ages are the days since the date in column " + out_.label(role::start_date) +
                              (as_of_ ? ", up to " + tidy(out_.options.as_of) + " for units still working." : "."));
        if (order_ && !out_.options.date_order) {
            table.notes.push_back(std::string{"Dates were read with the "} +
                                  (order_ == date_order::day_first ? "day" : "month") + " first.");
        }
        overruled_.note(table.warnings, "Read as censored by their status, though column " +
                                            out_.label(role::failure_date) +
                                            " has a date (--status-column none makes them failures)");
        same_day_.note(table.notes, "Read as failed within the first day");
        if (!has_survivors_ && !truncation_ && out_.options.right_truncation_column.empty()) {
            table.warnings.push_back(
                "Every unit has failed. If the file leaves out those that still work, the lives will "
                "seem far too short: give --right-truncated-at DATE, or if it does not, "
                "--right-truncation-column none.");
        }
    }

private:
    [[nodiscard]] std::optional<double> read_option(const std::string& text, const std::string& flag) const {
        if (text.empty()) {
            return std::nullopt;
        }
        if (const auto in_order = order_ ? parse_date(text, *order_) : std::nullopt) {
            return in_order;
        }
        const auto day_first = parse_date(text, date_order::day_first);
        const auto month_first = parse_date(text, date_order::month_first);
        if (day_first && month_first ? day_first != month_first : !day_first && !month_first) {
            throw invalid_input{flag + " is " + in_quotes(text) +
                                ", but must be a date that can be read in only one way, such as 2024-06-30"};
        }
        return day_first ? day_first : month_first;
    }

    std::optional<double> read(const record& row, role part) const {
        const std::string_view cell = out_.cell(row, part);
        const auto day = cell.empty() ? std::nullopt : parse_date(cell, order_.value_or(date_order::day_first));
        if (!day && !stands_for_no_date(cell)) {
            refuse(row.line,
                   in_quotes(cell) + " in column " + out_.label(part) +
                       (is_written_date(cell) ? " has its day and month in another order than the other dates; "
                                                "mend it, or give --date-order"
                                              : " is not a date with a day, such as 2024-06-30"));
        }
        if (day && as_of_ && std::floor(*day) > *as_of_) {
            refuse(row.line, in_quotes(cell) + " in column " + out_.label(part) + " lies after --as-of, " +
                                 in_quotes(out_.options.as_of));
        }
        return day;
    }

    table_builder& out_;
    std::optional<date_order> order_;
    std::optional<double> as_of_;
    std::optional<double> truncation_;
    bool has_survivors_ = false;
    short_list same_day_;
    short_list overruled_;
};

}  // namespace lifetest::io::detail
