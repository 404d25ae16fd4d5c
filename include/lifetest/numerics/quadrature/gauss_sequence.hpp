#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/approximation/gauss_rule.hpp>
#include <lifetest/numerics/quadrature/log_integral.hpp>

namespace lifetest::detail {

/// Functions of order 1 at most, such as probabilities. It gives a row of them for each node.
template <std::size_t Count>
using bounded_integrand = function_ref<void(const node_batch&, std::array<double, Count>*)>;

/// Gauss rules of rising order for a tabulated density. Two that agree settle a smooth expectation in about a fifth
/// of the evaluations that the panels take, a saving that multiplies in nested integrals.
template <on_demand = 0>
class gauss_sequence {
public:
    gauss_sequence(const node_source& source, const trivial_vector<const panel<>*>& panels, double log_total)
        : source_{&source},
          basis_{masses(panels, log_total), orders.back()},
          has_one_scale_{has_one_scale(panels, log_total)} {}

    /// Empty if the rules disagree, or if the result is below e^log_least, so that the far tails matter. An absolute
    /// error of e^log_floor is harmless.
    [[nodiscard]] std::optional<signed_log> expect(log_integrand function, double log_least, double log_floor) const {
        signed_log before{unknown};
        for (std::size_t index = 0; index < orders.size(); ++index) {
            const signed_log sum = apply(rule_at(index), function);
            if (!is_finite(sum.log) || sum.log < log_least) {
                break;
            }
            const double change = sum.sign * before.sign > 0 ? std::abs(sum.log - before.log) : 1;
            if (change < target_error + (index > 0 ? std::exp(log_floor - sum.log) : 0)) {
                return sum;
            }
            if (change > (index == 1 ? hopeless_first_change : hopeless_change)) {
                break;
            }
            before = sum;
        }
        return std::nullopt;
    }

    /// The same for bounded functions, of which the first `checked` must agree to the target error or to `floor`.
    template <std::size_t Count>
    [[nodiscard]] std::optional<std::array<double, Count>> average(bounded_integrand<Count> function, double floor,
                                                                   std::size_t checked) const {
        std::array<double, Count> before{};
        for (std::size_t index = 1; index < orders.size() && !rule_at(index).at.empty(); ++index) {
            const gauss_points& rule = rule_at(index);

            std::array<std::array<double, Count>, orders.back()> rows;
            function(rule.batch(floor), rows.data());
            std::array<double, Count> sums{};
            for (std::size_t i = 0; i < rule.at.size(); ++i) {
                for (std::size_t j = 0; j < Count; ++j) {
                    sums[j] += rule.at[i].mass * rows[i][j];
                }
            }
            double excess = 0;
            for (std::size_t j = 0; j < checked; ++j) {
                if (!(sums[j] > least_average || floor > loose_floor) || is_nan(sums[j])) {
                    return std::nullopt;
                }
                excess = std::max(excess,
                                  std::abs(sums[j] - before[j]) / (agreement_slack * (target_error * sums[j] + floor)));
            }
            if (index > 1 && !(excess > 1 && excess < hopeless_excess)) {
                return excess <= 1 ? std::optional{sums} : std::nullopt;
            }
            before = sums;
        }
        return std::nullopt;
    }

private:
    // Rules that differ by more than these will not agree by the last order, so the panels take over at once.
    static constexpr double hopeless_first_change = 1e-6;
    static constexpr double hopeless_change = 1e-8;
    static constexpr double hopeless_excess = 1e3;
    /// A smaller average may come from beyond the outermost point, unless the floor is so loose that this is harmless.
    static constexpr double least_average = 1e-4;
    static constexpr double loose_floor = 1e-8;
    /// The difference is the error of the lower order; the higher is used.
    static constexpr double agreement_slack = 10;

    /// Odd and even alternate, so that a step in the middle of a symmetric density cannot make two rules agree.
    static constexpr std::array<std::size_t, 4> orders{8, 13, 18, node_batch::max_size};

    struct gauss_points {
        trivial_vector<mass_point> at;
        std::array<lone_node, node_batch::max_size> nodes{};

        /// `floor` is shared among the points.
        [[nodiscard]] node_batch batch(double floor) const {
            node_batch all;
            for (std::size_t i = 0; i < at.size(); ++i) {
                all.add(at[i].position, nodes[i], floor / (static_cast<double>(orders.back()) * at[i].mass));
            }
            return all;
        }
    };

    /// A density that needed a much narrower panel somewhere, as at a steep edge, has a second scale. A function of the
    /// same model changes on that scale too, between the edge and the outermost point, where no two rules would
    /// disagree.
    [[nodiscard]] bool has_one_scale(const trivial_vector<const panel<>*>& panels, double log_total) const {
        // In standard deviations; the panels of a smooth density have 0.5 and more.
        constexpr double least_width = 1.0 / 8;
        return std::none_of(panels.begin(), panels.end(), [&](const panel<>* range) {
            const double width = 2 * range->half_width();
            return width < least_width * basis_.standard_deviation() &&
                   width * std::exp(range->log_top() - log_total) > negligible_mass;
        });
    }

    static trivial_vector<mass_point> masses(const trivial_vector<const panel<>*>& panels, double log_total) {
        trivial_vector<mass_point> points;
        points.reserve(panels.size() * kronrod_rule<>::size);
        for (const panel<>* range : panels) {
            const double scale = std::exp(range->log_top() - log_total) * range->half_width();
            for (std::size_t i = 1; i + 1 < kronrod_rule<>::size; ++i) {
                points.push_back(
                    {range->position(i), scale * range->relative()[i] * kronrod_rule<>::get().weights()[i]});
            }
        }
        return points;
    }

    [[nodiscard]] const gauss_points& rule_at(std::size_t index) const {
        return rules_[index].get([&] { return make_rule(orders[index]); });
    }

    /// It has no points if it cannot be used.
    [[nodiscard, gnu::cold]] gauss_points make_rule(std::size_t order) const {
        gauss_points rule{basis_.gauss_rule(has_one_scale_ ? order : 0)};
        // A rule that came out short would agree with the one before it for no good reason.
        bool is_usable = rule.at.size() == order;
        for (std::size_t i = 0; is_usable && i < order; ++i) {
            rule.nodes[i] = node_at(*source_, rule.at[i].position);
            is_usable = is_finite(rule.nodes[i].log_density);
        }
        rule.at.resize(is_usable ? order : 0);
        return rule;
    }

    static signed_log apply(const gauss_points& rule, log_integrand function) {
        std::array<signed_log, orders.back()> values;
        function(rule.batch(0), values.data());
        double reference = -infinity;
        double sum = 0;
        for (std::size_t i = 0; i < rule.at.size(); ++i) {
            const signed_log& value = values[i];
            if (!is_finite(value.log)) {
                return {unknown};
            }
            reference = reference == -infinity ? value.log : reference;
            sum += rule.at[i].mass * value.sign * std::exp(value.log - reference);
        }
        return {reference + std::log(std::abs(sum)), sum < 0 ? -1.0 : 1.0};
    }

    const node_source* source_;
    orthogonal_basis<> basis_;
    bool has_one_scale_;
    std::array<lazy<gauss_points>, orders.size()> rules_{};
};

}  // namespace lifetest::detail
