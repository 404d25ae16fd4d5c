#pragma once

#include <optional>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/nested/joint_posterior.hpp>
#include <lifetest/engines/random_source.hpp>
#include <lifetest/numerics/search/polish.hpp>

namespace lifetest::detail {

/// Independent draws from a posterior: the outer parameter from its marginal, then the inner given the outer.
template <on_demand = 0>
class sampler {
public:
    explicit sampler(const joint_posterior<>& posterior) : posterior_{posterior} {
        if (has_log_concave_shape()) {
            const auto of_shape = [this](double position) {
                return posterior_.conditionals()(position).log_density - position;
            };
            const peak& start = posterior.outer()->top();
            if (const peak top = find_peak(of_shape, start.position, start.width); top.found()) {
                mode_ = polish(of_shape, top);
            }
        }
    }

    point operator()(const random_source& random) const {
        if (!posterior_.outer()) {
            return draw_inner(posterior_.central(), random);
        }
        if (mode_) {
            return draw_inner(draw_log_concave(random), random);
        }
        return draw_inner(posterior_.conditionals()(posterior_.outer()->distribution().quantile(random.uniform())),
                          random);
    }

private:
    /// shape^(r + a - 1) e^(-b shape) prod T^shape / (b' + sum T^shape)^(r + a'): the last factor is log-concave
    /// because a log of a sum of exponentials is convex, and the first if its power is not negative.
    [[nodiscard]] bool has_log_concave_shape() const {
        const statistical_model& space = posterior_.space();
        const nested_prior<>& prior = posterior_.prior();
        if (!space.outer() || !space.law().has_power_hazard() || !prior.is_conjugate() || space.data().truncated ||
            space.facts().valley_depth > 0) {
            return false;
        }
        const auto& gamma = space.priors().entry(space.outer()->index).as_gamma;
        return gamma && space.data().failures + gamma->shape > (prior.is_stated_on_scale() ? 2 : 1);
    }

    /// Devroye (1984): a log-concave density with the value c at its mode m lies under c min(1, e^(1 - c |x - m|)).
    conditional_posterior<> draw_log_concave(const random_source& random) const {
        const double half_width = std::exp(posterior_.outer()->log_total() - mode_->height);
        while (true) {
            const double side = random.uniform() < 0.5 ? -1 : 1;
            const double beyond = random.uniform() < 0.5 ? random.exponential() : 0;
            const double value =
                std::exp(mode_->position) + side * half_width * (beyond > 0 ? 1 + beyond : random.uniform());
            if (value > 0) {
                conditional_posterior<> part = posterior_.conditionals()(std::log(value));
                if (-random.exponential() - beyond <= part.log_density - std::log(value) - mode_->height) {
                    return part;
                }
            }
        }
    }

    point draw_inner(const conditional_posterior<>& part, const random_source& random) const {
        if (!is_finite(part.log_density)) {
            fail<not_converged>({"a draw fell where the posterior cannot be evaluated"});
        }
        if (!part.inner) {
            return posterior_.typical_point(part, 0);
        }
        if (!posterior_.prior().is_conjugate()) {
            return part.members.at(part.inner->distribution().quantile(random.uniform()));
        }
        auto chosen = part.shifts.begin();
        for (double left = random.uniform(); left > chosen->mass && chosen + 1 != part.shifts.end(); ++chosen) {
            left -= chosen->mass;
        }
        const double gamma_shape = posterior_.conditionals().gamma_shape();
        return part.members.at(chosen->position + random.log_gamma(gamma_shape) - std::log(gamma_shape));
    }

    const joint_posterior<>& posterior_;
    std::optional<peak> mode_;
};

}  // namespace lifetest::detail
