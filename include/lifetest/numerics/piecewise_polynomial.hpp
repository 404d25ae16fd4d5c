#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>

#include <lifetest/core/interval.hpp>
#include <lifetest/numerics/chebyshev.hpp>
#include <lifetest/numerics/lazy.hpp>

namespace lifetest::detail {

/// A costly analytic function on the whole line, replaced by polynomials that agree with it to rounding. Pieces are
/// made on first use, at fixed places, so no value depends on the order of calls. Where no polynomial fits, the
/// function itself is called.
class piecewise_polynomial {
public:
    /// Pieces double in length with their distance from `origin`, and the first is `unit` long. The function is only as
    /// exact as if its argument had the absolute error `argument_noise`.
    piecewise_polynomial(std::function<double(double)> function, double origin, double unit, double argument_noise)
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
            const double half = part->range.length() / 2;
            kernels().polynomial(part->powers->data(), chebyshev::order, part->range.lower + half, 1 / half, x + first,
                                 last - first, result + first);
        }
    }

    double operator()(double x) const {
        (*this)(&x, 1, &x);
        return x;
    }

private:
    static constexpr int doublings = 40;  ///< further out, the function is seldom called twice in one piece
    static constexpr int max_depth = 4;   ///< halvings of a piece: an analytic function needs two
    static constexpr double value_noise = 24 * epsilon;  ///< in the last coefficients, from a special function's errors

    struct piece {
        interval range;
        std::optional<chebyshev::terms> powers;
        std::array<lazy<piece>, 2> halves{};
    };

    [[nodiscard]] const piece* piece_at(double x) const {
        const double distance = std::abs(x - origin_) / unit_;
        const int doubling = distance < 1 ? 0 : distance < infinity ? std::ilogb(distance) + 1 : doublings;
        if (doubling >= doublings) {
            return nullptr;
        }
        const bool is_above = x >= origin_;
        const piece* part = &roots_[is_above ? 1 : 0][static_cast<std::size_t>(doubling)].get([&] {
            const double far = std::ldexp(unit_, doubling);
            const double near = doubling == 0 ? 0 : far / 2;
            return fit(is_above ? interval{origin_ + near, origin_ + far} : interval{origin_ - far, origin_ - near});
        });
        for (int depth = 0; !part->powers && depth < max_depth; ++depth) {
            const auto [lower, upper] = part->range;
            const double middle = lower + (upper - lower) / 2;
            part = &part->halves[x < middle ? 0 : 1].get([&, whole = part->range] {
                return fit(x < middle ? interval{whole.lower, middle} : interval{middle, whole.upper});
            });
        }
        return part->powers ? part : nullptr;
    }

    [[nodiscard]] piece fit(const interval& range) const {
        const chebyshev& rule = chebyshev::get();
        const double half = range.length() / 2;
        chebyshev::terms values{};
        for (std::size_t i = 0; i < chebyshev::order; ++i) {
            values[i] = function_(range.lower + half + half * rule.points()[i]);
        }
        // The middle value is taken out, or its rounding would enter every coefficient.
        const double level = values[chebyshev::order / 2];
        std::for_each(values.begin(), values.end(), [level](double& value) { value -= level; });
        chebyshev::terms series = rule.series(values.data());
        series[0] += level;
        const double slope = std::abs(series[1]) / half;
        const double noise = value_noise * (1 + std::abs(level)) +
                             slope * (argument_noise_ + epsilon * (std::abs(range.lower) + std::abs(range.upper)));
        return {range, chebyshev::error(series) < noise ? std::optional{rule.powers(series)} : std::nullopt};
    }

    std::function<double(double)> function_;
    double origin_;
    double unit_;
    double argument_noise_;
    std::array<std::array<lazy<piece>, doublings>, 2> roots_{};
};

}  // namespace lifetest::detail
