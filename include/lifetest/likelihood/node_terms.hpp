#pragma once

#include <algorithm>
#include <cstddef>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/likelihood/term_rows.hpp>
#include <lifetest/model/parameter_values.hpp>

namespace lifetest::detail {

/// The terms of a declared law at up to a chunk of nodes at once. With few rows, that fills the vectors far better than
/// one node at a time, and what each node needs is worked out once.
template <on_demand = 0>
class node_terms {
public:
    /// The terms and the values must outlive this object. The law's own begin at `offset`, and `starts` is null or has
    /// the threshold of each node.
    node_terms(const law_terms<>& terms, const parameter_draws& nodes, std::size_t offset = 0,
               const threshold_gap* starts = nullptr)
        : terms_{terms},
          size_{nodes.size()},
          constants_{terms.size() * size_},
          law_{nodes[0].subspan(offset), nodes.width, constants_.data(), size_} {
        for (std::size_t i = 0; i < size_; ++i) {
            terms.prepare(law_.at(i), starts != nullptr ? starts[i] : threshold_gap{}, i, size_, constants_.data());
        }
    }

    void at_time(term_kind kind, double time, double* result) const {
        chunk times;
        std::fill_n(times.begin(), size_, time);
        terms_(law_, kind, {times.data(), nullptr, size_}, result);
    }

    /// Each node has its own. The density is that of the logarithm.
    void at_log_times(term_kind kind, const double* logs, double* result) const {
        terms_(law_, kind, {nullptr, logs, size_}, result);
    }

    /// For each node, a column that takes a row to its log time at the use condition. The coefficients begin at
    /// `first`.
    [[nodiscard]] matrix combinations(const row_origin& origin, std::size_t first) const {
        matrix all{origin.width(), size_};
        work_array own{origin.width()};
        for (std::size_t i = 0; i < size_; ++i) {
            origin.to_use_condition(law_.at(i).subspan(first), own.data());
            for (std::size_t j = 0; j < all.rows(); ++j) {
                all[j][i] = own[j];
            }
        }
        return all;
    }

    /// Adds `factor` times the weighted sum of the terms of the rows.
    void add_sum(const term_rows<>& rows, const matrix& combined, term_kind kind, double factor, double* result) const {
        chunk logs;
        chunk values;
        for (std::size_t i = 0; i < rows.size(); ++i) {
            if (const vector row = rows.row(i); row.empty()) {
                at_time(kind, rows.times[i], values.data());
            } else {
                combined.combine(row, logs.data());
                at_log_times(kind, logs.data(), values.data());
            }
            add_each(result, factor * rows.weights[i], {values.data()}, size_);
        }
    }

private:
    const law_terms<>& terms_;
    std::size_t size_;
    work_array constants_;
    prepared_law law_;
};

}  // namespace lifetest::detail
