#pragma once

#include <cstddef>
#include <utility>

#include <lifetest/estimation/detail/prediction_basis.hpp>
#include <lifetest/estimation/fit.hpp>
#include <lifetest/estimation/posterior_law.hpp>

namespace lifetest {

/// Independent draws of the parameters from a posterior.
template <estimable_distribution D>
class posterior_draws {
public:
    posterior_draws(detail::internal, D model, detail::posterior_source source, detail::parameter_draws points)
        : model_{std::move(model)}, source_{std::move(source)}, points_{std::move(points)} {}

    [[nodiscard]] std::size_t size() const { return points_.size(); }

    /// The distribution at one draw.
    [[nodiscard]] D operator[](std::size_t index) const {
        return detail::member_at(model_, points_[detail::require_count("the index of a draw", index, 0, size() - 1)]);
    }

    /// The empirical law of a quantity over the draws. It takes every loss and interval, but has no density.
    template <quantity_of<D> Q>
    [[nodiscard]] posterior_law marginal(const Q& wanted) const {
        const detail::quantity_request request = detail::request_for(model_, wanted);
        return {detail::internal{}, source_.multivariate
                                        ? source_.multivariate->empirical(points_, request, source_.shift)
                                        : detail::make_empirical_law(source_.nested, points_, request)};
    }

private:
    D model_;
    detail::posterior_source source_;
    detail::parameter_draws points_;
};

}  // namespace lifetest
