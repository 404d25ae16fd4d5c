#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/nested/conditional_posterior.hpp>
#include <lifetest/engines/nested/likelihood_function.hpp>

namespace lifetest::detail {

/// The conditionals between the nodes of a panel, by interpolating their tails at a hundredth of the cost of tabulating
/// them. A level set can change abruptly with the outer parameter, and need many more nodes than the conditionals do.
/// Each is measured from its median in units of its spread, in which it changes slowly however narrow its ridge. That
/// fails for one with an edge that stays in place, so the same measure for all is tried next.
template <on_demand = 0>
class interpolated_conditionals {
public:
    /// Empty if they would not be accurate. Both arguments must outlive the result.
    static node_source source(const likelihood_function<>& likelihood, const panel<>& range) {
        const auto is_tabulated = [&range](std::size_t i) {
            return conditional_at(range.node(i)).blend.empty() && is_finite(range.node(i).log_density);
        };
        for (std::size_t i = 0; i < kronrod_rule<>::size; ++i) {
            if (!is_tabulated(i)) {
                return {};
            }
        }
        for (const bool follows_ridge : {true, false}) {
            if (const interpolated_conditionals result{likelihood, range, follows_ridge}; result.is_accurate()) {
                return one_by_one(result);
            }
        }
        return {};
    }

    conditional_posterior<> operator()(double position) const {
        const kronrod_rule<>::values weights =
            kronrod_rule<>::get().lagrange((position - range_->middle()) / range_->half_width());
        const auto closest =
            static_cast<std::size_t>(std::max_element(weights.begin(), weights.end()) - weights.begin());
        const conditional_posterior<>& nearest = conditional_at(range_->node(closest));
        conditional_posterior<> result{
            nearest.log_density, position, likelihood_->members(position), nearest.inner, {{0, 1}}};
        double& offset = result.shifts.front().position;
        double log_spread = log_spreads_[closest];
        for (std::size_t i = 1; i + 1 < weights.size(); ++i) {
            result.log_density += weights[i] * (range_->node(i).log_density - nearest.log_density);
            offset += weights[i] * (medians_[i] - medians_[closest]);
            log_spread += weights[i] * (log_spreads_[i] - log_spreads_[closest]);
        }
        result.blend_centre = medians_[closest] + offset;
        result.blend.reserve(weights.size());
        const double inverse_spread = std::exp(-log_spread);
        for (std::size_t i = 1; i + 1 < weights.size(); ++i) {
            result.blend.push_back(
                {weights[i], &conditional_at(range_->node(i)), medians_[i], spreads_[i] * inverse_spread});
        }
        return result;
    }

private:
    interpolated_conditionals(const likelihood_function<>& likelihood, const panel<>& range, bool follows_ridge)
        : likelihood_{&likelihood}, range_{&range} {
        for (std::size_t i = 0; i < kronrod_rule<>::size; ++i) {
            const cdf_table<>& table =
                conditional_at(range.node(follows_ridge ? i : kronrod_rule<>::size / 2)).inner->distribution();
            const bool is_new = follows_ridge || i == 0;
            medians_[i] = is_new ? table.quantile(0.5) : medians_[0];
            spreads_[i] = is_new ? table.quantile(0.75) - medians_[i] : spreads_[0];
            log_spreads_[i] = std::log(spreads_[i]);
        }
    }

    /// The tails are tried near the middle and far out on both sides.
    [[nodiscard]] bool is_accurate() const {
        constexpr std::size_t middle = kronrod_rule<>::size / 2;
        constexpr double far_tail = 1e-6;
        constexpr double near_tail = 0.02;
        constexpr double far_score = 5;  // by which a far tail multiplies the rounding of a position
        const double noise = range_->noise() + far_score * log_noise(medians_[middle]) / spreads_[middle];
        const auto follows = [&](function_ref<double(std::size_t)> f, double unit) {
            kronrod_rule<>::values values{};
            for (std::size_t i = 0; i < values.size(); ++i) {
                values[i] = f(i);
            }
            return kronrod_rule<>::get().apply(values).roughness <= (target_error + noise) * unit;
        };
        const auto tail_follows = [&](double probability) {
            const double place =
                (conditional_at(range_->node(middle)).inner->distribution().quantile(probability) - medians_[middle]) /
                spreads_[middle];
            const double tails::*smaller = probability < 0.5 ? &tails::below : &tails::above;
            return follows(
                [&](std::size_t i) {
                    return conditional_at(range_->node(i)).inner_tails(medians_[i] + place * spreads_[i]).*smaller;
                },
                std::min(probability, 1 - probability));
        };
        const std::array probabilities{far_tail, 1 - far_tail, near_tail, 1 - near_tail};
        return follows([&](std::size_t i) { return range_->node(i).log_density; }, 1) &&
               follows([&](std::size_t i) { return medians_[i]; },
                       *std::min_element(spreads_.begin(), spreads_.end())) &&
               follows([&](std::size_t i) { return log_spreads_[i]; }, 1) &&
               std::all_of(probabilities.begin(), probabilities.end(), tail_follows);
    }

    const likelihood_function<>* likelihood_;
    const panel<>* range_;
    kronrod_rule<>::values medians_{};
    kronrod_rule<>::values spreads_{};
    kronrod_rule<>::values log_spreads_{};
};

}  // namespace lifetest::detail
