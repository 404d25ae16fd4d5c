#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <lifetest/io/detail/reader/columns/column_map.hpp>
#include <lifetest/io/detail/reader/dates.hpp>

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

}  // namespace lifetest::io::detail
