#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include <lifetest/engines/nested/likelihood_function.hpp>
#include <lifetest/numerics/approximation/fitted_polynomial.hpp>
#include <lifetest/numerics/search/peak.hpp>

namespace lifetest::detail {

/// The log-likelihood along the inner parameter, read from polynomials around a top wherever their error is harmless.
/// They take a third as many values as a table of the posterior does, or fewer.
template <on_demand = 0>
class likelihood_near_top {
public:
    /// `exact` must outlive this object.
    likelihood_near_top(const statistical_model& exact, conditional_family<> members)
        : exact_{&exact}, members_{std::move(members)} {}

    [[nodiscard]] const conditional_family<>& members() const { return members_; }

    /// Whether one polynomial serves over this range.
    bool fit(const interval& range) {
        pieces_[0] = polynomial_over(range);
        return pieces_[0].has_value();
    }

    /// With one for each side, unless many failures make it so nearly a parabola that one serves for both.
    void fit(const peak& top) {
        constexpr double widths = 13;                   // a normal table ends at 11, and a skewed one later
        constexpr double failures_for_one_piece = 100;  // with fewer, the attempt is mostly wasted
        const interval range{top.position - widths * top.width, top.position + widths * top.width};
        if (members_.space().data().failures < failures_for_one_piece || !fit(range)) {
            pieces_ = {polynomial_over({range.lower, top.position}), polynomial_over({top.position, range.upper})};
        }
    }

    void operator()(std::span<const double> positions, double* result) const {
        for (std::size_t first = 0, last = 0; first < positions.size(); first = last) {
            const fitted_polynomial<>* piece = piece_at(positions[last++]);
            while (last < positions.size() && piece_at(positions[last]) == piece) {
                ++last;
            }
            if (piece != nullptr) {
                (*piece)(&positions[first], last - first, result + first);
            } else {
                exact_->log_likelihoods(members_, positions.subspan(first, last - first), result + first);
            }
        }
    }

private:
    [[nodiscard]] std::optional<fitted_polynomial<>> polynomial_over(const interval& range) const {
        const auto exact = [this](std::span<const double> positions, double* values) {
            exact_->log_likelihoods(members_, positions, values);
        };
        return fitted_polynomial<>::of(exact, range, 0, target_error / 10);
    }

    [[nodiscard]] const fitted_polynomial<>* piece_at(double position) const {
        for (const std::optional<fitted_polynomial<>>& piece : pieces_) {
            if (piece && piece->range().contains(position)) {
                return &*piece;
            }
        }
        return nullptr;
    }

    const statistical_model* exact_;
    conditional_family<> members_;
    std::array<std::optional<fitted_polynomial<>>, 2> pieces_;
};

}  // namespace lifetest::detail
