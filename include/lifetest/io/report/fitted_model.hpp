#pragma once

#include <functional>
#include <optional>
#include <utility>

#include <lifetest/estimation/fit.hpp>
#include <lifetest/estimation/intervals.hpp>
#include <lifetest/estimation/posterior.hpp>

namespace lifetest::io {

namespace detail {

struct wanted_estimate {
    quantity what;
    double level = 0;
    bool with_centre = true;  ///< which costs half as much again
    std::optional<condition> where{};
};

using estimator = std::function<std::pair<double, interval>(const wanted_estimate&)>;

}  // namespace detail

/// What a plot shows of a model: its maximum-likelihood fit, its posterior, both or neither.
class fitted_model {
public:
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

private:
    friend lifetest::detail::access;

    struct contents {
        std::optional<any_distribution> best;
        bool has_posterior = false;
        detail::estimator estimates;  ///< from the posterior, or failing that from the fit. Empty if there is neither
    };
    template <estimable_distribution D>
    void add(const likelihood_fit<D>& best) {
        try {
            inside_.best = best.distribution();
        } catch (const does_not_exist&) {  // at a level with no failures
            inside_.best.reset();
        }
        inside_.estimates = [best](const detail::wanted_estimate& wanted) {
            const likelihood_fit<D> there = wanted.where ? best.at(*wanted.where) : best;
            return std::pair{wanted.with_centre ? there.estimate(wanted.what) : 0,
                             there.confidence_interval(wanted.what, wanted.level)};
        };
    }

    template <estimable_distribution D>
    void add(const posterior_distribution<D>& result) {
        inside_.has_posterior = true;
        inside_.estimates = [result](const detail::wanted_estimate& wanted) {
            const posterior_law law =
                lifetest::detail::for_drawing((wanted.where ? result.at(*wanted.where) : result).marginal(wanted.what));
            return std::pair{wanted.with_centre ? median(law) : 0, equal_tailed(law, wanted.level)};
        };
    }

    contents inside_;
};

namespace detail {

inline const auto& parts_of(const fitted_model& model) { return lifetest::detail::access::inside(model); }

}  // namespace detail

}  // namespace lifetest::io
