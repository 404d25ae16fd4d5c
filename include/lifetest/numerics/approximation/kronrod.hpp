#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <utility>

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/log_space.hpp>
#include <lifetest/numerics/vector/kernels.hpp>
#include <lifetest/numerics/work_array.hpp>

namespace lifetest::detail {

/// Boost's 21-point Gauss-Kronrod rule on (-1, 1), with an error estimate of our own: Boost's is not scaled by the
/// width, and it cannot reuse a density's values for many integrands.
/// Two further points of zero weight sit just inside the ends, where a steep step could hide from the rule.
template <on_demand = 0>
class kronrod_rule {
public:
    static constexpr std::size_t size = 23;
    using values = std::array<double, size>;

    struct estimate {
        double sum = 0;
        double error = 0;
        double roughness = 0;  ///< the size of the highest coefficients: the error of interpolating
    };

    static const kronrod_rule& get() {
        static const kronrod_rule rule;
        return rule;
    }

    /// Whether the outermost nodes of each half, 1/230 of its width from the ends, would still be distinct doubles.
    static bool can_split(const interval& range) {
        return range.length() > fewest_doubles * epsilon * std::abs(range.lower + range.upper);
    }

    [[nodiscard]] const values& nodes() const { return nodes_; }
    [[nodiscard]] const values& weights() const { return weights_; }

    /// The rule is exact to degree 31. Its error is extrapolated from how the coefficients fall between degrees 14
    /// and 20, which is slowly at a corner and quickly where the integrand is smooth.
    [[nodiscard]] estimate apply(const values& f) const {
        std::array<double, functional_count> found;
        kernels().weighted_rows(f.data(), size, by_node_.data(), found.size(), found.size(), found.data());
        return estimate_from(found.data(), 1);
    }

    /// The same for each column of a matrix with a row for each node. An error that is no more than the relative
    /// `noise` can explain is given as 0.
    void apply_to_columns(const double* rows, std::size_t width, double noise, double* sums, double* errors) const {
        work_array found{functional_count * width};
        for (std::size_t k = 0; k + 1 < functional_count; ++k) {
            kernels().weighted_rows(functionals_[k].data(), size, rows, width, width, &found[k * width]);
        }
        for (std::size_t j = 0; j < width; ++j) {
            const estimate each = estimate_from(&found[j], width);
            sums[j] = each.sum;
            errors[j] = each.roughness <= noise * std::abs(each.sum) ? 0 : each.error;
        }
    }

    /// The polynomial through the 21 points, by the barycentric formula.
    [[nodiscard]] double interpolate(const values& f, double x) const { return dot(lagrange(x), f); }

    /// The weights with which `interpolate` takes the values.
    [[nodiscard]] values lagrange(double x) const {
        values terms{};
        double total = 0;
        for (std::size_t i = 1; i + 1 < size; ++i) {
            terms[i] = barycentric_[i] / (x == nodes_[i] ? at_node : x - nodes_[i]);
            total += terms[i];
        }
        const double scale = 1 / total;
        for (double& term : terms) {
            term *= scale;
        }
        return terms;
    }

private:
    /// Four null rules, the misses of the interpolant at the two ends, the sum itself, and one to fill a vector.
    static constexpr std::size_t functional_count = 8;

    static constexpr double fewest_doubles = 256;  ///< in half a range
    static constexpr double end_gap = 1e-9;        ///< keeps the end points off a corner or a cliff at the end itself
    /// Bounds how far a smooth function strays from its interpolant at the ends.
    static constexpr double extrapolation_gain = 50;
    static constexpr double at_node = 1e-200;  ///< stands for a distance of 0, and gives that node all the weight

    [[gnu::cold]] kronrod_rule() {
        using boost_rule = boost::math::quadrature::gauss_kronrod<double, size - 2>;
        constexpr std::size_t centre = size / 2;
        for (std::size_t i = 0; i < centre; ++i) {
            nodes_[centre - i] = -(nodes_[centre + i] = boost_rule::abscissa()[i]);
            weights_[centre - i] = weights_[centre + i] = boost_rule::weights()[i];
        }
        nodes_.front() = -(nodes_.back() = 1 - end_gap);
        for (std::size_t i = 1; i + 1 < size; ++i) {
            barycentric_[i] = 1;
            for (std::size_t j = 1; j + 1 < size; ++j) {
                barycentric_[i] /= i == j ? 1 : nodes_[i] - nodes_[j];
            }
        }
        make_null_rules();
        functionals_[4] = lagrange(nodes_.front());
        functionals_[4].front() = -1;
        functionals_[5] = lagrange(nodes_.back());
        functionals_[5].back() = -1;
        functionals_[6] = weights_;
        for (std::size_t i = 0; i < by_node_.size(); ++i) {
            by_node_[i] = functionals_[i % functional_count][i / functional_count];
        }
    }

    /// From the values of the functionals, which lie `stride` apart.
    [[nodiscard]] estimate estimate_from(const double* found, std::size_t stride) const {
        const auto pair_from = [&](std::size_t k) {
            return std::abs(found[k * stride]) + std::abs(found[(k + 1) * stride]);
        };
        const double middle = pair_from(0);
        const double top = pair_from(2);
        const double hidden = std::max(pair_from(4) - extrapolation_gain * top, 0.0);
        const double decay = top < middle ? top / middle : 1;
        return {found[6 * stride], top * decay * std::sqrt(decay) + hidden * (1 + nodes_[1]), top + hidden};
    }

    static double dot(const values& a, const values& b) {
        return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
    }

    /// The polynomials that are orthonormal under the rule itself, of degrees 13, 14, 19 and 20.
    void make_null_rules() {
        values previous{};
        values current{};
        current.fill(std::sqrt(0.5));
        double norm = 0;
        for (std::size_t degree = 1, kept = 0; degree <= 20; ++degree) {
            double square = 0;
            for (std::size_t i = 0; i < size; ++i) {
                previous[i] = nodes_[i] * current[i] - norm * previous[i];
                square += weights_[i] * previous[i] * previous[i];
            }
            norm = std::sqrt(square);
            std::swap(previous, current);
            for (std::size_t i = 0; i < size; ++i) {
                current[i] /= norm;
                functionals_[kept][i] = weights_[i] * current[i];
            }
            kept += static_cast<std::size_t>(degree == 13 || degree == 14 || degree == 19);
        }
    }

    values nodes_{};
    values weights_{};
    values barycentric_{};
    std::array<values, functional_count> functionals_{};
    std::array<double, size * functional_count> by_node_{};  ///< their transpose
};

}  // namespace lifetest::detail
