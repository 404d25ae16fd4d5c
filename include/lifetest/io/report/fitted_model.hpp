#pragma once

#include <functional>
#include <optional>
#include <utility>

#include <lifetest/estimation/fit.hpp>
#include <lifetest/estimation/intervals.hpp>
#include <lifetest/estimation/posterior.hpp>

namespace lifetest::io {

/// What a plot shows of a model: its maximum-likelihood fit, its posterior, both or neither.
class fitted_model {
public:
    /// A quantile of life at a condition, with its interval at a level.
    using life_function = std::function<std::pair<double, interval>(const condition&, const life_quantile&, double)>;

    fitted_model() = default;

    template <estimable_distribution D>
    fitted_model(const likelihood_fit<D>& best) {
        add(best);
    }

    template <estimable_distribution D>
    fitted_model(const posterior_distribution<D>& result) {
        add(result);
    }

    template <estimable_distribution D>
    fitted_model(const likelihood_fit<D>& best, const posterior_distribution<D>& result) : fitted_model{best} {
        add(result);
    }

    template <estimable_distribution D>
    fitted_model(const std::optional<likelihood_fit<D>>& best, const std::optional<posterior_distribution<D>>& result) {
        if (best) {
            add(*best);
        }
        if (result) {
            add(*result);
        }
    }

    [[nodiscard]] const std::optional<any_distribution>& best(lifetest::detail::internal) const { return best_; }
    [[nodiscard]] bool has_posterior(lifetest::detail::internal) const { return reliability_ != nullptr; }
    /// Empty without a posterior.
    [[nodiscard]] const std::function<posterior_law(double)>& reliability_law(lifetest::detail::internal) const {
        return reliability_;
    }
    /// From the posterior, or failing that from the fit.
    [[nodiscard]] const life_function& life_at(lifetest::detail::internal) const { return life_at_; }

private:
    template <estimable_distribution D>
    void add(const likelihood_fit<D>& best) {
        try {
            best_ = best.distribution();
        } catch (const does_not_exist&) {  // at a level with no failures
            best_.reset();
        }
        life_at_ = [best](const condition& where, const life_quantile& wanted, double level) {
            const likelihood_fit<D> there = best.at(where);
            return std::pair{there.estimate(wanted), there.confidence_interval(wanted, level)};
        };
    }

    template <estimable_distribution D>
    void add(const posterior_distribution<D>& result) {
        reliability_ = [result](double time) {
            return lifetest::detail::for_drawing(result.marginal(reliability{time}));
        };
        life_at_ = [result](const condition& where, const life_quantile& wanted, double level) {
            const posterior_law law = lifetest::detail::for_drawing(result.at(where).marginal(wanted));
            return std::pair{median(law), equal_tailed(law, level)};
        };
    }

    std::optional<any_distribution> best_;
    std::function<posterior_law(double)> reliability_;
    life_function life_at_;
};

}  // namespace lifetest::io
