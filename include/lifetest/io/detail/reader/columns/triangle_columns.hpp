#pragma once

#include <algorithm>
#include <functional>
#include <span>

#include <lifetest/io/detail/reader/columns/status_column.hpp>
#include <lifetest/io/detail/reader/columns/time_column.hpp>
#include <lifetest/io/detail/reader/periods.hpp>

// The warranty triangle: a row for each shipment, and a column for each period of returns.

namespace lifetest::io::detail {

/// The last run of columns that are headed by periods.
struct period_block {
    std::span<const column_facts> columns;
    bool is_calendar = false;  ///< months and dates are evidence in themselves; numbers may head anything
    bool is_ragged = false;

    explicit period_block(const role_search& search) {
        const auto is_headed_by_period = [&](const column_facts& column) {
            return !search.plan.columns.is_used(column.index) && is_period(search.file.header[column.index]) &&
                   !column.name.has(cue::start, cue::end, cue::covariate, cue::item, cue::mode, cue::identifier,
                                    cue::shipped, cue::total, cue::comment);
        };
        const auto& all = search.survey.columns;
        const auto last = std::find_if(all.rbegin(), all.rend(), is_headed_by_period);
        columns = {std::find_if_not(last, all.rend(), is_headed_by_period).base(), last.base()};
        if (!columns.empty()) {
            const auto heading = parse_period(search.file.header[columns.front().index]);
            is_calendar = !heading || heading->kind != period::form::numbered;
            is_ragged = columns.front().open > 0 || columns.back().open > 0;
        }
    }

    [[nodiscard]] bool holds(const column_facts& column) const {
        return column.index >= columns.front().index && column.index <= columns.back().index;
    }

    [[nodiscard]] int rank_as_shipped(const column_facts& column) const {
        if (!column.is_whole() || holds(column) || column.name.has(cue::date, cue::calendar)) {
            return 0;
        }
        if (column.name.has(cue::shipped, cue::made, cue::in_service)) {
            return 3;
        }
        const bool counts = column.name.has(cue::count, cue::items) || column.name.has_only(cue::number);
        const bool stands_before = column.index + 1 == columns.front().index;
        return counts && (is_calendar || is_ragged) ? 2 : static_cast<int>(is_calendar && is_ragged && stands_before);
    }
};

/// "x1" and "x2" beside a time or a status are covariates.
inline bool may_be_triangle(const role_search& search, const period_block& block) {
    const auto describes_a_unit = [&](const column_facts& column) {
        const int rank = block.holds(column) ? no_time : rank_as_time(column);
        return rank >= usual_time || (!block.is_calendar && (rank >= partly_known_time || rank == bare_age ||
                                                             rank_as_status(search, column) > 0));
    };
    return block.columns.size() > 1 &&
           std::any_of(block.columns.begin(), block.columns.end(), std::mem_fn(&column_facts::is_whole)) &&
           !search.has(role::time) && !search.has_unused(describes_a_unit);
}

/// Returns whether the table is such a triangle.
inline bool claim_triangle(role_search& search) {
    const period_block block{search};
    const auto as_shipped = [&](const column_facts& column) { return block.rank_as_shipped(column); };
    if (!search.has(role::shipped) && !(may_be_triangle(search, block) && search.claim(role::shipped, as_shipped))) {
        return false;
    }
    if (block.columns.empty()) {
        refuse_columns(search.file,
                       "--shipped-column needs columns of returns, each headed by its period, but the columns are " +
                           all_columns(search.file));
    }
    for (const column_facts& column : block.columns) {
        search.plan.columns.assign(role::returns, column.index);
    }
    const auto labels = search.leaders([&](const column_facts& column) {
        if (column.index > block.columns.front().index || column.is_empty() ||
            column.name.has(cue::failure, cue::total)) {
            return 0;
        }
        const auto label = parse_period(search.survey.rows[0][column.index]);
        if (column.is_dates() || (label && label->kind != period::form::numbered)) {
            return 3;
        }
        return column.name.has(cue::calendar, cue::shipped) ? 2 : 1;
    });
    search.plan.columns.assign(role::period, labels.empty() ? npos : labels.front());
    return true;
}

}  // namespace lifetest::io::detail
