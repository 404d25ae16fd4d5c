#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/io/detail/reader/periods.hpp>

// How many periods lie between each shipment of a warranty triangle and each column of its returns.

namespace lifetest::io::detail {

/// Months differ in length, so steps may miss a whole number by this share of a period.
inline constexpr double period_slack = 0.15;

/// Empty unless all the labels are of one kind. Months without a year are taken to follow one another.
inline std::vector<period> periods_of(const std::vector<std::string_view>& labels, date_order order) {
    std::vector<period> all;
    for (const std::string_view label : labels) {
        std::optional<period> next = parse_period(label, order);
        if (!next || (!all.empty() && next->kind != all.back().kind)) {
            return {};
        }
        if (next->kind == period::form::month_of_year && !all.empty()) {
            next->position +=
                days_per_year * std::ceil((all.back().position - next->position) / days_per_year - period_slack / 12);
        }
        all.push_back(*next);
    }
    return all;
}

/// The common step between the periods, or 0 if they are not evenly spaced.
inline double step_of(const std::vector<period>& periods) {
    if (periods.size() < 2) {
        return periods.empty() || periods[0].kind != period::form::numbered ? 0 : 1;
    }
    const double step = (periods.back().position - periods.front().position) / static_cast<double>(periods.size() - 1);
    const auto is_uneven = [&](const period& one, const period& next) {
        return !(std::abs(next.position - one.position - step) < period_slack * step);
    };
    return std::adjacent_find(periods.begin(), periods.end(), is_uneven) == periods.end() ? step : 0;
}

struct calendar_ages {
    std::vector<double> first_ages;  ///< for each shipment, its age in the first column of returns
    std::string unit;
};

inline std::string unit_of_step(period::form kind, double step) {
    using length_of_unit = std::pair<const char*, double>;
    for (const auto& [unit, days] : {length_of_unit{"days", 1},
                                     {"weeks", 7},
                                     {"months", days_per_month},
                                     {"quarters", 3 * days_per_month},
                                     {"years", days_per_year}}) {
        if (kind != period::form::numbered && std::abs(step / days - 1) < period_slack) {
            return unit;
        }
    }
    return "periods";
}

/// Empty unless the labels of rows and columns lie on one even calendar.
inline std::optional<calendar_ages> ages_by_labels(const std::vector<std::string_view>& shipments,
                                                   const std::vector<std::string_view>& headings, date_order order) {
    const std::vector<period> rows = periods_of(shipments, order);
    const std::vector<period> columns = periods_of(headings, order);
    const double step = step_of(columns);
    if (rows.empty() || step == 0 || rows[0].kind != columns[0].kind) {
        return std::nullopt;
    }
    double start = columns[0].position;
    if (rows[0].kind == period::form::month_of_year && start < rows[0].position) {
        start += days_per_year;
    }
    calendar_ages ages{{}, unit_of_step(rows[0].kind, step)};
    // Months differ in length, so a step measured from a few is off, and its error would add up over many periods.
    const double months_per_step = ages.unit == "quarters" ? 3 : 1;
    const double exact_step = is_one_of(ages.unit, "months|quarters") ? months_per_step * days_per_month : step;
    for (const period& row : rows) {
        const double age = (start - row.position) / exact_step;
        if (std::abs(age - std::round(age)) > period_slack) {
            return std::nullopt;
        }
        ages.first_ages.push_back(std::round(age));
    }
    return ages;
}

}  // namespace lifetest::io::detail
