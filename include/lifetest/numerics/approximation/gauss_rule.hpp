#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/insertion_sort.hpp>
#include <lifetest/numerics/log_space.hpp>
#include <lifetest/numerics/vector/kernels.hpp>

namespace lifetest::detail {

struct mass_point {
    double position = 0;
    double mass = 0;
};

inline bool by_position(const mass_point& a, const mass_point& b) { return a.position < b.position; }

/// The polynomials that are orthonormal under a set of point masses, by Stieltjes's procedure. Their zeros give
/// Gauss rules: n points with positive masses that agree with the whole set on polynomials below degree 2n.
template <on_demand = 0>
class orthogonal_basis {
public:
    orthogonal_basis(std::span<const mass_point> points, std::size_t degree) {
        const std::size_t size = points.size();
        for (const mass_point& each : points) {
            total_ += each.mass;
            centre_ += each.mass * each.position;
        }
        centre_ /= total_;
        // Each polynomial is held as its values times the roots of the masses.
        std::vector<double> arrays(3 * size);
        double* const places = arrays.data();
        double* previous = places + size;
        double* current = previous + size;
        for (std::size_t i = 0; i < size; ++i) {
            current[i] = std::sqrt(points[i].mass / total_);
            places[i] = points[i].position - centre_;
            radius_ = std::max(radius_, std::abs(places[i]));
        }
        diagonal_.reserve(degree);
        coupling_.reserve(degree);
        for (double norm = 0; diagonal_.size() < degree;) {
            std::array<double, 3> sums{};
            kernels().moments<3>(current, current, places, size, sums.data());
            diagonal_.push_back(sums[1]);
            coupling_.push_back(norm);
            for (std::size_t i = 0; i < size; ++i) {
                previous[i] = (places[i] - sums[1]) * current[i] - norm * previous[i];
            }
            norm = std::sqrt(weighted_sum(previous, previous, size));
            if (!(norm > least_norm * radius_)) {
                break;
            }
            std::swap(previous, current);
            kernels().scale(1 / norm, current, size, current);
        }
    }

    [[nodiscard]] double standard_deviation() const { return coupling_.size() > 1 ? coupling_[1] : 0; }

    /// At most `count` points, in rising order.
    [[nodiscard]] trivial_vector<mass_point> gauss_rule(std::size_t count) const {
        count = std::min(count, diagonal_.size());
        trivial_vector<mass_point> rule;
        std::vector<double> zeros;
        // With all zeros real, Laguerre's method falls monotonically from the left onto the first one not yet removed.
        for (double x = -(1 + zero_gap) * radius_; zeros.size() < count;) {
            for (int iteration = 0; iteration < max_iterations; ++iteration) {
                const evaluation at = evaluate(x, count);
                double ratio = at.slope / at.value;
                double squares = ratio * ratio - at.curvature / at.value;
                for (const double zero : zeros) {
                    const double inverse = 1 / (x - zero);
                    ratio -= inverse;
                    squares -= inverse * inverse;
                }
                const auto left = static_cast<double>(count - zeros.size());
                const double root = std::sqrt(std::max((left - 1) * (left * squares - ratio * ratio), 0.0));
                ratio = (ratio + std::copysign(root, ratio)) / left;
                x -= is_nan(ratio) ? 0 : 1 / ratio;
                if (!(std::abs(ratio) * radius_ * last_step < 1)) {
                    break;
                }
            }
            zeros.push_back(x);
            rule.push_back({centre_ + x, total_ / evaluate(x, count).squares});
            x += zero_gap * radius_;
        }
        insertion_sort(rule, by_position);
        return rule;
    }

private:
    // These three are shares of the radius of the points.
    static constexpr double least_norm = 1e-7;  ///< below it the set has, in effect, no more points than the degree
    static constexpr double last_step = 1e-8;   ///< of the search, after which a zero is right to rounding
    static constexpr double zero_gap = 1e-4;    ///< the next search starts this far past a zero, short of the next
    static constexpr int max_iterations = 40;   ///< each triples the digits

    struct evaluation {
        double value = 1;
        double slope = 0;
        double curvature = 0;
        double squares = 0;  ///< of the polynomials of lower degree
    };

    [[nodiscard]] evaluation evaluate(double x, std::size_t degree) const {
        evaluation at;
        evaluation before{0, 0};
        for (std::size_t k = 0; k < degree; ++k) {
            const double scale = k + 1 < degree ? 1 / coupling_[k + 1] : 1;
            const evaluation next{
                scale * ((x - diagonal_[k]) * at.value - coupling_[k] * before.value),
                scale * ((x - diagonal_[k]) * at.slope + at.value - coupling_[k] * before.slope),
                scale * ((x - diagonal_[k]) * at.curvature + 2 * at.slope - coupling_[k] * before.curvature),
                at.squares + at.value * at.value};
            before = at;
            at = next;
        }
        return at;
    }

    double total_ = 0;
    double centre_ = 0;
    double radius_ = 0;
    std::vector<double> diagonal_;
    std::vector<double> coupling_;
};

}  // namespace lifetest::detail
