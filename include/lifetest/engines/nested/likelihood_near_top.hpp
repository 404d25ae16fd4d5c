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
class likelihood_near_top {
public:
    /// Whether that pays: the law is analytic, its terms are many, and enough units failed to make the table narrow.
    static bool suits(const parameter_space& space, const likelihood_terms& terms) {
        constexpr double least_failures = 10;
        constexpr std::size_t least_terms = 16;  // fewer cost no more than a polynomial
        const std::size_t size =
            terms.densities.size() + terms.survivals.size() + terms.cdfs.size() + terms.intervals.size();
        return space.model().facts().structure && !space.inner()->is_threshold &&
               space.data().failures >= least_failures && size >= least_terms;
    }

    /// `exact` must outlive this object.
    likelihood_near_top(const likelihood_function& exact, conditional_family members)
        : exact_{&exact}, members_{std::move(members)} {}

    [[nodiscard]] const conditional_family& members() const { return members_; }

    void fit(const peak& top) {
        constexpr double widths = 13;  // a normal table ends at 11, and a skewed one later
        constexpr double failures_for_one_piece = 100;
        const auto exact = [this](std::span<const double> positions, double* values) {
            (*exact_)(members_, positions, values);
        };
        const interval range{top.position - widths * top.width, top.position + widths * top.width};
        const auto over = [&exact](const interval& part) {
            return fitted_polynomial::of(exact, part, 0, target_error / 10);
        };
        if (members_.space().data().failures >= failures_for_one_piece) {
            pieces_[0] = over(range);
        }
        if (!pieces_[0]) {
            pieces_ = {over({range.lower, top.position}), over({top.position, range.upper})};
        }
    }

    void operator()(std::span<const double> positions, double* result) const {
        for (std::size_t first = 0, last = 0; first < positions.size(); first = last) {
            const fitted_polynomial* piece = piece_at(positions[last++]);
            while (last < positions.size() && piece_at(positions[last]) == piece) {
                ++last;
            }
            if (piece != nullptr) {
                (*piece)(&positions[first], last - first, result + first);
            } else {
                (*exact_)(members_, positions.subspan(first, last - first), result + first);
            }
        }
    }

private:
    [[nodiscard]] const fitted_polynomial* piece_at(double position) const {
        for (const std::optional<fitted_polynomial>& piece : pieces_) {
            if (piece && piece->range().contains(position)) {
                return &*piece;
            }
        }
        return nullptr;
    }

    const likelihood_function* exact_;
    conditional_family members_;
    std::array<std::optional<fitted_polynomial>, 2> pieces_;
};

}  // namespace lifetest::detail
