#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/likelihood/likelihood_block.hpp>
#include <lifetest/numerics/linear/surface.hpp>

namespace lifetest::detail {

/// The exact derivatives of the log-likelihood of log T = location + coefficients . x + spread Z, in one pass over the
/// rows. They are taken in the location at the use condition, each coefficient, and the logarithm of the spread.
template <on_demand = 0>
class regression_expansion {
public:
    static bool applies(const likelihood_block<>& block) {
        const auto& form = block.law.facts().log_life;
        return form && form->kind == extension::none && !form->plain.is_gamma() && !block.is_pooled();
    }

    /// `at` begins with the block's own parameters, and `part` describes them.
    regression_expansion(const likelihood_block<>& block, const log_life_part& part, parameter_view at)
        : block_{block},
          variable_{*part.form().plain.variable},
          width_{block.origin.width()},
          slope_{1 / part.spread_at(at)},
          to_use_(width_),
          sums_(width_),
          products_{width_, width_} {
        block.origin.to_use_condition(at.subspan(block.law.facts().specs.size()), to_use_.data());
        to_z_ = multiple(slope_, to_use_);
        to_z_[0] = slope_ * (to_use_[0] - part.location_at(at));
        add_rows(block.of(term_kind::density), variable_.log_pdf);
        add_rows(block.of(term_kind::survival), variable_.log_survival);
        add_rows(block.of(term_kind::cdf), variable_.log_cdf);
        add_intervals(at);
        products_.mirror();
    }

    [[nodiscard]] expansion result() const {
        // Row k is minus the derivative of z in variable k, as a combination of the columns.
        const std::size_t last = width_ - 1;
        matrix changes{width_, width_};
        for (std::size_t k = 0; k < last; ++k) {
            changes[k][k] = slope_;
            changes[k][0] = k == 0 ? slope_ : -slope_ * block_.origin.use[k - 1];
        }
        std::copy(to_z_.begin(), to_z_.end(), changes[last].begin());
        const vector first = changes * sums_;
        expansion found{value_ + block_.exact_failures() * std::log(slope_) + block_.log_constant(),
                        multiple(-1, first), congruent(changes, products_)};
        found.gradient[last] -= block_.exact_failures();
        for (std::size_t k = 0; k < width_; ++k) {
            found.curvature[k][last] -= first[k];
            found.curvature[last][k] = found.curvature[k][last];
        }
        found.value = likelihood_block<>::has_lost_digits(value_, size_) ? unknown : found.value;
        return found;
    }

private:
    void add_rows(const term_rows<>& rows, const standard_term& term) {
        std::array<chunk, 3> arrays;
        auto& [value, first, second] = arrays;
        for (std::size_t start = 0; start < rows.size(); start += chunk_size) {
            const std::size_t count = rows.count_from(start);
            const double* weights = &rows.weights[start];
            rows.combine(start, to_z_.data(), value.data());
            evaluate(term, value.data(), count, {value.data(), first.data(), second.data()});
            value_ += weighted_sum(weights, value.data(), count);
            for (std::size_t i = 0; i < count; ++i) {
                first[i] *= weights[i];
                second[i] *= -weights[i];
                size_ += block_.summary.truncated ? std::abs(weights[i] * value[i]) : 0;
            }
            rows.add_sums(start, first.data(), sums_.data());
            rows.add_products(start, second.data(), products_);
        }
    }

    /// The derivatives are in the start of each interval and in its length, which cancel little if it is narrow.
    void add_intervals(parameter_view at) {
        const term_rows<>& starts = block_.interval_starts;
        const std::size_t last = width_ - 1;
        for (std::size_t start = 0; start < starts.size(); start += chunk_size) {
            const std::size_t count = starts.count_from(start);
            chunk log_mass;
            block_.log_interval_probabilities(at, {}, to_use_.data(), start, log_mass);
            value_ += weighted_sum(&starts.weights[start], log_mass.data(), count);
            std::array<chunk, 2> ratio;  // of the density at each end to the mass
            std::array<chunk, 2> score;
            for (const std::size_t end : {0U, 1U}) {
                (end == 0 ? starts : block_.interval_ends).combine(start, to_z_.data(), ratio[end].data());
                evaluate(variable_.log_pdf, ratio[end].data(), count, {ratio[end].data(), score[end].data()});
                add_multiple(ratio[end], -1, {log_mass.data(), count});
                kernels().exp(ratio[end].data(), count, ratio[end].data());
            }
            std::array<chunk, 3> factors;
            auto& [first, second, mixed] = factors;
            for (std::size_t i = 0; i < count; ++i) {
                const double weight = starts.weights[start + i];
                const double length =
                    block_.interval_ends.columns(start)[last * count + i] - starts.columns(start)[last * count + i];
                const double upper = ratio[1][i];
                const double rise = upper - ratio[0][i];
                const double upper_slope = times_log(upper, score[1][i]);
                first[i] = weight * rise;
                second[i] = weight * (rise * rise - upper_slope + times_log(ratio[0][i], score[0][i]));
                mixed[i] = weight * length * (upper * rise - upper_slope);
                sums_[last] += weight * length * upper;
                products_[last][last] += weight * length * length * (upper * upper - upper_slope);
            }
            starts.add_sums(start, first.data(), sums_.data());
            starts.add_products(start, second.data(), products_);
            vector with_length(width_);
            starts.add_sums(start, mixed.data(), with_length.data());
            for (std::size_t k = 0; k < width_; ++k) {
                products_[k][last] += (k == last ? 2 : 1) * with_length[k];
            }
        }
    }

    const likelihood_block<>& block_;
    const standard_law& variable_;
    std::size_t width_;
    double slope_;
    vector to_use_;
    vector to_z_;
    double value_ = 0;
    double size_ = 0;
    vector sums_;      ///< of the first derivatives in z, times each column
    matrix products_;  ///< of minus the second, times each pair
};

}  // namespace lifetest::detail
