#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <numeric>
#include <span>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/quadrature/tabulated_density.hpp>
#include <lifetest/numerics/search/jump.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// What is asked of an average. Results past the first `checked` only come along, at whatever accuracy that gives.
struct accuracy {
    double floor = 0;  ///< an absolute error that is harmless
    std::size_t checked = std::numeric_limits<std::size_t>::max();
    smoothness kind = smoothness::general;
    bool may_jump = false;  ///< the first function is searched for jumps, where its values are costly
};

/// Called for each panel that is to be split. It may offer a cheaper source for the nodes inside it, or an empty one.
using source_for_halves = shared_function<node_source(const panel<>&)>;

/// The expectations of several bounded functions on one set of panels. A distribution function and its density go
/// together: the step in the first leads the refinement to a spike in the second that the nodes could miss.
template <std::size_t Count>
class averager {
public:
    using row = std::array<double, Count>;

    averager(const tabulated_density<>& weight, bounded_integrand<Count> function, const accuracy& wanted,
             const source_for_halves& cheaper)
        : weight_{weight},
          cheaper_{cheaper},
          function_{function},
          floor_{wanted.floor},
          checked_{std::min(wanted.checked, Count)},
          may_jump_{wanted.may_jump} {}

    /// Each result is right to the target error or to the floor, or else unknown. `corners` are in rising order.
    row run(std::span<const double> corners) {
        parts_.reserve(2 * weight_.panels().size());
        for (const panel<>* range : weight_.panels()) {
            between_corners(*range, corners, cuts_,
                            [this](const panel<>& piece) { parts_.push_back(evaluate(piece)); });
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
            const std::size_t index = least_accurate(sums, errors);
            const double excess = excess_of(sums, errors, index);
            part* worst = excess > 1 ? worst_part(index, errors[index]) : nullptr;
            // An acceptable error that a round of splits has not halved is noise in the functions.
            const bool stalled = (splits + 1) % splits_per_round == 0 && excess < acceptable_error / target_error &&
                                 excess > earlier_excess / 2;
            earlier_excess = splits % splits_per_round == 0 ? excess : earlier_excess;
            if (worst == nullptr || stalled || splits == max_splits) {
                for (std::size_t j = 0; j < checked_; ++j) {
                    sums[j] =
                        errors[j] <= acceptable_error * (std::abs(sums[j]) + floor_ / target_error) ? sums[j] : unknown;
                }
                return sums;
            }
            const auto [first, second] = split(*worst);
            *worst = evaluate(*first);
            parts_.push_back(evaluate(*second));
        }
    }

private:
    struct part {
        const panel<>* range = nullptr;
        row sums{};
        row errors{};
        kronrod_rule<>::values first{};  ///< the values of the first function, unknown where they were not needed
    };

    static constexpr int splits_per_round = 8;
    static constexpr double least_error_share = 1e-3;  ///< of the total, below which splitting a part is no use
    // The floor is shared among about this many panels, and a node is left out at this share of it.
    static constexpr double typical_panels = 16;
    static constexpr double skipped_share = 1.0 / 64;

    std::array<const panel<>*, 2> split(const part& rough) {
        const panel<>& range = *rough.range;
        node_source offered = cheaper_ ? cheaper_(range) : node_source{};
        const node_source& source = offered ? sources_.emplace_back(std::move(offered)) : range.source();
        const double jump = may_jump_ ? jump_in(rough, source) : unknown;
        if (is_nan(jump) && &source == &range.source()) {
            return {&range.half(0), &range.half(1)};
        }
        const double cut = is_nan(jump) ? range.middle() : jump;
        return {&cuts_.emplace_back(source, range.lower(), cut), &cuts_.emplace_back(source, cut, range.upper())};
    }

    /// Of the first function. Unknown if it has none.
    [[nodiscard, gnu::cold]] double jump_in(const part& rough, const node_source& source) const {
        const auto first = [&](double x) {
            const lone_node node = node_at(source, x);
            row values{unknown};
            if (node_batch one; is_finite(node.log_density)) {
                one.add(x, node, floor_);
                function_(one, &values);
            }
            return values[0];
        };
        const auto sides = locate_jump(first, rough.range->positions(), rough.first);
        return sides ? std::midpoint(sides->front().x, sides->back().x) : unknown;
    }

    [[nodiscard]] double excess_of(const row& sums, const row& errors, std::size_t j) const {
        return errors[j] / (target_error * std::abs(sums[j]) + floor_);
    }

    /// The least accurate result.
    [[nodiscard]] std::size_t least_accurate(const row& sums, const row& errors) const {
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
            if (each.range->can_split() && each.errors[j] > least_error_share * total_error &&
                (worst == nullptr || each.errors[j] > worst->errors[j])) {
                worst = &each;
            }
        }
        return worst;
    }

    [[nodiscard]] part evaluate(const panel<>& range) const {
        const double scale = std::exp(range.log_top() - weight_.log_total()) * range.half_width();
        part result{&range};
        result.first.fill(unknown);
        if (scale < floor_ / typical_panels) {
            return result;
        }
        const auto is_lost = [&range](std::size_t i) { return is_nan(range.node(i).log_density); };
        const kronrod_rule<>::values positions = range.positions();
        kronrod_rule<>::values shares;
        node_batch batch;
        for (std::size_t i = 0; i < kronrod_rule<>::size; ++i) {
            shares[i] = scale * (is_lost(i) ? std::exp(range.log_lost() - range.log_top()) : range.relative()[i]);
            if (shares[i] > skipped_share * floor_ && !is_lost(i)) {
                batch.add(positions[i], range.node(i), floor_ / (typical_panels * shares[i]));
            }
        }
        std::array<row, kronrod_rule<>::size> rows;
        function_(batch, rows.data());
        std::array<kronrod_rule<>::values, Count> columns{};
        for (std::size_t i = 0, next = 0; i < kronrod_rule<>::size; ++i) {
            if (shares[i] > skipped_share * floor_) {
                row values;
                values.fill(unknown);
                if (!is_lost(i)) {
                    values = rows[next++];
                }
                result.first[i] = values[0];
                const bool is_faint = shares[i] < (is_lost(i) ? tolerable_lost_mass : negligible_mass);
                for (std::size_t j = 0; j < Count; ++j) {
                    columns[j][i] = is_nan(values[j]) && is_faint ? 0 : shares[i] * values[j];
                }
            }
        }
        for (std::size_t j = 0; j < Count; ++j) {
            const auto [sum, error, roughness] = kronrod_rule<>::get().apply(columns[j]);
            result.sums[j] = sum;
            result.errors[j] = roughness <= range.noise() * std::abs(sum) ? 0 : error;
        }
        return result;
    }

    const tabulated_density<>& weight_;
    const source_for_halves& cheaper_;
    bounded_integrand<Count> function_;
    double floor_;
    std::size_t checked_;
    bool may_jump_;
    trivial_vector<part> parts_;
    stable_vector<node_source> sources_;
    stable_vector<panel<>> cuts_;
};

template <std::size_t Count>
std::array<double, Count> average(const tabulated_density<>& weight, bounded_integrand<Count> function,
                                  const accuracy& wanted, std::span<const double> corners = {},
                                  const source_for_halves& cheaper = {}) {
    if (wanted.kind == smoothness::smooth) {
        if (const auto sums =
                weight.gauss_rules().template average<Count>(function, wanted.floor, std::min(wanted.checked, Count))) {
            return *sums;
        }
    }
    return averager<Count>{weight, function, wanted, cheaper}.run(corners);
}

}  // namespace lifetest::detail
