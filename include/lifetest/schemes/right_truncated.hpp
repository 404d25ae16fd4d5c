#pragma once

#include <algorithm>
#include <cstddef>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/schemes/detail/truncation_rules.hpp>
#include <lifetest/schemes/field_data.hpp>

namespace lifetest {

struct right_truncated_plan;

/// Units that are known only because they failed by some age, as in a list of returns with no count of the units sold.
class right_truncated {
public:
    /// One limit for each row. An infinite one leaves its row as ordinary field data.
    template <detail::on_demand = 0>
    right_truncated(std::vector<observation> rows, std::vector<double> limits)
        : listed_{std::move(rows)}, limits_{std::move(limits)}, likelihood_{conditioned_terms()} {}

    template <detail::on_demand = 0>
    right_truncated(const std::vector<observation>& rows, double limit)
        : right_truncated{rows, std::vector<double>(rows.size(), limit)} {}

    [[nodiscard]] const std::vector<observation>& rows() const { return listed_.rows(); }
    [[nodiscard]] const std::vector<double>& limits() const { return limits_; }
    [[nodiscard]] std::size_t units() const { return listed_.units(); }

    /// Each row's factor as field data, divided by F(limit).
    [[nodiscard]] lifetest::likelihood likelihood() const { return likelihood_; }

    /// Throws invalid_input unless every row is an exact failure watched from age 0.
    [[nodiscard]] right_truncated_plan plan() const;

private:
    template <detail::on_demand = 0>
    [[nodiscard]] likelihood_terms conditioned_terms() const {
        if (limits_.size() != rows().size()) {
            detail::reject("the number of limits", limits_.size(), {"be that of the rows, ", rows().size()});
        }
        likelihood_terms terms = listed_.likelihood().terms();
        for (std::size_t i = 0; i < limits_.size(); ++i) {
            if (const std::string fault = detail::fault_under_truncation(rows()[i], limits_[i]); !fault.empty()) {
                detail::fail<invalid_input>({detail::indexed("rows", i), " ", fault});
            }
            if (detail::is_finite(limits_[i])) {
                terms.cdfs.push_back({limits_[i], -static_cast<double>(rows()[i].count)});
            }
        }
        return terms;
    }

    field_data listed_;
    std::vector<double> limits_;
    lifetest::likelihood likelihood_;
};

/// One unit for each limit, drawn from those that fail by it.
struct right_truncated_plan {
    std::vector<double> limits;

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    right_truncated simulate(const D& life, Engine& engine) const {
        using real = typename D::value_type;
        std::vector<observation> rows;
        for (const double limit : limits) {
            if (!(limit > 0)) {
                detail::reject(detail::indexed("limits", rows.size()), limit, "be positive");
            }
            const real log_share = detail::is_finite(limit) ? life.log_cdf(static_cast<real>(limit)) : real{0};
            const real time = life.inverse_log_cdf(log_share - static_cast<real>(detail::draw_exponential(engine)));
            rows.push_back(failed_at(std::min(static_cast<double>(time), limit)));
        }
        return {std::move(rows), limits};
    }
};

inline right_truncated_plan right_truncated::plan() const {
    right_truncated_plan result;
    for (std::size_t i = 0; i < limits_.size(); ++i) {
        const observation& row = rows()[i];
        if (row.status != status::failed || row.entry > 0) {
            detail::fail<invalid_input>(
                {detail::indexed("rows", i), " (time ", row.time,
                 ") must be an exact failure watched from age 0 for right-truncated data to be simulated"});
        }
        result.limits.insert(result.limits.end(), row.count, limits_[i]);
    }
    return result;
}

}  // namespace lifetest
