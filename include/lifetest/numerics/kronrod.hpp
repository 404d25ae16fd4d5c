#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <lifetest/numerics/log_space.hpp>

namespace lifetest::detail {

/// Boost's 21-point Gauss-Kronrod rule on (-1, 1), with an error estimate of our own: Boost's is not scaled by the
/// width, and it cannot reuse a density's values for many integrands.
/// Two further points of zero weight sit just inside the ends, where a steep step could hide from the rule.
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
        const auto coefficient = [&](std::size_t rule) { return std::abs(dot(null_rules_[rule], f)); };
        const double middle = coefficient(0) + coefficient(1);
        const double top = coefficient(2) + coefficient(3);
        const double mismatch = std::abs(f.front() - dot(to_ends_[0], f)) + std::abs(f.back() - dot(to_ends_[1], f));
        const double hidden = std::max(mismatch - extrapolation_gain * top, 0.0);
        const double decay = top < middle ? top / middle : 1;
        return {dot(weights_, f), top * decay * std::sqrt(decay) + hidden * (1 + nodes_[1]), top + hidden};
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
    static constexpr double fewest_doubles = 256;  ///< in half a range
    static constexpr double end_gap = 1e-9;        ///< keeps the end points off a corner or a cliff at the end itself
    /// Bounds how far a smooth function strays from its interpolant at the ends.
    static constexpr double extrapolation_gain = 50;
    static constexpr double at_node = 1e-200;  ///< stands for a distance of 0, and gives that node all the weight

    kronrod_rule() {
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
        to_ends_ = {lagrange(nodes_.front()), lagrange(nodes_.back())};
        make_null_rules();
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
                null_rules_[kept][i] = weights_[i] * current[i];
            }
            kept += static_cast<std::size_t>(degree == 13 || degree == 14 || degree == 19);
        }
    }

    values nodes_{};
    values weights_{};
    values barycentric_{};
    std::array<values, 2> to_ends_{};
    std::array<values, 4> null_rules_{};
};

}  // namespace lifetest::detail
