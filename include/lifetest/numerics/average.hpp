#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <list>
#include <span>
#include <vector>

#include <lifetest/numerics/tabulated_density.hpp>

namespace lifetest::detail {

/// What is asked of an average. Results past the first `checked` only come along, at whatever accuracy that gives.
struct accuracy {
    double floor = 0;  ///< an absolute error that is harmless
    std::size_t checked = std::numeric_limits<std::size_t>::max();
    smoothness kind = smoothness::general;
};

/// Functions of order 1 at most, such as probabilities. The last argument is the absolute error that is harmless
/// at this point, for a function that is itself an integral.
template <std::size_t Count, density_node Node>
using bounded_integrand = function_ref<std::array<double, Count>(double, const Node&, double)>;

/// The expectations of several bounded functions on one set of panels. A distribution function and its density go
/// together: the step in the first leads the refinement to a spike in the second that the nodes could miss.
template <std::size_t Count, density_node Node>
class averager {
public:
    using row = std::array<double, Count>;

    averager(const tabulated_density<Node>& weight, bounded_integrand<Count, Node> function, const accuracy& wanted)
        : weight_{weight}, function_{function}, floor_{wanted.floor}, checked_{std::min(wanted.checked, Count)} {}

    /// Each result is right to the target error or to the floor, or else unknown. `corners` are in rising order.
    row run(std::span<const double> corners) {
        parts_.reserve(16);
        for (const panel<Node>* range : weight_.panels()) {
            add_between_corners(*range, corners);
        }
        double earlier_excess = infinity;
        for (int splits = 0;; ++splits) {
            row sums{};
            row errors{};
            for (const part& each : parts_) {
                for (std::size_t j = 0; j < Count; ++j) {
                    sums[j] += each.sums[j];
                    errors[j] += each.errors[j];
                }
            }
            const std::size_t needy = neediest(sums, errors);
            const double excess = excess_of(sums, errors, needy);
            part* worst = excess > 1 ? worst_part(needy, errors[needy]) : nullptr;
            // An acceptable error that eight more splits have not halved is noise in the functions.

            const bool stalled =
                splits % 8 == 7 && excess < acceptable_error / target_error && excess > earlier_excess / 2;
            earlier_excess = splits % 8 == 0 ? excess : earlier_excess;
            if (worst == nullptr || stalled || splits == max_splits) {
                for (std::size_t j = 0; j < checked_; ++j) {
                    sums[j] = errors[j] <= acceptable_error * std::abs(sums[j]) + 40 * floor_ ? sums[j] : unknown;
                }
                return sums;
            }
            const panel<Node>& range = *worst->range;
            *worst = evaluate(range.half(0));
            parts_.push_back(evaluate(range.half(1)));
        }
    }

private:
    struct part {
        const panel<Node>* range = nullptr;
        row sums{};
        row errors{};
    };

    void add_between_corners(const panel<Node>& range, std::span<const double> corners) {
        double from = range.lower();
        for (auto corner = std::upper_bound(corners.begin(), corners.end(), from);
             corner != corners.end() && *corner < range.upper(); ++corner) {
            if (*corner > from) {
                parts_.push_back(evaluate(cuts_.emplace_back(weight_.source(), from, *corner)));
                from = *corner;
            }
        }
        parts_.push_back(
            evaluate(from == range.lower() ? range : cuts_.emplace_back(weight_.source(), from, range.upper())));
    }

    [[nodiscard]] double excess_of(const row& sums, const row& errors, std::size_t j) const {
        return errors[j] / (target_error * std::abs(sums[j]) + floor_);
    }

    /// The least accurate result.
    [[nodiscard]] std::size_t neediest(const row& sums, const row& errors) const {
        std::size_t worst = 0;
        for (std::size_t j = 1; j < checked_; ++j) {
            worst = excess_of(sums, errors, j) > excess_of(sums, errors, worst) ? j : worst;
        }
        return worst;
    }

    /// The part that adds most to the error of result j, or null if none that matters can be split.
    part* worst_part(std::size_t j, double total_error) {
        part* worst = nullptr;
        for (part& each : parts_) {
            if (each.range->can_split() && each.errors[j] > 1e-3 * total_error &&
                (worst == nullptr || each.errors[j] > worst->errors[j])) {
                worst = &each;
            }
        }
        return worst;
    }

    [[nodiscard]] part evaluate(const panel<Node>& range) const {
        const double scale = std::exp(range.log_top() - weight_.log_total()) * range.half_width();
        part result{&range};
        if (scale < floor_ / 16) {
            return result;
        }
        std::array<kronrod_rule::values, Count> columns{};
        for (std::size_t i = 0; i < kronrod_rule::size; ++i) {
            const double share = scale * range.relative()[i];
            if (!(share < floor_ / 64)) {
                const row values = function_(range.position(i), range.node(i), floor_ / (16 * share));
                for (std::size_t j = 0; j < Count; ++j) {
                    columns[j][i] = is_nan(values[j]) && share < 1e-11 ? 0 : share * values[j];
                }
            }
        }
        for (std::size_t j = 0; j < Count; ++j) {
            const auto [sum, error, roughness] = kronrod_rule::get().apply(columns[j]);
            result.sums[j] = sum;
            result.errors[j] = roughness <= range.noise() * std::abs(sum) ? 0 : error;
        }
        return result;
    }

    const tabulated_density<Node>& weight_;
    bounded_integrand<Count, Node> function_;
    double floor_;
    std::size_t checked_;
    std::vector<part> parts_;
    std::list<panel<Node>> cuts_;
};

template <std::size_t Count, density_node Node>
std::array<double, Count> average(const tabulated_density<Node>& weight,
                                  std::type_identity_t<bounded_integrand<Count, Node>> function, const accuracy& wanted,
                                  std::span<const double> corners = {}) {
    if (wanted.kind == smoothness::smooth) {
        if (const auto sums =
                weight.gauss_rules().template average<Count>(function, wanted.floor, std::min(wanted.checked, Count))) {
            return *sums;
        }
    }
    return averager<Count, Node>{weight, function, wanted}.run(corners);
}

}  // namespace lifetest::detail
