#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

#include <lifetest/schemes/observation.hpp>
#include <lifetest/schemes/scheme.hpp>

namespace lifetest {

namespace detail {

/// A valid failure or survivor, watched from new: nearly every row of a large sample.
inline bool is_plain_row(const observation& row) {
    return row.status <= status::censored && row.entry == 0 && is_time(row.time) && row.count - 1U < max_row_count;
}

inline void require_row(const observation& row, std::size_t index) {
    const auto name = [index](const char* field) { return indexed("rows", index) + '.' + field; };
    if (!is_time(row.time)) {
        require_non_negative(name("time"), row.time);
    }
    if (row.status > status::interval) {
        reject(name("status"), static_cast<int>(row.status), "be failed, censored, left or interval");
    }
    if (row.count == 0 || row.count > max_row_count) {
        require_count(name("count"), row.count, 1, max_row_count);
    }
    if (!(row.entry >= 0 && row.entry <= row.time)) {
        reject(name("entry"), row.entry, {"lie between 0 and the row's time, ", row.time});
    }
    if (row.status == status::interval && !(row.time_upper > row.time && is_finite(row.time_upper))) {
        reject(name("time_upper"), row.time_upper, {"be finite and exceed the row's time, ", row.time});
    }
    if (row.status == status::left && row.entry == row.time) {
        reject(name("time"), row.time, {"exceed the entry age of a left-censored row, ", row.entry});
    }
}

/// The lists of `likelihood_terms` that a row can add to.
enum class term_list { densities, survivals, cdfs, intervals };

/// `note` is told the list and the row of each term.
template <std::invocable<term_list, std::size_t> Note>
likelihood_terms terms_of(const std::vector<observation>& rows, const Note& note) {
    require_count("the number of rows", rows.size());
    // Capacity is estimated from a sample of the rows, since a full pass costs as much as a step of the fit.
    constexpr std::size_t sampled_rows = 4096;
    const std::size_t stride = (rows.size() / sampled_rows) | 1U;
    std::size_t failed = 0;
    std::size_t tails = 0;
    for (std::size_t i = 0; i < rows.size(); i += stride) {
        failed += static_cast<std::size_t>(rows[i].status == status::failed);
        tails +=
            static_cast<std::size_t>(rows[i].status == status::censored) + static_cast<std::size_t>(rows[i].entry > 0);
    }
    const std::size_t spare = stride > 1 ? rows.size() / 25 : 0;  // five standard errors of such a count
    likelihood_terms terms;
    terms.densities.reserve(failed * stride + spare);
    terms.survivals.reserve(tails * stride + spare);
    // Indexed, since a branch would be mispredicted on rows in random order.
    static_assert(static_cast<int>(status::failed) == 0 && static_cast<int>(status::censored) == 1);
    const std::array exact_or_censored{&terms.densities, &terms.survivals};
    for (const observation& row : rows) {
        const auto index = static_cast<std::size_t>(&row - rows.data());
        if (!is_plain_row(row)) {
            require_row(row, index);
        }
        const auto weight = static_cast<double>(row.count);
        if (const auto list = static_cast<std::size_t>(row.status); list < exact_or_censored.size()) {
            exact_or_censored[list]->emplace_back() = {row.time, weight};
            note(static_cast<term_list>(list), index);
        } else if (row.status == status::interval || row.entry > 0) {
            terms.intervals.push_back({row.status == status::interval ? row.time : row.entry, exit_time(row), weight});
            note(term_list::intervals, index);
        } else {
            terms.cdfs.push_back({row.time, weight});
            note(term_list::cdfs, index);
        }
        if (row.entry > 0) {
            terms.survivals.push_back({row.entry, -weight});
            note(term_list::survivals, index);
        }
    }
    return terms;
}

template <on_demand = 0>
likelihood_terms terms_of(const std::vector<observation>& rows) {
    return terms_of(rows, [](term_list /*list*/, std::size_t /*row*/) {});
}

template <on_demand = 0>
sample_state state_of(const std::vector<observation>& rows) {
    sample_state state;
    for (const observation& row : rows) {
        if (row.status == status::censored) {
            state.survivors.push_back({row.time, static_cast<double>(row.count)});
        } else {
            state.failures += row.count;
        }
    }
    return state;
}

}  // namespace detail

/// Exact, right-, left- and interval-censored rows in any mix and order, with late entry and counts.
class field_data {
public:
    explicit field_data(std::vector<observation> rows) : rows_{std::move(rows)}, likelihood_{detail::terms_of(rows_)} {}

    [[nodiscard]] const std::vector<observation>& rows() const { return rows_; }
    [[nodiscard]] lifetest::likelihood likelihood() const { return likelihood_; }

    /// The number of units with the given status.
    [[nodiscard]] std::size_t count(status kind) const {
        std::size_t total = 0;
        for (const observation& row : rows_) {
            total += row.status == kind ? row.count : 0;
        }
        return total;
    }

    [[nodiscard]] std::size_t units() const {
        return count(status::failed) + count(status::censored) + count(status::left) + count(status::interval);
    }

    /// Every right-censored unit is taken to be still in service.
    [[nodiscard]] std::vector<sample_state> states() const {
        std::vector<sample_state> result;
        result.push_back(detail::state_of(rows_));
        return result;
    }

private:
    std::vector<observation> rows_;
    lifetest::likelihood likelihood_;
};

}  // namespace lifetest
