#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/approximation/sparse_values.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/insertion_sort.hpp>
#include <lifetest/numerics/quadrature/panel.hpp>

namespace lifetest::detail {

/// A function of any size or sign. It gives a value for each node.
using log_integrand = function_ref<void(const node_batch&, signed_log*)>;

template <on_demand = 0>
signed_log value_at(log_integrand function, double position, const density_node& node) {
    node_batch one;
    one.add(position, node);
    signed_log value;
    function(one, &value);
    return value;
}

/// The integrand for a function of one position and its node.
template <std::copy_constructible F>
auto node_by_node(F f) {
    return [f](const node_batch& batch, signed_log* values) {
        for (std::size_t i = 0; i < batch.size; ++i) {
            values[i] = f(batch.position[i], *batch.node[i]);
        }
    };
}

/// The adaptive integral of a density times a function of any size or sign, over chosen panels.
template <on_demand = 0>
class log_integral {
public:
    /// Far below `log_top`, the highest log density, what cannot be evaluated counts as 0. `corners` are in rising
    /// order.
    log_integral(log_integrand function, double log_top, std::span<const double> corners = {}, bool is_costly = false)
        : function_{function}, log_top_{log_top}, corners_{corners}, is_costly_{is_costly} {
        constexpr std::size_t usual_parts = 16;
        parts_.reserve(usual_parts);
    }

    void add(const panel<>& range) {
        between_corners(range, corners_, cuts_, [this](const panel<>& piece) { parts_.push_back(evaluate(piece)); });
    }

    /// The logarithm of the integral of the absolute value, as it stands.
    [[nodiscard]] double log_size() const {
        const totals sums = total();
        return sums.log_scale + std::log(sums.size);
    }

    /// The logarithm is +infinity if the integrand is infinite anywhere, and unknown if the error stays too large.
    /// An absolute error of e^log_floor is harmless.
    [[gnu::cold]] signed_log refine(double log_floor) {
        for (int splits = 0, in_vain = 0;; ++splits) {
            const totals sums = total();
            if (!is_finite(sums.log_scale)) {
                return {sums.log_scale};
            }
            const part worst = parts_[sums.worst];
            const bool stuck = worst.sparse == nullptr &&
                               (splits >= max_splits || in_vain > max_vain_splits || !worst.range->can_split());
            const double aim = target_error * sums.size + std::exp(log_floor - sums.log_scale);
            if (stuck || sums.error <= aim) {
                const signed_log sum = signed_log::of(sums.sum);
                return {sums.error <= aim * (acceptable_error / target_error) ? sums.log_scale + sum.log : unknown,
                        sum.sign};
            }
            if (worst.sparse != nullptr) {
                parts_[sums.worst] = sample_further(*worst.range, *worst.sparse);
                continue;
            }
            parts_[sums.worst] = evaluate(worst.range->half(0));
            add(worst.range->half(1));
            const auto error_of = [&](const part& half) {
                return half.error * std::exp(half.log_scale - worst.log_scale);
            };
            in_vain += static_cast<int>(
                is_noise_after_halving(worst.error, worst.size, error_of(parts_[sums.worst]), error_of(parts_.back())));
        }
    }

    [[nodiscard]] trivial_vector<const panel<>*> panels() const {
        trivial_vector<const panel<>*> all(parts_.size());
        std::transform(parts_.begin(), parts_.end(), all.begin(), [](const part& each) { return each.range; });
        insertion_sort(all, [](const auto* a, const auto* b) { return a->lower() < b->lower(); });
        return all;
    }

private:
    static constexpr int max_vain_splits = 5;  ///< one or two may be chance

    struct part {
        const panel<>* range = nullptr;
        double log_scale = -infinity;
        double sum = 0;
        double size = 0;
        double error = 0;
        sparse_values<>* sparse = nullptr;  ///< set while the function is interpolated
    };

    struct totals {
        double log_scale = -infinity;
        double sum = 0;
        double size = 0;
        double error = 0;
        std::size_t worst = 0;
    };

    using factors = std::array<signed_log, kronrod_rule<>::size>;

    part evaluate(const panel<>& range) {
        const kronrod_rule<>::values positions = range.positions();
        node_batch batch;
        for (std::size_t i = 0; i < positions.size(); ++i) {
            if (is_finite(range.node(i).log_density)) {
                batch.add(positions[i], range.node(i));
            }
        }
        if (is_costly_ && batch.size == positions.size()) {
            return sample_further(range, sparse_.emplace_back());
        }
        factors found;
        function_(batch, found.data());
        for (std::size_t i = found.size(), next = batch.size; i-- > next;) {
            found[i] = is_finite(range.node(i).log_density) ? found[--next] : signed_log{0};
        }
        return sum_of(range, found);
    }

    [[gnu::cold]] part sample_further(const panel<>& range, sparse_values<>& known) const {
        kronrod_rule<>::values changes;
        do {
            node_batch batch;
            for (const std::size_t i : known.wanted()) {
                batch.add(range.position(i), range.node(i));
            }
            factors found;
            function_(batch, found.data());
            known.add(found.data());
        } while (!known.is_complete() && !known.interpolate(changes));
        part result = sum_of(range, known.values());
        for (std::size_t i = 0; !known.is_complete() && i < changes.size(); ++i) {
            const double log_term = range.node(i).log_density + known.values()[i].log - result.log_scale;
            result.error +=
                kronrod_rule<>::get().weights()[i] * range.half_width() * std::exp(log_term) * std::abs(changes[i]);
            result.sparse = &known;
        }
        return result;
    }

    [[nodiscard]] part sum_of(const panel<>& range, const factors& found) const {
        const kronrod_rule<>& rule = kronrod_rule<>::get();
        kronrod_rule<>::values logs;
        kronrod_rule<>::values values;
        double top = -infinity;
        for (std::size_t i = 0; i < logs.size(); ++i) {
            const double log_density = range.node(i).log_density;
            const signed_log& factor = found[i];
            logs[i] = log_density + factor.log;
            if (is_nan(logs[i]) && (is_nan(log_density) ? range.log_lost() < log_top_ + std::log(tolerable_lost_mass)
                                                        : log_density < log_top_ + std::log(negligible_mass))) {
                logs[i] = -infinity;
            }
            values[i] = factor.sign;
            top = larger(top, logs[i]);
        }
        if (!is_finite(top)) {
            return {&range, top};
        }
        std::for_each(logs.begin(), logs.end(), [top](double& each) { each -= top; });
        kernels().exp(logs.data(), logs.size(), logs.data());
        double size = 0;
        for (std::size_t i = 0; i < logs.size(); ++i) {
            values[i] *= logs[i];
            size += rule.weights()[i] * std::abs(values[i]);
        }
        const auto [sum, error, roughness] = rule.apply(values);
        const bool is_noise = roughness <= (range.noise() + log_noise(top)) * size;
        return {&range, top + std::log(range.half_width()), sum, size, is_noise ? 0 : error};
    }

    [[nodiscard]] totals total() const {
        totals sums;
        bool resolved = true;
        for (const part& each : parts_) {
            sums.log_scale = std::max(sums.log_scale, each.log_scale);
            resolved = resolved && !is_nan(each.log_scale);
        }
        if (!resolved && sums.log_scale < infinity) {
            return {unknown};
        }
        double largest = -1;
        for (std::size_t i = 0; i < parts_.size(); ++i) {
            const double scale = is_finite(sums.log_scale) ? std::exp(parts_[i].log_scale - sums.log_scale) : 1;
            sums.sum += scale * parts_[i].sum;
            sums.size += scale * parts_[i].size;
            sums.error += scale * parts_[i].error;
            if (scale * parts_[i].error > largest) {
                largest = scale * parts_[i].error;
                sums.worst = i;
            }
        }
        return sums;
    }

    log_integrand function_;
    double log_top_;
    std::span<const double> corners_;
    bool is_costly_;
    stable_vector<panel<>> cuts_;
    stable_vector<sparse_values<>> sparse_;
    trivial_vector<part> parts_;
};

}  // namespace lifetest::detail
