#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/laws/law_figures.hpp>

namespace lifetest::detail {

/// The empirical law of draws. An average of draws is always finite, so the exact law says whether it means anything.
template <on_demand = 0>
class empirical_law final : public univariate_law {
public:
    empirical_law(trivial_vector<number> values, const law_pointer& exact)
        : empirical_law{exact->name(), std::move(values), exact->support()} {
        exact_ = exact;
    }

    /// With no exact law, only the moments that the range bounds are given.
    empirical_law(std::string what, trivial_vector<number> values, const interval& range)
        : univariate_law{std::move(what)}, values_{std::move(values)}, range_{range} {
        if (std::any_of(values_.begin(), values_.end(), [](const number& x) { return is_nan(x.value); })) {
            fail<not_converged>({name(), " cannot be evaluated at one of the draws"});
        }
        std::sort(values_.begin(), values_.end(), [](const number& a, const number& b) { return a.value < b.value; });
    }

    [[nodiscard]] interval support() const override { return range_; }
    [[nodiscard]] bool has_density() const override { return false; }

    [[nodiscard]] tails tails_at(double x, bool /*with_density*/) const override {
        const auto end =
            std::partition_point(values_.begin(), values_.end(), [x](const number& each) { return each.value <= x; });
        return {static_cast<double>(end - values_.begin()) / size(), static_cast<double>(values_.end() - end) / size(),
                0};
    }

    [[nodiscard]] number quantile(double below, double /*above*/) const override {
        return values_[count_for(below) - 1];
    }

    /// Chen and Shao (1999): the shortest run of sorted draws that holds the level.
    [[nodiscard]] std::optional<interval> shortest(double level) const override {
        const std::size_t span = count_for(level) - 1;
        std::size_t best = 0;
        for (std::size_t i = 1; i + span < values_.size(); ++i) {
            if (values_[i + span].value - values_[i].value < values_[best + span].value - values_[best].value) {
                best = i;
            }
        }
        return interval{finite_quantile(values_[best], *this), finite_quantile(values_[best + span], *this)};
    }

    [[nodiscard]] signed_log expect(const transform& f) const override {
        if (!f.facts.is_integrable && !exact_ && f.form) {
            return {unknown};
        }
        if (!f.facts.is_integrable && exact_ && exact_->expect(f).log == infinity) {
            return {infinity};
        }
        signed_log sum;
        for (const number& value : values_) {
            sum = sum + f.apply(value);
        }
        return {sum.log - std::log(size()), sum.sign};
    }

private:
    [[nodiscard]] double size() const { return static_cast<double>(values_.size()); }

    [[nodiscard]] std::size_t count_for(double share) const {
        constexpr double rounding = 1e-13;  // so that a product that should be whole is not rounded up
        return static_cast<std::size_t>(std::clamp(std::ceil(share * size() * (1 - rounding)), 1.0, size()));
    }

    [[nodiscard]] verdict has_unbounded_moment(const moment& wanted) const override {
        return exact_ ? exact_->has_moment(wanted) : verdict{};
    }

    trivial_vector<number> values_;
    interval range_;
    law_pointer exact_;
};

}  // namespace lifetest::detail
