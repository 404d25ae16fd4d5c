#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/approximation/chebyshev.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/quadrature/panel.hpp>
#include <lifetest/numerics/search/roots.hpp>
#include <lifetest/numerics/tails.hpp>

namespace lifetest::detail {

/// The distribution function of a tabulated density, as Chebyshev series on pieces over which the density changes
/// little, so that small tails keep their relative accuracy. The pieces are filled by interpolating the log density,
/// which is far smoother than the density and saves evaluating it again.
template <on_demand = 0>
class cdf_table {
public:
    [[gnu::cold]] cdf_table(const trivial_vector<const panel<>*>& panels, double log_total) {
        std::vector<double> masses;
        masses.reserve(panels.size());
        for (const panel<>* range : panels) {
            masses.push_back(std::exp(range->log_top() - log_total) * range->half_width() *
                             kronrod_rule<>::get().apply(range->relative()).sum);
        }
        constexpr std::size_t usual_pieces = 32;
        pieces_.reserve(usual_pieces);
        double below = 0;
        for (std::size_t i = 0; i < panels.size(); ++i) {
            const double tail = std::min(below + masses[i], std::max(1 - below, masses[i]));
            add_panel(*panels[i], log_total, relative_error * tail + untabulated_mass, 0);
            below += masses[i];
        }
        for (std::size_t i = 1; i < pieces_.size(); ++i) {
            pieces_[i].before = pieces_[i - 1].before + pieces_[i - 1].mass;
            const std::size_t mirror = pieces_.size() - 1 - i;
            pieces_[mirror].after = pieces_[mirror + 1].after + pieces_[mirror + 1].mass;
        }
        scale_ /= pieces_.back().before + pieces_.back().mass;
    }

    [[nodiscard]] tails at(double x) const {
        if (!(x > pieces_.front().lower && x < pieces_.back().upper)) {
            const tails outside = x < pieces_.back().upper ? tails{0, 1, 0} : tails{1, 0, 0};
            return is_nan(x) ? tails{x, x, x} : outside;
        }
        const piece& part =
            *std::partition_point(pieces_.begin(), pieces_.end(), [x](const piece& each) { return each.upper < x; });
        const double place = (2 * x - part.lower - part.upper) / (part.upper - part.lower);
        // Four sums side by side for each of the density and its integral, so that no step waits for the last.
        const double square = place * place;
        const double fourth = square * square;
        std::array<double, 8> sums{};
#pragma GCC unroll 8
        for (std::size_t k = part.powers.size(); k > 0; k -= sums.size()) {
#pragma GCC unroll 8
            for (std::size_t j = 0; j < sums.size(); ++j) {
                sums[j] = sums[j] * fourth + part.powers[k - sums.size() + j];
            }
        }
        const auto sum = [&](std::size_t j) {
            return sums[j] + place * sums[j + 2] + square * (sums[j + 4] + place * sums[j + 6]);
        };
        const double inside = std::clamp(sum(1), 0.0, part.mass);
        return {scale_ * (part.before + inside), scale_ * (part.after + (part.mass - inside)),
                scale_ * std::max(sum(0), 0.0)};
    }

    [[nodiscard]] double quantile(double probability) const {
        const piece& part = *std::partition_point(pieces_.begin(), pieces_.end() - 1, [&](const piece& each) {
            return scale_ * (each.before + each.mass) < probability;
        });
        const auto excess = [&](double x) { return at(x).below - probability; };
        return root_between<double>(curve{excess}, part.lower, part.upper, std::min(excess(part.lower), 0.0),
                                    std::max(excess(part.upper), 0.0), position_resolution * (part.upper - part.lower));
    }

private:
    static constexpr double relative_error = target_error / 10;  ///< of either tail, since tables are averaged further
    static constexpr int max_depth = 40;                         ///< bisections that leave a jump no mass
    static constexpr double fall_per_piece = 7;  ///< of the log density: a series of this order then has all its digits
    static constexpr double max_pieces = 16;     ///< in one panel, which seldom falls by more than 60
    static constexpr int max_piece_splits = 6;   ///< for a panel whose fall is uneven
    struct piece {
        double lower = 0;
        double upper = 0;
        double mass = 0;
        double before = 0;
        double after = 0;
        std::array<double, 2 * (chebyshev<>::order + 2)> powers{};  ///< of the density and of its integral, in turn
    };

    static kronrod_rule<>::values logs_of(const panel<>& range) {
        kronrod_rule<>::values logs{};
        for (std::size_t i = 0; i < logs.size(); ++i) {
            logs[i] = range.node(i).log_density - range.log_top();
        }
        return logs;
    }

    static bool is_noise(const panel<>& range, double roughness) {
        const auto of_half = [&range](std::size_t which) {
            return kronrod_rule<>::get().apply(logs_of(range.half(which))).roughness;
        };
        return is_noise_after_halving(roughness, 1, of_half(0), of_half(1));
    }

    [[gnu::cold]] void add_panel(const panel<>& range, double log_total, double tolerance, int depth) {
        const kronrod_rule<>& rule = kronrod_rule<>::get();
        const kronrod_rule<>::values logs = logs_of(range);
        const double top = std::exp(range.log_top() - log_total);
        const bool has_gaps = std::any_of(logs.begin(), logs.end(), is_nan<double>);
        if (std::exp(range.log_lost() - log_total) * range.half_width() > tolerable_lost_mass) {
            scale_ = unknown;
        }
        const double roughness = rule.apply(logs).roughness;
        const bool usable = roughness < 1;
        const double bound = top * range.half_width() * rule.apply(range.relative()).sum * (usable ? roughness : 1);
        if (bound > (has_gaps ? tolerable_lost_mass : tolerance) && !(roughness < 4 * range.noise()) &&
            depth < max_depth && range.can_split() && !is_noise(range, roughness)) {
            add_panel(range.half(0), log_total, tolerance, depth + 1);
            add_panel(range.half(1), log_total, tolerance, depth + 1);
            return;
        }
        const chebyshev<>::terms powers =
            chebyshev<>::get().powers(chebyshev<>::get().series_of_nodes(usable ? logs : range.relative()));
        const auto density = [&](chebyshev<>::terms& x) {
            kernels().polynomial(powers.data(), chebyshev<>::order, range.middle(), 1 / range.half_width(), x.data(),
                                 x.size(), x.data());
            kernels().exp(x.data(), usable ? x.size() : 0, x.data());
            kernels().scale(top, x.data(), x.size(), x.data());
        };
        const double fall = usable ? -*std::min_element(logs.begin(), logs.end()) : 0;
        const int count = static_cast<int>(std::clamp(std::ceil(fall / fall_per_piece), 2.0, max_pieces));
        const auto cut = [&](int i) { return std::lerp(range.lower(), range.upper(), static_cast<double>(i) / count); };
        for (int i = 0; i < count; ++i) {
            add_piece(density, cut(i), cut(i + 1), std::max(range.noise(), relative_error),
                      usable ? max_piece_splits : 0);
        }
    }

    /// `density` replaces positions by its values there.
    void add_piece(function_ref<void(chebyshev<>::terms&)> density, double lower, double upper, double tolerance,
                   int splits_left) {
        const chebyshev<>& rule = chebyshev<>::get();
        const double half = (upper - lower) / 2;
        chebyshev<>::terms values = rule.points();
        std::for_each(values.begin(), values.end(), [&](double& x) { x = lower + half * (1 + x); });
        density(values);
        const chebyshev<>::terms series = rule.series(values.data());
        const double error = chebyshev<>::error(series);
        constexpr double mean_over_least =
            4;  // of the density in a piece, whose least value the tolerance is meant for
        if (splits_left > 0 && error * mean_over_least > tolerance * series[0] && error * half > droppable_mass) {
            add_piece(density, lower, lower + half, tolerance, splits_left - 1);
            add_piece(density, lower + half, upper, tolerance, splits_left - 1);
            return;
        }
        piece& part = pieces_.push_back({lower, upper});
        const chebyshev<>::terms integral = chebyshev<>::integral(series);
        const std::array powers{rule.powers(series), rule.powers(integral)};
        for (std::size_t k = 0; k < integral.size(); ++k) {
            part.powers[2 * k] = powers[0][k];
            part.powers[2 * k + 1] = half * powers[1][k];
            part.mass += k % 2 == 1 ? 2 * half * integral[k] : 0;
        }
        part.mass = std::max(part.mass, 0.0);
    }

    trivial_vector<piece> pieces_;
    double scale_ = 1;
};

}  // namespace lifetest::detail
