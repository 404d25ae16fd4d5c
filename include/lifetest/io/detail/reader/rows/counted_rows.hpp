#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include <lifetest/io/detail/reader/rows/table_builder.hpp>

namespace lifetest::io::detail {

/// Rows that count their failures, beside the units suspended or inspected.
class counted_rows {
public:
    explicit counted_rows(table_builder& builder)
        : out_{builder},
          follows_units_{builder.plan.found_by == inspections::repeated
                             ? builder.has(role::inspected) || counts_those_still_working(builder)
                             : builder.plan.found_by == inspections::none && builder.has(role::inspected)} {}

    void add(const record& row) {
        const std::uint32_t failed = count_in(row, role::failed_count);
        const std::uint32_t survived = survivors_in(row, failed);
        if (before_ && !has_same_units(before_->row, row)) {
            release(0, row.line);
            before_.reset();
        }
        const observation failures = failures_in(row, failed);
        const double end = failures.status == status::interval ? failures.time_upper : failures.time;
        if (before_ && (follows_units_ || out_.plan.found_by == inspections::repeated) && end <= before_->time) {
            refuse(row.line, "the time is " + show(end) + ", but must exceed the one above, " + show(before_->time) +
                                 ", since the rows follow the same units; if they do not, give --inspections once");
        }
        release(follows_units_ ? std::uint64_t{failed} + survived : 0, row.line);
        if (failed > 0 || survived == 0) {
            out_.add(failures, row);
        }
        before_ = {row, end, survived};
    }

    void finish() {
        release(0, 0);
        if (out_.has(role::time_upper) && (out_.has(role::inspected) || out_.has(role::censored_count))) {
            out_.table.notes.emplace_back(
                "Units that left without failing were censored at the end of their interval.");
        }
    }

private:
    struct survivors {
        record row;
        double time = 0;
        std::uint32_t count = 0;
    };

    /// "Survivors" go on to the next row; "suspensions" do not.
    static bool counts_those_still_working(const table_builder& builder) {
        return parse_name(builder.file.header[builder.plan.columns[role::censored_count]]).has(cue::survivors);
    }

    /// Another sample or another condition starts a series of its own.
    [[nodiscard]] bool has_same_units(const record& above, const record& row) const {
        const auto agrees = [&](const auto& covariate) { return above[covariate.first] == row[covariate.first]; };
        return out_.cell(above, role::sample) == out_.cell(row, role::sample) &&
               std::all_of(out_.plan.covariates.begin(), out_.plan.covariates.end(), agrees);
    }

    /// An empty cell is how such tables write 0.
    std::uint32_t count_in(const record& row, role part) {
        const std::string_view cell = out_.cell(row, part);
        return cell.empty() || cell == "-" ? 0 : out_.read_count(row, part);
    }

    std::uint32_t survivors_in(const record& row, std::uint32_t failed) {
        if (!out_.has(role::inspected)) {
            return count_in(row, role::censored_count);
        }
        const std::uint32_t inspected = out_.read_count(row, role::inspected);
        if (failed > inspected) {
            refuse(row.line, "the number failed is " + show(failed) + ", but must not exceed the number inspected, " +
                                 show(inspected));
        }
        return inspected - failed;
    }

    observation failures_in(const record& row, std::uint32_t failed) {
        stated_row stated{.kind = status::failed};
        if (!out_.has(role::time_upper) || !is_open_end(out_.cell(row, role::time))) {
            stated.time = out_.read_time(out_.cell(row, role::time), "time", row.line);
        }
        if (out_.has(role::time_upper)) {
            const std::string_view upper = out_.cell(row, role::time_upper);
            stated.upper =
                is_open_end(upper) ? std::nullopt : std::optional{out_.read_time(upper, "upper time", row.line)};
            stated.kind.reset();
        } else if (out_.plan.found_by == inspections::repeated && before_ && before_->time < stated.time) {
            stated = {before_->time, stated.time, status::interval};
        } else if (out_.plan.found_by != inspections::none) {
            stated.kind = status::left;
        }
        observation result = reconcile(stated, out_.has(role::time_upper), row.line);
        result.count = failed;
        return result;
    }

    /// Censors the survivors of the row above, but for those that go on to the row on `line`.
    void release(std::uint64_t going_on, std::size_t line) {
        if (!before_) {
            return;
        }
        if (going_on > before_->count) {
            refuse(line, "the row has " + counted(going_on, "unit") + ", but only " + show(before_->count) +
                             " were left by the one above; if each row has units of its own, give --inspections once");
        }
        if (const auto leaving = static_cast<std::uint32_t>(before_->count - going_on); leaving > 0) {
            out_.add({before_->time, status::censored, leaving}, before_->row);
        }
    }

    table_builder& out_;
    bool follows_units_;
    std::optional<survivors> before_;
};

}  // namespace lifetest::io::detail
