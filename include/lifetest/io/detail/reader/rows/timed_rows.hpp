#pragma once

#include <cstddef>
#include <string_view>

#include <lifetest/io/detail/reader/rows/table_builder.hpp>

namespace lifetest::io::detail {

/// Rows that state their times: a list, one time or two bounds to a row, or failures beside suspensions.
class timed_rows {
public:
    explicit timed_rows(table_builder& builder) : out_{builder} {}

    void add(const record& row) {
        if (out_.file.is_list) {
            for (std::size_t i = 0, width = row.width(); i < width; ++i) {
                add(split_mark(without_list_brackets(row[i])), role::count, row);
            }
        } else if (out_.has(role::censored_time)) {
            add_side_by_side(row);
        } else {
            add(split_mark(out_.cell(row, role::time)), role::count, row);
        }
    }

    void finish() const { open_ended_.note(out_.table.notes, "Read as censored for want of an upper time"); }

private:
    void add_side_by_side(const record& row) {
        const std::string_view failure = out_.cell(row, role::time);
        const std::string_view suspension = out_.cell(row, role::censored_time);
        const bool has_failure = !is_missing(failure) && failure != "*";
        const bool has_suspension = !is_missing(suspension) && suspension != "*";
        const auto counts = [this](role own) { return out_.has(own) ? own : role::count; };
        if (!has_failure && !has_suspension) {
            refuse(row.line, "the time is missing");
        }
        if (has_failure && has_suspension && out_.plan.has_one_unit_a_row) {
            if (rough_value(failure) > out_.read_time(split_mark(suspension).number, "censored time", row.line)) {
                refuse(row.line, "the failure at " + in_quotes(failure) + " lies after the unit's censored time, " +
                                     in_quotes(suspension));
            }
        } else if (has_failure && has_suspension && out_.has(role::count)) {
            refuse(row.line,
                   "one count stands beside a failure and a suspension; say whose it is with "
                   "--failed-count-column or --censored-count-column");
        }
        if (has_failure) {
            const marked_time time = split_mark(failure);
            add({time.number, time.mark.value_or(status::failed)}, counts(role::failed_count), row);
        }
        if (has_suspension && !(has_failure && out_.plan.has_one_unit_a_row)) {
            const marked_time time = split_mark(suspension);
            add({time.mark == status::left ? suspension : time.number, status::censored}, counts(role::censored_count),
                row);
        }
    }

    void add(const marked_time& time, role counts, const record& row) {
        const bool has_upper = out_.has(role::time_upper);
        stated_row stated;
        if (!has_upper || !is_open_end(time.number) || is_infinity(time.number)) {
            stated.time = out_.read_time(time.number, "time", row.line);
        }
        if (has_upper && !is_open_end(out_.cell(row, role::time_upper))) {
            stated.upper = out_.read_time(out_.cell(row, role::time_upper), "upper time", row.line);
        }
        stated.kind =
            out_.read_status(row, time.mark || !out_.has(role::failure_date) ? time.mark : status_by_date(row));
        if (time.mark && time.mark != stated.kind) {
            refuse(row.line, "the time " +
                                 in_quotes(out_.has(role::censored_time) ? time.number : out_.cell(row, role::time)) +
                                 " is marked as " + status_name(*time.mark) + ", but the status " +
                                 in_quotes(out_.cell(row, role::status)) + " means " + status_name(*stated.kind));
        }
        if (has_upper && !stated.kind && !stated.upper) {
            open_ended_.add(show(row.line));
        }
        observation result =
            reconcile(out_.plan.upper_is_end_of_state ? as_bounds(stated) : stated, has_upper, row.line);
        if (result.status == status::failed && out_.plan.found_by == inspections::once) {
            result.status = status::left;
        }
        result.count = out_.read_count(row, counts);
        out_.add(result, row);
    }

    [[nodiscard]] status status_by_date(const record& row) const {
        return stands_for_no_date(out_.cell(row, role::failure_date)) ? status::censored : status::failed;
    }

    table_builder& out_;
    short_list open_ended_;
};

}  // namespace lifetest::io::detail
