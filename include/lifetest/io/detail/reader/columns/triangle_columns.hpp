#pragma once

#include <algorithm>
#include <cstddef>

#include <lifetest/io/detail/reader/columns/count_columns.hpp>
#include <lifetest/io/detail/reader/periods.hpp>

// The warranty triangle: a row for each shipment, and a column for each period of returns.

namespace lifetest::io::detail {

/// Returns whether the table is such a triangle.
inline bool claim_triangle(role_search& search) {
    const layout& file = search.file;
    column_map& columns = search.plan.columns;
    const auto holds_returns = [&](std::size_t column) {
        const column_facts& facts = search.facts(column);
        return !columns.is_used(column) && is_period(file.header[column]) &&
               !facts.name.has(cue::start, cue::end, cue::covariate, cue::item, cue::mode, cue::identifier,
                               cue::shipped, cue::total, cue::comment);
    };
    std::size_t last = file.width;
    while (last > 0 && !holds_returns(last - 1)) {
        --last;
    }
    std::size_t first = last;
    while (first > 0 && holds_returns(first - 1)) {
        --first;
    }
    // Months and dates as headings are evidence in themselves; numbers may be anything.
    const auto heading = first < last ? parse_period(file.header[first]) : std::nullopt;
    const bool is_calendar = first < last && (!heading || heading->kind != period::form::numbered);
    const bool is_ragged = first < last && (search.facts(first).open > 0 || search.facts(last - 1).open > 0);
    const auto as_shipped = [&](const column_facts& column) {
        const auto index = static_cast<std::size_t>(&column - search.survey.columns.data());
        if (!column.is_whole() || (index >= first && index < last) || column.name.has(cue::date, cue::calendar)) {
            return 0;
        }
        if (column.name.has(cue::shipped, cue::made, cue::in_service)) {
            return 3;
        }
        const bool counts = column.name.has(cue::count, cue::items) || column.name.has_only(cue::number);
        return counts && (is_calendar || is_ragged) ? 2
                                                    : static_cast<int>(is_calendar && is_ragged && index + 1 == first);
    };
    const auto block = search.survey.columns.begin() + static_cast<std::ptrdiff_t>(first);
    const bool holds_numbers = std::any_of(block, block + static_cast<std::ptrdiff_t>(last - first),
                                           [](const column_facts& column) { return column.is_whole(); });
    const bool has_times =
        search.has(role::time) ||
        !search.leaders([](const column_facts& column) { return rank_as_time(column) >= usual_time; }).empty();
    if (!search.has(role::shipped) &&
        (last - first < 2 || !holds_numbers || has_times || !search.claim(role::shipped, as_shipped))) {
        return false;
    }
    if (first == last) {
        refuse_columns(file,
                       "--shipped-column needs columns of returns, each headed by its period, but the columns are " +
                           all_columns(file));
    }
    for (std::size_t column = first; column < last; ++column) {
        columns.assign(role::returns, column);
    }
    const auto labels = search.leaders([&](const column_facts& column) {
        const auto index = static_cast<std::size_t>(&column - search.survey.columns.data());
        const auto label = search.survey.rows.empty() ? std::nullopt : parse_period(search.survey.rows[0][index]);
        if (index > first || column.is_empty() || column.name.has(cue::failure, cue::total)) {
            return 0;
        }
        return column.is_dates() || (label && label->kind != period::form::numbered) ? 3
               : column.name.has(cue::calendar, cue::shipped)                        ? 2
                                                                                     : 1;
    });
    columns.assign(role::period, labels.empty() ? npos : labels.front());
    return true;
}

}  // namespace lifetest::io::detail
