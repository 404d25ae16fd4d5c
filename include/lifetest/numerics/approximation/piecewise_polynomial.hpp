#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/approximation/fitted_polynomial.hpp>
#include <lifetest/numerics/lazy.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// A costly analytic function on the whole line, replaced by polynomials that agree with it to rounding. Pieces are
/// made on first use, at fixed places, so no value depends on the order of calls. Where no polynomial fits, the
/// function itself is called.
template <on_demand = 0>
class piecewise_polynomial {
public:
    /// Pieces double in length with their distance from `origin`, and the first is `unit` long. The function is only as
    /// exact as if its argument had the absolute error `argument_noise`.
    piecewise_polynomial(shared_function<double(double)> function, double origin, double unit, double argument_noise)
        : function_{std::move(function)}, origin_{origin}, unit_{unit}, argument_noise_{argument_noise} {}

    /// The result may overwrite the argument. It is quickest for arguments that are in order.
    void operator()(const double* x, std::size_t size, double* result) const {
        for (std::size_t first = 0, last = 0; first < size; first = last) {
            const piece* part = piece_at(x[last++]);
            if (part == nullptr) {
                result[first] = function_(x[first]);
                continue;
            }
            while (last < size && x[last] >= part->range.lower && x[last] < part->range.upper) {
                ++last;
            }
            (*part->polynomial)(x + first, last - first, result + first);
        }
    }

    double operator()(double x) const {
        (*this)(&x, 1, &x);
        return x;
    }

private:
    static constexpr int doublings = 40;  ///< further out, the function is seldom called twice in one piece
    static constexpr int max_depth = 4;   ///< halvings of a piece: an analytic function needs two

    struct piece {
        interval range;
        std::optional<fitted_polynomial<>> polynomial;
        std::array<lazy<piece>, 2> halves{};
    };

    [[nodiscard]] const piece* piece_at(double x) const {
        const double distance = std::abs(x - origin_) / unit_;
        if (!(distance < infinity)) {
            return nullptr;
        }
        const int doubling = distance < 1 ? 0 : std::ilogb(distance) + 1;
        if (doubling >= doublings) {
            return nullptr;
        }
        const bool is_above = x >= origin_;
        const piece* part = &roots_[is_above ? 1 : 0][static_cast<std::size_t>(doubling)].get([&] {
            const double further = std::ldexp(unit_, doubling);
            const double nearer = doubling == 0 ? 0 : further / 2;
            return fit(is_above ? interval{origin_ + nearer, origin_ + further}
                                : interval{origin_ - further, origin_ - nearer});
        });
        for (int depth = 0; !part->polynomial && depth < max_depth; ++depth) {
            const auto [lower, upper] = part->range;
            const double middle = lower + (upper - lower) / 2;
            part = &part->halves[x < middle ? 0 : 1].get([&, whole = part->range] {
                return fit(x < middle ? interval{whole.lower, middle} : interval{middle, whole.upper});
            });
        }
        return part->polynomial ? part : nullptr;
    }

    [[nodiscard]] piece fit(const interval& range) const {
        const auto each = [this](std::span<const double> x, double* values) {
            std::transform(x.begin(), x.end(), values, std::cref(function_));
        };
        return {range, fitted_polynomial<>::of(each, range, argument_noise_)};
    }

    shared_function<double(double)> function_;
    double origin_;
    double unit_;
    double argument_noise_;
    std::array<std::array<lazy<piece>, doublings>, 2> roots_{};
};

}  // namespace lifetest::detail
