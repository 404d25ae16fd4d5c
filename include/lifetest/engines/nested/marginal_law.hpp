#pragma once

#include <memory>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/nested/gamma_expectation.hpp>
#include <lifetest/engines/nested/interpolated_conditional.hpp>
#include <lifetest/engines/nested/joint_posterior.hpp>
#include <lifetest/laws/continuous_law.hpp>
#include <lifetest/numerics/approximation/level_set.hpp>

namespace lifetest::detail {

/// The shift of a location family at which a reliability or a hazard has this position, and its derivative. Unknown if
/// there is no closed form.
template <on_demand = 0>
tangent shift_at_time(const estimand& wanted, const conditional_family<>& members, double position) {
    const double time = *wanted.at_time;
    const standard_law* standard = members.space().law().facts().structure->variable;
    tangent z{unknown, unknown};
    if (wanted.as<reliability>() != nullptr) {
        z = members.at_log_cumulative(-position);
        z.slope = -z.slope;
    } else if (standard != nullptr && standard->at_log_hazard != nullptr && is_finite(members.g()(time))) {
        z = standard->at_log_hazard(position - std::log(members.slope() * members.g().slope(time)));
    }
    return {members.g()(time) - z.value / members.slope(), -z.slope / members.slope()};
}

/// What a marginal law needs unless the prior is conjugate.
struct marginal_paths {
    node_source (*interpolate)(const likelihood_function<>&, const panel<>&) = nullptr;
    tangent (*shift_of)(const estimand&, const conditional_family<>&, double position) = nullptr;
};

/// The posterior law of a function of the parameters. Its distribution function is the probability of a level set in
/// the inner parameter, averaged over the outer. This class takes a function that is declared monotone in the inner.
template <on_demand = 0>
class marginal_law : public continuous_law<> {
public:
    [[gnu::cold]] marginal_law(std::shared_ptr<const joint_posterior<>> posterior, estimand wanted,
                               const marginal_paths& paths)
        : continuous_law<>{wanted.name, wanted.line},
          posterior_{std::move(posterior)},
          space_{posterior_->space()},
          wanted_{std::move(wanted)},
          paths_{paths},
          is_outer_{space_.outer() && wanted_.coordinate == space_.outer()->index} {
        expect_mass_near(posterior_->roughly([this](const point& at) { return wanted_.position(at); }));
    }

    [[nodiscard, gnu::cold]] signed_log expect(const transform& f) const override {
        const integrand_facts by_panels = f.facts.with(smoothness::general);
        if (is_outer_) {
            const auto at = [&](const conditional_posterior<>& part, const integrand_facts& /*facts*/) {
                const number& value = part.members.base()[space_.outer()->index];
                return f.apply(is_nan(value.log) ? number{value.value} : value);
            };
            return posterior_->expect_over_outer(at, by_panels);
        }
        if (posterior_->prior().is_conjugate() && f.form) {
            if (const gamma_expectation<> closed{wanted_, *f.form, posterior_->conditionals().gamma_shape()};
                closed.applies()) {
                const auto within = [&](const conditional_posterior<>& part, const integrand_facts& /*facts*/) {
                    return part.mix([&](double shift) { return closed(space_.law(), part.members.at(shift)); });
                };
                return posterior_->expect_over_outer(within, by_panels);
            }
        }
        const auto at = [&](const point& where, const integrand_facts& /*facts*/) {
            number value = wanted_.measured_value(where);
            // Inside the support, a reliability or a hazard is 0 only by underflow.
            if (wanted_.at_time && value.log == -infinity && !space_.law().facts().structure) {
                const interval range = space_.law().support(where);
                value.log = *wanted_.at_time > range.lower && *wanted_.at_time < range.upper ? unknown : value.log;
            }
            return f(value);
        };
        integrand_facts facts = f.facts;
        if (noise() > 0) {
            // No figure is more exact than the function.
            const double nearby = line().value(rough().centre + spread()).value;
            facts.log_floor = std::fmax(facts.log_floor, f.apply(nearby).log + std::log(noise() * size_in_spreads()));
        }
        return expect_by_nodes(point_by_point(at), facts);
    }

    [[gnu::cold]] tails operator()(double position, const accuracy& wanted) const override {
        if (is_outer_) {
            return posterior_->outer()->distribution().at(position);
        }
        if (!space_.outer()) {
            return averaged(position, wanted).found;
        }
        const accuracy of_tails{.floor = wanted.floor, .checked = 2, .may_jump = !is_regular()};
        auto [result, is_steep] = averaged(position, of_tails);
        if (is_regular() && !is_steep) {
            const average_tails precise = wanted.checked > 2 ? averaged(position, wanted) : average_tails{result};
            if (!precise.is_steep && !(wanted.checked > 2 && is_nan(precise.found.density))) {
                return precise.found;
            }
        }
        // Where the function hardly changes with the inner parameter, as on a level stretch or at a turn, the weight
        // that passes the level moves with the outer one. No level set shows that density, but the distribution
        // function does.
        result.density = unknown;
        if (wanted.checked > 2) {
            // In spreads; it balances the tails' noise against the error of order six.
            constexpr double first_step = 1.0 / 16;
            const double tails::*smaller = result.below < result.above ? &tails::below : &tails::above;
            const auto tail = [&](double x) { return averaged(x, of_tails).found.*smaller; };
            result.density =
                std::abs(settled_slope(tail, position, result.*smaller, first_step * spread(), wanted.floor));
        }
        return result;
    }

protected:
    [[nodiscard]] virtual signed_log expect_by_nodes(joint_posterior<>::inner_function f,
                                                     const integrand_facts& facts) const {
        return posterior_->expect(f, facts);
    }

    /// The relative error in the values of a user's function, if it is more than an integral leaves.
    [[nodiscard]] virtual double noise() const { return 0; }

    /// The probability of a level set of `f`, the function of the inner position.
    [[nodiscard]] virtual tails tails_by_search(curve f, const conditional_posterior<>& part, double level) const {
        return tails_of_pieces(f, one_piece(f, part.inner_extent()), part, level);
    }

    [[gnu::noinline]] static tails tails_of_pieces(curve f, const monotone_pieces& pieces,
                                                   const conditional_posterior<>& part, double level) {
        return level_tails(
            f, pieces, level, [&part](double inner) { return part.inner_tails(inner); }, part.inner->top().width);
    }

    /// The outer positions at which the probability of the level set at this position may have a corner.
    [[nodiscard]] virtual std::vector<double> outer_corners(double position) const {
        const bool is_time = wanted_.kind == dependence::form::time;
        if (!posterior_->has_threshold() || !(is_time || wanted_.at_time)) {
            return {};
        }
        return posterior_->outer_corners({is_time ? line().value(position).value : *wanted_.at_time});
    }

    std::shared_ptr<const joint_posterior<>> posterior_;
    const statistical_model& space_;
    estimand wanted_;

private:
    [[nodiscard]] verdict has_unbounded_moment(const moment& form) const override {
        return posterior_->verdicts().of(form, wanted_);
    }

    [[nodiscard, gnu::cold]] double mass_at_infinity() const override {
        for (const unknown_parameter& which : space_.unknowns()) {
            if (wanted_.infinite_up_to_shape &&
                space_.law().facts().structure->roles[which.index] == parameter_role::inverse_scale) {
                const double position = which.line.position(*wanted_.infinite_up_to_shape);
                return (space_.outer() ? posterior_->outer()->distribution().at(position)
                                       : posterior_->central().inner_tails(position))
                    .below;
            }
        }
        return 0;
    }

    /// By which a relative error in the function's values multiplies one in a probability.
    [[nodiscard]] double size_in_spreads() const { return 1 + std::abs(rough().centre) / spread(); }

    struct average_tails {
        tails found;
        bool is_steep = false;  ///< the conditional tails are close to a step in the outer parameter
    };

    [[nodiscard, gnu::cold]] average_tails averaged(double position, accuracy wanted) const {
        wanted.floor *= std::max(1.0, noise() * size_in_spreads() / negligible_mass);
        // Of a panel, in widths: twenty halvings, where a smooth step takes ten at most.
        constexpr double steep_width = 1e-6;
        // Once a conditional with weight has failed, so has the average, and the others may be costly.
        bool has_failed = false;
        const auto within = [&](const conditional_posterior<>& part, double allowed) {
            const tails found = has_failed ? tails{unknown, unknown, unknown} : conditional_tails(part, position);
            has_failed = has_failed || (is_nan(found.below) && allowed * tolerable_lost_mass < wanted.floor);
            return packed(found);
        };
        const std::vector<double> corners = outer_corners(position);
        bool is_steep = false;
        const auto cheaper = [&](const panel<>& range) {
            is_steep = is_steep || range.half_width() < steep_width * posterior_->outer()->top().width;
            // A conjugate conditional is quicker to make than to interpolate.
            return posterior_->prior().is_conjugate()
                       ? node_source{}
                       : paths_.interpolate(posterior_->conditionals().log_likelihood(), range);
        };
        const auto row = posterior_->average_over_outer(within, wanted, corners, cheaper);
        return {unpacked(row), is_steep};
    }

    [[nodiscard]] tails conditional_tails(const conditional_posterior<>& part, double position) const {
        const auto law = [&part](double inner) { return part.inner_tails(inner); };
        if (wanted_.coordinate == space_.inner()->index) {
            return law(position);
        }
        const auto f = [&](double inner) { return wanted_.position(part.members.at(inner)); };
        if (posterior_->prior().is_conjugate() && !is_nan(wanted_.rate_slope)) {
            const double inner = part.shifts.front().position;
            return law(inner + (position - f(inner)) / wanted_.rate_slope).stretched(1 / wanted_.rate_slope);
        }
        if (const tangent reached = inner_position_of(part, position); !is_nan(reached.value + reached.slope)) {
            return law(reached.value).stretched(reached.slope);
        }
        return tails_by_search(f, part, position);
    }

    /// The inner position at which the quantity has this one, and its derivative; unknown if there is no closed form.
    [[nodiscard]] tangent inner_position_of(const conditional_posterior<>& part, double position) const {
        const conditional_family<>& members = part.members;
        if (!members.is_location_family() || !wanted_.built_in) {
            return {unknown, unknown};
        }
        tangent shift{unknown, 1};
        if (wanted_.moves_with_location) {
            const double mode = part.inner_mode();
            double slope = 0;
            members.place({&mode, 1}, &shift.value, &slope);
            shift.value += position - wanted_.position(members.at(mode));
        } else if (wanted_.at_time) {
            shift = paths_.shift_of(wanted_, members, position);
        }
        if (is_nan(shift.value + shift.slope)) {
            return {unknown, unknown};
        }
        const tangent inner = members.position_of(shift.value);
        return {inner.value, inner.slope * shift.slope};
    }

    marginal_paths paths_;
    bool is_outer_;
};

}  // namespace lifetest::detail
