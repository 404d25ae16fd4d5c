#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/engines/lattice/value_integrals.hpp>

namespace lifetest::detail {

/// A marginal or predictive law from a posterior in many unknowns.
template <on_demand = 0>
class approximate_law final : public continuous_law<> {
public:
    /// A `side` other than 0 moves every figure by its error.
    explicit approximate_law(std::shared_ptr<const value_integrals<>> source, double side = 0)
        : continuous_law<>{source->wanted.name, source->wanted.line}, source_{std::move(source)}, side_{side} {
        expect_mass_near(source_->rough);
    }

    [[nodiscard]] signed_log expect(const transform& f) const override {
        const expectation found = source_->expect(f);
        return side_ == 0 || !(found.value.log < infinity) ? found.value
                                                           : found.value + signed_log{found.log_error, side_};
    }

    tails operator()(double position, const accuracy& /*wanted*/) const override {
        constexpr double untrusted = 0.2;  // in standard deviations
        constexpr double margin = 2;       // since the rules are compared at only a few points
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
        // A table's own error is that of a whole piece, most of which may lie where there is far more mass.
        const double shift = side_ * std::min((source_->is_sorted() ? own_error : margin * bulk_error) +
                                                  source_->posterior->least_error(),
                                              tail / 2);
        return {found.below - shift, found.above + shift, found.density};
    }

    [[nodiscard]] law_pointer displaced(double side) const override { return share<approximate_law>(source_, side); }

    [[nodiscard]] law_pointer for_drawing() const override {
        unknown_value rough = source_->wanted;
        rough.is_for_drawing = true;
        return share<approximate_law>(share<value_integrals<>>(source_->posterior, std::move(rough)));
    }

private:
    [[nodiscard]] verdict has_unbounded_moment(const moment& wanted) const override {
        return source_->wanted.has_moment(wanted);
    }
    [[nodiscard]] double mass_at_infinity() const override { return source_->mass_at_infinity(); }
    [[nodiscard]] double least_tail() const override {
        return source_->is_sampled() ? 2e-4 : 100 * source_->posterior->least_error();
    }

    std::shared_ptr<const value_integrals<>> source_;
    double side_;
};

}  // namespace lifetest::detail
