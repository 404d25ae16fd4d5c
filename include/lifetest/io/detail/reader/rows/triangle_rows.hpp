#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/io/detail/reader/rows/table_builder.hpp>
#include <lifetest/io/detail/reader/rows/triangle_ages.hpp>

namespace lifetest::io::detail {

/// The rows of a warranty triangle. Its columns are periods of the calendar, or ages counted from each shipment.
class triangle_rows {
public:
    explicit triangle_rows(table_builder& builder) : out_{builder}, first_column_{builder.plan.columns[role::returns]} {
        for (std::size_t column = first_column_; column < out_.file.width; ++column) {
            if (out_.plan.columns.role_of(column) == role::returns) {
                headings_.push_back(out_.file.header[column]);
            }
        }
    }

    void add(const record& row) {
        if (shipments_.size() == max_shipments) {
            refuse(row.line, "the triangle has more than the limit of " + show(max_shipments) + " rows");
        }
        shipment next{row, out_.read_count(row, role::shipped)};
        for (std::size_t j = 0; j < headings_.size() && first_column_ + j < row.cells.size(); ++j) {
            const std::string_view cell = row[first_column_ + j];
            if (!is_missing(cell)) {
                next.begin = std::min(next.begin, j);
                next.returns.resize(j + 1);
                next.returns[j] = out_.read_count(cell, role::returns, row.line);
            }
        }
        width_ = std::max(width_, next.returns.size());
        shipments_.push_back(std::move(next));
    }

    void finish() {
        if (shipments_.empty()) {
            return;
        }
        const std::vector<period> columns = periods_of(headings_, date_order::day_first);
        // Numbers as large as years cannot be ages.
        const bool may_be_ages = !columns.empty() && columns[0].kind == period::form::numbered &&
                                 step_of(columns) > 0 && columns[0].position <= step_of(columns) &&
                                 std::all_of(shipments_.begin(), shipments_.end(), [](const shipment& each) {
                                     return each.begin == 0 || each.begin == npos;
                                 });
        const bool ends_early = std::any_of(shipments_.begin(), shipments_.end(),
                                            [&](const shipment& each) { return each.returns.size() < width_; });
        std::optional<calendar_ages> calendar = may_be_ages && ends_early ? std::nullopt : by_labels();
        if (!calendar && may_be_ages) {
            add_by_age(columns);
        } else {
            add_by_calendar(calendar ? *calendar : by_steps());
        }
        out_.table.notes.emplace_back(
            "The file was read as a warranty triangle: a return k periods after shipment failed "
            "between k - 1 and k, and the units not returned are still working.");
    }

private:
    struct shipment {
        record row;
        std::uint32_t units = 0;
        std::vector<std::uint32_t> returns{};  ///< up to the last filled cell
        std::size_t begin = npos;              ///< the first filled cell
    };

    [[nodiscard]] std::optional<calendar_ages> by_labels() const {
        std::vector<std::string_view> labels;
        for (const shipment& each : shipments_) {
            labels.push_back(out_.cell(each.row, role::period));
        }
        std::optional<calendar_ages> found;
        for (const date_order order : {date_order::day_first, date_order::month_first}) {
            const auto ages = ages_by_labels(labels, headings_, out_.options.date_order.value_or(order));
            // 1/1, 2/1 and 3/1 are three days or three months, by the order. The longer period is preferred.
            if (ages && (!found || found->unit == "days") && !has_returns_before_age(*ages, 0)) {
                found = ages;
            }
        }
        return found;
    }

    /// Without labels to go by, each row must begin one column after the one above, or before it.
    [[nodiscard]] calendar_ages by_steps() const {
        calendar_ages ages{{}, "periods"};
        for (const shipment& each : shipments_) {
            const std::size_t count = ages.first_ages.size();
            ages.first_ages.push_back(1 - static_cast<double>(std::min(each.begin, width_)));
            const double step = count == 0 ? 1 : ages.first_ages[count] - ages.first_ages[count - 1];
            if (std::abs(step) != 1 || (count > 1 && step != ages.first_ages[1] - ages.first_ages[0])) {
                refuse(each.row.line,
                       "the labels do not say how many periods lie between this shipment and its returns; "
                       "name the rows and columns alike, as in 2024-01, or write 0 for a period without "
                       "returns and leave empty only those before shipment");
            }
        }
        return ages;
    }

    [[nodiscard]] bool has_returns_before_age(const calendar_ages& ages, double limit) const {
        for (std::size_t i = 0; i < shipments_.size(); ++i) {
            for (std::size_t j = 0;
                 j < shipments_[i].returns.size() && ages.first_ages[i] + static_cast<double>(j) < limit; ++j) {
                if (shipments_[i].returns[j] > 0) {
                    return true;
                }
            }
        }
        return false;
    }

    /// A return in the period of shipment has no interval (k - 1, k], so every age then counts that period too.
    double periods_added(const calendar_ages& ages) {
        if (!has_returns_before_age(ages, 1)) {
            return 0;
        }
        out_.table.warnings.emplace_back(
            "Some returns fall in the period of their shipment, so that period was counted "
            "as the first, and every age is one period more than its labels say.");
        return 1;
    }

    void add_by_calendar(const calendar_ages& ages) {
        const double added = periods_added(ages);
        short_list unfilled;
        for (std::size_t i = 0; i < shipments_.size(); ++i) {
            const double first_age = ages.first_ages[i] + added;
            if (first_age > 1) {
                refuse(shipments_[i].row.line,
                       "the returns of the first " + counted(static_cast<std::size_t>(first_age) - 1, "period") +
                           " after this shipment are not in the table; add their columns, with 0 if there were none");
            }
            if (shipments_[i].returns.size() < width_ && first_age + static_cast<double>(width_) > 1) {
                unfilled.add(show(shipments_[i].row.line));
            }
            add_shipment(shipments_[i], first_age, width_, 1);
        }
        unfilled.note(out_.table.warnings,
                      "Empty cells at the end of a row were read as periods without returns; write 0 to confirm that");
        out_.table.time_unit = ages.unit;
    }

    void add_by_age(const std::vector<period>& columns) {
        const double step = step_of(columns);
        const double first_age = columns[0].position / step;
        const double added = periods_added({std::vector<double>(shipments_.size(), first_age), ""});
        // Each shipment is a period younger than the one before, unless the table is too narrow to show it.
        bool is_regular = true;
        for (std::size_t i = 0; i < shipments_.size(); ++i) {
            const std::size_t seen = shipments_[i].returns.size();
            const std::size_t above = i == 0 ? seen + 1 : shipments_[i - 1].returns.size();
            const bool is_capped =
                seen == width_ && above == width_ && shipments_.back().returns.size() != shipments_[0].returns.size();
            is_regular = is_regular && (seen + 1 == above || above + 1 == seen || is_capped);
            add_shipment(shipments_[i], first_age + added, seen, step);
        }
        if (!is_regular) {
            out_.table.warnings.emplace_back(
                "Each shipment was taken to have been watched up to its last filled cell; write 0 "
                "for a period without returns, and leave empty only those yet to come.");
        }
        const std::string unit = parse_name(std::string{"x "} + date_parts{headings_[0]}.other_words).unit;
        const std::string plural = unit.ends_with('s') ? unit : unit + 's';
        out_.table.time_unit = unit.size() > 2 ? plural : "periods";
    }

    /// `seen` columns have passed, the first of them at `first_age` periods of length `step`.
    void add_shipment(const shipment& source, double first_age, std::size_t seen, double step) {
        std::uint64_t returned = 0;
        for (std::size_t j = 0; j < source.returns.size(); ++j) {
            const double age = first_age + static_cast<double>(j);
            returned += source.returns[j];
            if (source.returns[j] > 0) {
                out_.add({std::max(age - 1, 0.0) * step, status::interval, source.returns[j], age * step}, source.row);
            }
        }
        if (returned > source.units) {
            refuse(source.row.line, "the returns add up to " + show(returned) + ", but must not exceed the " +
                                        counted(source.units, "unit") + " shipped");
        }
        if (returned < source.units) {
            const double age = std::max(first_age + static_cast<double>(seen) - 1, 0.0);
            out_.add({age * step, status::censored, static_cast<std::uint32_t>(source.units - returned)}, source.row);
        }
    }

    table_builder& out_;
    std::size_t first_column_;
    std::vector<std::string_view> headings_;
    std::vector<shipment> shipments_;
    std::size_t width_ = 0;  ///< up to the last column with a filled cell
};

}  // namespace lifetest::io::detail
