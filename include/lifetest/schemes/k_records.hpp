#pragma once

#include <algorithm>
#include <cstddef>
#include <random>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/schemes/scheme.hpp>

namespace lifetest {

template <record_kind Kind>
class basic_k_records;

/// Watch a sequence until its k-th best value has been set `count` times.
template <record_kind Kind>
struct basic_k_records_plan {
    std::size_t count;
    std::size_t k;

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    basic_k_records<Kind> simulate(const D& life, Engine& engine) const {
        std::vector<double> values(detail::require_count("the number of records", count));
        const auto rivals = static_cast<double>(detail::require_count("k", k));
        double log_tail = 0;
        for (double& value : values) {
            log_tail -= detail::draw_exponential(engine) / rivals;
            const auto at = static_cast<typename D::value_type>(log_tail);
            value = static_cast<double>(Kind == record_kind::upper ? life.inverse_log_survival(at)
                                                                   : life.inverse_log_cdf(at));
        }
        return {std::move(values), k};
    }
};

/// The values that the k-th largest, or the k-th smallest, of one sequence has taken, in the order in which they were
/// set. Ties from rounding are accepted.
template <record_kind Kind>
class basic_k_records {
public:
    basic_k_records(std::vector<double> values, std::size_t k)
        : values_{std::move(values)}, k_{detail::require_count("k", k)} {
        detail::require_count("the number of records", values_.size());
        detail::require_times("records", values_);
        for (std::size_t i = 1; i < values_.size(); ++i) {
            if (beats(values_[i - 1], values_[i])) {
                detail::reject(detail::indexed("records", i), values_[i],
                               {Kind == record_kind::upper ? "not be below the record before it, "
                                                           : "not be above the record before it, ",
                                values_[i - 1]});
            }
        }
    }

    /// The k-th best of the first k values of a series, and the new one whenever a value strictly beats it.
    static basic_k_records from_series(const std::vector<double>& series, std::size_t k) {
        detail::require_times("series", series);
        detail::require_count("the length of the series", series.size(), detail::require_count("k", k));
        std::vector<double> best;  // a heap, with the k-th best in front
        std::vector<double> values;
        for (const double value : series) {
            if (best.size() < k || beats(value, best.front())) {
                best.push_back(value);
                std::push_heap(best.begin(), best.end(), beats);
                if (best.size() > k) {
                    std::pop_heap(best.begin(), best.end(), beats);
                    best.pop_back();
                }
                if (best.size() == k) {
                    values.push_back(best.front());
                }
            }
        }
        return {std::move(values), k};
    }

    [[nodiscard]] const std::vector<double>& values() const { return values_; }
    [[nodiscard]] basic_k_records_plan<Kind> plan() const { return {values_.size(), k_}; }

    /// Each record is the worst of k draws, all conditioned on beating the one before.
    [[nodiscard]] lifetest::likelihood likelihood() const {
        const auto k = static_cast<double>(k_);
        likelihood_terms terms{static_cast<double>(values_.size()) * std::log(k), detail::unit_weights(values_)};
        std::vector<weighted_time>& beaten = Kind == record_kind::upper ? terms.survivals : terms.cdfs;
        for (std::size_t i = 0; i + 1 < values_.size(); ++i) {
            beaten.push_back({values_[i], -1});
        }
        if (k_ > 1) {
            beaten.push_back({values_.back(), k - 1});
        }
        return terms;
    }

    [[nodiscard]] std::vector<sample_state> states() const { return {{values_.size(), {}, values_.back(), Kind, k_}}; }

private:
    static bool beats(double value, double record) {
        return Kind == record_kind::upper ? value > record : value < record;
    }

    std::vector<double> values_;
    std::size_t k_;
};

using upper_k_records = basic_k_records<record_kind::upper>;
using lower_k_records = basic_k_records<record_kind::lower>;
using upper_k_records_plan = basic_k_records_plan<record_kind::upper>;
using lower_k_records_plan = basic_k_records_plan<record_kind::lower>;

}  // namespace lifetest
