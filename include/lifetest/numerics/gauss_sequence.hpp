#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include <lifetest/numerics/gauss_rule.hpp>
#include <lifetest/numerics/log_integral.hpp>

namespace lifetest::detail {

/// Gauss rules of rising order for a tabulated density. Two that agree settle a smooth expectation in about a fifth
/// of the evaluations that the panels take, a saving that multiplies in nested integrals.
template <density_node Node>
class gauss_sequence {
public:
    gauss_sequence(const node_source<Node>& source, const std::vector<const panel<Node>*>& panels, double log_total)
        : source_{&source}, basis_{masses(panels, log_total), orders.back()} {}

    /// Empty if the rules disagree, or if the result is below e^log_least, so that the far tails matter.
    [[nodiscard]] std::optional<signed_log> expect(log_integrand<Node> function, double log_least) const {
        signed_log before{unknown};
        for (std::size_t rung = 0; rung < orders.size(); ++rung) {
            const signed_log sum = apply(rule_at(rung), function);
            if (!is_finite(sum.log) || sum.log < log_least) {
                break;
            }
            const double change = sum.sign * before.sign > 0 ? std::abs(sum.log - before.log) : 1;
            if (change < target_error) {
                return sum;
            }
            if (change > (rung == 1 ? 1e-6 : 1e-8)) {
                break;
            }
            before = sum;
        }
        return std::nullopt;
    }

    /// The same for bounded functions, of which the first `checked` must agree to the target error or to `floor`.
    template <std::size_t Count, class Function>
    requires std::invocable<const Function&, double, const Node&, double>
    [[nodiscard]] std::optional<std::array<double, Count>> average(const Function& function, double floor,
                                                                   std::size_t checked) const {
        std::array<double, Count> before{};
        for (std::size_t rung = 1; rung < orders.size() && !rule_at(rung).empty(); ++rung) {
            std::array<double, Count> sums{};
            for (const auto& [at, node] : rule_at(rung)) {
                if (!is_finite(node.log_density)) {
                    return std::nullopt;
                }
                const std::array<double, Count> values = function(at.position, node, floor / (32 * at.mass));
                for (std::size_t j = 0; j < Count; ++j) {
                    sums[j] += at.mass * values[j];
                }
            }
            double excess = 0;
            for (std::size_t j = 0; j < checked; ++j) {
                // A tiny result may come from beyond the outermost point, where no rule would see it.
                if (!(sums[j] > 1e-4 || floor > 1e-8) || is_nan(sums[j])) {
                    return std::nullopt;
                }
                excess = std::max(excess, std::abs(sums[j] - before[j]) / (10 * (target_error * sums[j] + floor)));
            }
            if (rung > 1 && !(excess > 1 && excess < 1e3)) {
                return excess <= 1 ? std::optional{sums} : std::nullopt;
            }
            before = sums;
        }
        return std::nullopt;
    }

private:
    /// Odd and even alternate, so that a step in the middle of a symmetric density cannot make two rules agree.
    static constexpr std::array<std::size_t, 4> orders{8, 13, 18, 25};

    struct gauss_point {
        mass_point at;
        Node node;
    };

    static std::vector<mass_point> masses(const std::vector<const panel<Node>*>& panels, double log_total) {
        std::vector<mass_point> points;
        points.reserve(panels.size() * kronrod_rule::size);
        for (const panel<Node>* range : panels) {
            const double scale = std::exp(range->log_top() - log_total) * range->half_width();
            for (std::size_t i = 1; i + 1 < kronrod_rule::size; ++i) {
                points.push_back({range->position(i), scale * range->relative()[i] * kronrod_rule::get().weights()[i]});
            }
        }
        return points;
    }

    [[nodiscard]] const std::vector<gauss_point>& rule_at(std::size_t rung) const {
        return rules_[rung].get([&] { return make_rule(orders[rung]); });
    }

    [[nodiscard]] std::vector<gauss_point> make_rule(std::size_t order) const {
        std::vector<gauss_point> rule;
        for (const mass_point& each : basis_.gauss_rule(order)) {
            rule.push_back({each, (*source_)(each.position)});
        }
        // A rule that came out short would agree with the one before it for no good reason.
        return rule.size() == order ? rule : std::vector<gauss_point>{};
    }

    static signed_log apply(const std::vector<gauss_point>& rule, log_integrand<Node> function) {
        double reference = -infinity;
        double sum = 0;
        for (const auto& [at, node] : rule) {
            const signed_log value = is_finite(node.log_density) ? function(at.position, node) : signed_log{unknown};
            if (!is_finite(value.log)) {
                return {unknown};
            }
            reference = reference == -infinity ? value.log : reference;
            sum += at.mass * value.sign * std::exp(value.log - reference);
        }
        return {reference + std::log(std::abs(sum)), sum < 0 ? -1.0 : 1.0};
    }

    const node_source<Node>* source_;
    orthogonal_basis basis_;
    std::array<lazy<std::vector<gauss_point>>, orders.size()> rules_{};
};

}  // namespace lifetest::detail
