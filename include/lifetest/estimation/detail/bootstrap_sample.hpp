#pragma once

#include <algorithm>
#include <cstddef>
#include <exception>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/linear_estimate.hpp>

namespace lifetest::detail {

/// The values of one statistic in the replications.
template <on_demand = 0>
class replicated_values {
public:
    /// A replication in which it cannot be computed is kept as missing.
    void add(function_ref<double()> compute) {
        try {
            const double value = compute();
            if (!is_nan(value)) {
                values_.push_back(value);
            }
        } catch (const does_not_exist& error) {
            reason_ = error.what();
        } catch (const not_converged& error) {
            reason_ = error.what();
        }
        ++count_;
    }

    void sort() { std::sort(values_.begin(), values_.end()); }

    /// Of n values, the one of rank (n + 1) tail from a side. Missing ones count as the most extreme on either side.
    [[nodiscard]] double beyond(double side, double tail) const {
        constexpr double rounding = 1e-9;  // so that a rank that should be whole is
        const auto count = static_cast<double>(count_);
        const double exact = (count + 1) * tail;
        const double rank = std::abs(exact - std::round(exact)) < rounding * exact ? std::round(exact) : exact;
        if (rank < 1 || rank > count) {
            reject("the number of replications with a fit", count_,
                   {"be at least ", std::ceil((1 - rounding) / std::min(tail, 1 - tail)) - 1, " for this level"});
        }
        const double place = rank - 1 - (count - static_cast<double>(values_.size()));
        if (place < 0) {
            fail<does_not_exist>(
                {count_ - values_.size(), " of ", count_,
                 " replications give no value, which is more than the bound may leave out. In the last, ", reason_});
        }
        const auto at = [&](double steps) {
            const auto index = static_cast<std::size_t>(steps);
            return values_[side < 0 ? index : values_.size() - 1 - index];
        };
        const double outer = at(std::floor(place));
        const double inner = at(std::ceil(place));
        return is_finite(inner - outer) ? std::lerp(outer, inner, place - std::floor(place)) : outer;
    }

private:
    std::vector<double> values_;
    std::size_t count_ = 0;
    std::string reason_ = "the standard error is 0";
};

/// One quantity's estimates and t statistics in the replications.
template <on_demand = 0>
class bootstrap_sample {
public:
    using estimator = function_ref<double()>;
    using lineariser = function_ref<linear_estimate()>;

    /// From the fit to the data. What that cannot give is refused when it is asked for.
    bootstrap_sample(estimator estimate, lineariser linearise) {
        try {
            estimate();
            has_estimate_ = true;
            const linear_estimate found = linearise();
            follows_edge_ = found.follows_edge;
            observed_.emplace(found);
        } catch (const does_not_exist&) {
            refusal_ = std::current_exception();
        } catch (const not_converged&) {
            refusal_ = std::current_exception();
        }
    }

    void add(estimator estimate, lineariser linearise) {
        estimates_.add([&] {
            try {
                return estimate();
            } catch (const infinite_value&) {
                return infinity;
            }
        });
        if (observed_ && observed_->error > 0) {
            statistics_.add([&] {
                const wald_scale again{linearise()};
                return (again.centre - observed_->centre) / again.error;
            });
        }
    }

    void sort() {
        estimates_.sort();
        statistics_.sort();
    }

    void require_percentiles() const {
        if (!has_estimate_) {
            std::rethrow_exception(refusal_);
        }
        if (follows_edge_) {
            fail<does_not_exist>(
                {"the quantity depends on a location that is estimated by the first failure, which every replication "
                 "puts later still, so its percentiles are no bounds. The bootstrap-t allows for that"});
        }
    }

    void require_statistics() const {
        if (!observed_) {
            std::rethrow_exception(refusal_);
        }
    }

    [[nodiscard]] double by_percentile(double side, double tail) const { return estimates_.beyond(side, tail); }
    [[nodiscard]] double by_statistic(double side, double tail) const {
        return observed_->at(observed_->error > 0 ? -statistics_.beyond(-side, tail) : 0);
    }

private:
    bool has_estimate_ = false;
    bool follows_edge_ = false;
    std::optional<wald_scale> observed_;
    std::exception_ptr refusal_;
    replicated_values<> estimates_;
    replicated_values<> statistics_;
};

}  // namespace lifetest::detail
