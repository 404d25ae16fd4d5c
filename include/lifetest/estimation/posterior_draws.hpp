#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <lifetest/estimation/detail/posterior_seam.hpp>
#include <lifetest/estimation/fit.hpp>
#include <lifetest/estimation/posterior_law.hpp>

namespace lifetest {

/// Independent draws of the parameters from a posterior.
template <estimable_distribution D>
class posterior_draws {
public:
    posterior_draws(detail::internal, D model, detail::posterior_pointer posterior, std::vector<detail::point> points)
        : model_{std::move(model)}, posterior_{std::move(posterior)}, points_{std::move(points)} {}

    [[nodiscard]] std::size_t size() const { return points_.size(); }

    /// The distribution at one draw.
    [[nodiscard]] D operator[](std::size_t index) const {
        return detail::member_at(model_, points_[detail::require_count("the index of a draw", index, 0, size() - 1)]);
    }

    /// The empirical law of a quantity over the draws. It takes every loss and interval, but has no density.
    template <quantity_of<D> Q>
    [[nodiscard]] posterior_law marginal(const Q& wanted) const {
        return {detail::internal{},
                detail::make_empirical_law(posterior_, points_, detail::request_for(model_, wanted))};
    }

private:
    D model_;
    detail::posterior_pointer posterior_;
    std::vector<detail::point> points_;
};

}  // namespace lifetest
