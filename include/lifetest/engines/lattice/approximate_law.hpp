#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/engines/lattice/value_expectation.hpp>

namespace lifetest::detail {

/// A marginal or predictive law from a posterior in many unknowns.
template <on_demand = 0>
class approximate_law final : public continuous_law<> {
public:
    /// A `side` other than 0 moves every figure by its error.
    explicit approximate_law(std::shared_ptr<const value_tails<>> source, double side = 0)
        : continuous_law<>{source->wanted.name, source->wanted.line}, source_{std::move(source)}, side_{side} {
        expect_mass_near(source_->rough);
    }

    [[nodiscard]] signed_log expect(const transform& f) const override {
        const expectation found = value_expectation<>{*source_, f}.value();
        return side_ == 0 || !(found.value.log < infinity) ? found.value
                                                           : found.value + signed_log{found.log_error, side_};
    }

    tails operator()(double position, const accuracy& /*wanted*/) const override {
        constexpr double margin = 2;  // since the rules are compared at only a few points
        if (!(source_->score_error() < untrusted)) {
            fail<not_converged>({"the law of ", name(), " could not be integrated to even two digits"});
        }
        const auto [found, own_error] = source_->at(position);
        const double tail = std::min(found.below, found.above);
        if (side_ == 0 || !(tail > 0)) {
            return found;
        }
        const double bulk_error =
            source_->score_error() * std::exp(normal_log_pdf(normal_inverse_log_survival(std::log(tail))));
        const double shift = side_ * std::min(std::max(own_error, source_->is_sorted() ? 0 : margin * bulk_error) +
                                                  source_->posterior->least_error(),
                                              tail / 2);
        const double distance = found.density > 0 ? std::clamp(shift / found.density, -spread() / 2, spread() / 2) : 0;
        return {found.below - shift, found.above + shift, source_->at(position - distance).first.density};
    }

    /// Mass passes from one tail to the other until the log densities at the ends have made up their errors.
    [[nodiscard, gnu::cold]] interval displace_shortest(const interval& found) const override {
        const std::array ends{line().position(found.lower), line().position(found.upper)};
        // A table cannot place an end that leaves next to nothing, and such an end is as good as that of the support.
        constexpr double unplaced = 1e-6;  // as a share of the length
        const auto with_floor = [&](const interval& moved) {
            const auto end = [&](double own, double other) {
                const double least = unplaced * found.length();
                const bool is_at_end = std::min(own - support().lower, support().upper - own) < least;
                return is_at_end ? std::clamp(own + side_ * least, support().lower, support().upper) : other;
            };
            return interval{end(found.lower, moved.lower), end(found.upper, moved.upper)};
        };
        if (side_ == 0 || !is_finite(ends[0] + ends[1])) {
            return side_ == 0 ? found : with_floor(found);
        }
        const double step = spread() / 16;
        const auto log_density = [this](double x) {
            return std::log(source_->at(x).first.density) - line().log_slope(x);
        };
        const std::array at{source_->at(ends[0]).first, source_->at(ends[1]).first};
        const auto stiffness = [&](std::size_t i) {
            return (log_density(ends[i] + step) - log_density(ends[i] - step)) / (2 * step * at[i].density);
        };
        const double wanted =
            (source_->density_error(ends[0]) + source_->density_error(ends[1])) / (stiffness(0) - stiffness(1));
        const double most = std::min(at[0].below, at[1].above) / 2;
        const double passed = side_ * (wanted >= 0 ? std::min(wanted, most) : most);
        const auto moved = [&](std::size_t i) {
            return line().value(ends[i] + (at[i].density > 0 ? passed / at[i].density : 0)).value;
        };
        return with_floor({moved(0), moved(1)});
    }

    [[nodiscard]] law_pointer displaced(double side) const override { return share<approximate_law>(source_, side); }

    [[nodiscard, gnu::cold]] law_pointer for_drawing() const override {
        unknown_value rough = source_->wanted;
        rough.enough = unknown_value::drawing_error;
        rough.copies = 20;  // about the points of a curve
        rough.below = {};
        const auto quick = share<value_tails<>>(source_->posterior, std::move(rough));
        return quick->score_error() < untrusted ? share<approximate_law>(quick) : nullptr;
    }

private:
    static constexpr double untrusted = 0.2;  ///< in standard deviations

    [[nodiscard]] verdict has_unbounded_moment(const moment& wanted) const override {
        return source_->wanted.has_moment(wanted);
    }
    [[nodiscard]] double mass_at_infinity() const override { return source_->mass_at_infinity(); }
    [[nodiscard]] double least_tail() const override {
        return source_->is_sampled() ? 2e-4 : 100 * source_->posterior->least_error();
    }

    std::shared_ptr<const value_tails<>> source_;
    double side_;
};

}  // namespace lifetest::detail
