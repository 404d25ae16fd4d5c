#pragma once

#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include <lifetest/estimation/detail/continuous_law.hpp>
#include <lifetest/estimation/detail/estimand.hpp>
#include <lifetest/estimation/detail/gamma_expectation.hpp>
#include <lifetest/estimation/detail/joint_posterior.hpp>
#include <lifetest/numerics/level_set.hpp>

namespace lifetest::detail {

/// The posterior law of a function of the parameters.
class marginal_law final : public continuous_law {
public:
    marginal_law(std::shared_ptr<const joint_posterior> posterior, estimand wanted)
        : continuous_law{wanted.name, wanted.line},
          posterior_{std::move(posterior)},
          space_{posterior_->space()},
          wanted_{std::move(wanted)},
          outer_only_{depends_on_outer_only()} {
        const rough_law rough = posterior_->roughly([this](const point& at) { return wanted_.position(at); });
        expect_mass_near(rough.centre, rough.spread);
    }

    [[nodiscard]] signed_log expect(const transform& f) const override {
        const smoothness kind = wanted_.is_smooth ? f.kind : smoothness::general;
        if (outer_only_) {
            const auto at = [&](const conditional_posterior& part) {
                return f.apply(wanted_.value(posterior_->typical_point(part, 0)));
            };
            return posterior_->expect_over_outer(at, smoothness::general);
        }
        if (posterior_->prior().is_conjugate()) {
            if (const gamma_expectation closed{wanted_, f.form, posterior_->conditionals().gamma_shape()};
                closed.applies()) {
                const auto within = [&](const conditional_posterior& part) {
                    return part.mix(
                        [&](double shift) { return closed(space_.model(), space_.complete(part.base, shift)); });
                };
                return posterior_->expect_over_outer(within, smoothness::general);
            }
        }
        return posterior_->expect([&](const point& at) { return f.apply(wanted_.value(at)); }, kind);
    }

private:
    [[nodiscard]] bool depends_on_outer_only() const {
        if (!space_.outer() || wanted_.only_parameter) {
            return space_.outer() && wanted_.only_parameter == space_.outer()->index;
        }
        bool same = !wanted_.is_monotone;
        for (const conditional_posterior* part : {&posterior_->central(), &posterior_->neighbour()}) {
            const double middle = wanted_.position(posterior_->typical_point(*part, 0));
            for (const double widths : {-7.0, -2.0, 1.0, 7.0}) {
                same = same && wanted_.position(posterior_->typical_point(*part, widths)) == middle;
            }
        }
        return same && wanted_.position(posterior_->typical_point(posterior_->central(), 0)) !=
                           wanted_.position(posterior_->typical_point(posterior_->neighbour(), 0));
    }

    [[nodiscard]] tails on_axis(double position, const accuracy& wanted) const override {
        if (outer_only_) {
            return outer_tails(position);
        }
        const auto within = [&](const conditional_posterior& part, double /*allowed*/) {
            return packed(conditional_tails(part, position));
        };
        const auto corners = wanted_.corner && posterior_->has_threshold()
                                 ? std::vector{wanted_.corner(line().value(position).value)}
                                 : std::vector<double>{};
        return unpacked(posterior_->average_over_outer<3>(within, wanted, corners));
    }

    [[nodiscard]] tails outer_tails(double position) const {
        const tabulated_density<conditional_posterior>& outer = *posterior_->outer();
        if (wanted_.coordinate) {
            return outer.distribution().at(position);
        }
        const double inner = posterior_->central().inner->top().position + posterior_->central().mean_shift();
        const auto f = [&](double at) { return wanted_.position(space_.complete(space_.base(at), inner)); };
        const auto law = [&outer](double at) { return outer.distribution().at(at); };
        return level_tails(f, turning_points(f, ranges_of(outer)), position, law, outer.top().width);
    }

    [[nodiscard]] tails conditional_tails(const conditional_posterior& part, double position) const {
        const auto law = [&part](double inner) { return part.inner_tails(inner); };
        if (wanted_.coordinate == space_.inner()->index) {
            return law(position);
        }
        const auto f = [&](double inner) { return wanted_.position(space_.complete(part.base, inner)); };
        if (posterior_->prior().is_conjugate() && !is_nan(wanted_.rate_slope)) {
            const double inner = part.shifts.front().position;
            return law(inner + (position - f(inner)) / wanted_.rate_slope).stretched(1 / wanted_.rate_slope);
        }
        const interval extent = part.inner_extent();
        const monotone_pieces pieces = wanted_.is_monotone ? whole_range(f, extent)
                                       : part.shifts.size() > 1 || part.shifts.front().position != 0
                                           ? turning_points(f, {extent}, 40)
                                           : turning_points(f, ranges_of(*part.inner));
        return level_tails(f, pieces, position, law, part.inner->top().width);
    }

    std::shared_ptr<const joint_posterior> posterior_;
    const parameter_space& space_;
    estimand wanted_;
    bool outer_only_;
};

inline std::shared_ptr<const univariate_law> make_marginal(const std::shared_ptr<const joint_posterior>& posterior,
                                                           estimand wanted) {
    const parameter_space& space = posterior->space();
    const auto is_free = [&wanted](const std::optional<coordinate>& which) {
        return which && wanted.coordinate == which->index;
    };
    if (space.dimension() == 0 || (wanted.coordinate && !is_free(space.inner()) && !is_free(space.outer()))) {
        return std::make_shared<const point_mass_law>(wanted.name,
                                                      wanted.value(posterior->typical_point(posterior->central(), 0)));
    }
    return std::make_shared<const marginal_law>(posterior, std::move(wanted));
}

}  // namespace lifetest::detail
