#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lifetest/engines/nested/conditional_posterior.hpp>
#include <lifetest/engines/nested/likelihood_near_top.hpp>
#include <lifetest/existence/existence.hpp>
#include <lifetest/likelihood/inner_hints.hpp>
#include <lifetest/likelihood/rate_likelihood.hpp>
#include <lifetest/numerics/quadrature/log_gamma_law.hpp>

namespace lifetest::detail {

/// Makes the conditionals of one posterior, by the closed form where the prior is conjugate and by quadrature
/// otherwise.
class conditional_builder {
public:
    /// `space` and `prior` must outlive this object, and this object its conditionals.
    conditional_builder(const parameter_space& space, const resolved_prior& prior, likelihood observed, bool is_proper)
        : space_{space}, prior_{prior}, log_likelihood_{space, std::move(observed)}, is_proper_{is_proper} {
        if (prior.is_conjugate()) {
            rates_.emplace(space.model(), data().terms());
            gamma_shape_ = rates_->failures() + prior.gamma_shape();
            if (gamma_shape_ > 0) {
                gamma_law_ = log_gamma_law(gamma_shape_);
                log_gamma_ = log_gamma(gamma_shape_);
            }
        }
        if (const auto& inner = space.inner(); inner && !prior.is_conjugate()) {
            const auto log_prior = [&](double position) {
                return prior.entry(inner->index).log_density(inner->line.value(position)) +
                       inner->line.log_slope(position);
            };
            prior_mode_ = find_peak(log_prior, 0, 1);
        }
        for (const auto& which : {space.inner(), space.outer()}) {
            if (which && which->is_threshold) {
                threshold_corners_ = space.corners(*which, corner_times());
            }
        }
    }

    [[nodiscard]] const likelihood& data() const { return log_likelihood_.data(); }
    [[nodiscard]] const likelihood_function& log_likelihood() const { return log_likelihood_; }
    /// The shape of the gamma laws of a conjugate rate.
    [[nodiscard]] double gamma_shape() const { return gamma_shape_; }

    [[nodiscard]] search_hints completed(search_hints hints, const coordinate& which) const {
        hints.valley_depth = valley_depth(data().terms(), space_.data());
        hints.is_proper = is_proper_;
        hints.is_log_concave = is_proper_ && has_log_concave_conditional(which);
        hints.corners = which.is_threshold ? threshold_corners_ : std::vector<double>{};
        return hints;
    }

    conditional_posterior operator()(double outer_position) const {
        conditional_posterior result{0, outer_position, log_likelihood_.members(outer_position)};
        if (space_.outer()) {
            const bool in_range = !is_nan(result.members.base()[space_.outer()->index].value);
            result.log_density =
                in_range ? prior_.outer_part(*space_.outer(), result.members.base(), outer_position) : unknown;
        }
        if (result.log_density > -infinity) {
            result.log_density += rates_ ? fill_conjugate(result) : fill_by_quadrature(result);
        }
        return result;
    }

private:
    /// Of the built-in priors, only a normal one on a positive parameter is not log-concave in the position.
    [[nodiscard]] bool has_log_concave_conditional(const coordinate& which) const {
        const std::optional<tail_orders>& tails = prior_.entry(which.index).tails;
        return which.index == space_.inner()->index && is_log_concave(space_, data().terms()) &&
               space_.model().orders_hazard(which.index) && !which.is_threshold && tails &&
               (tails->at_infinity.square == 0 || which.line.range().lower == -infinity);
    }

    /// Where a threshold passes one of these times, the likelihood has a corner.
    [[nodiscard]] std::vector<double> corner_times() const {
        std::vector<double> times{0};
        for (const weighted_time& term : data().terms().survivals) {
            times.push_back(term.time);
        }
        for (const weighted_interval& term : data().terms().intervals) {
            times.push_back(term.lower);
        }
        return times;
    }

    void log_densities(const likelihood_near_top& along, std::span<const double> positions, plain_node* nodes) const {
        work_array likelihoods{positions.size()};
        along(positions, likelihoods.data());
        for (std::size_t i = 0; i < positions.size(); ++i) {
            const double log_prior = prior_.inner_part(*space_.inner(), along.members().base(), positions[i]);
            nodes[i].log_density = log_prior > -infinity ? log_prior + likelihoods[i] : log_prior;
        }
    }

    double fill_by_quadrature(conditional_posterior& result) const {
        result.shifts = {{0, 1}};
        if (!space_.inner()) {
            return space_.model().log_likelihood(result.members.at(0), data().terms());
        }
        likelihood_near_top along{log_likelihood_, result.members};
        const auto density = [&](double position) {
            plain_node node;
            log_densities(along, {&position, 1}, &node);
            return node.log_density;
        };
        // Where the data say little, the weight is near the prior's mode, on the prior's scale.
        search_hints hints = completed(inner_hints(space_, result.members.base()), *space_.inner());
        if (prior_mode_.found() && !(density(hints.start) >= density(prior_mode_.position))) {
            hints.start = prior_mode_.position;
            hints.step = prior_mode_.width;
        }
        if (likelihood_near_top::suits(space_, data().terms())) {
            if (const peak top = find_peak(density, hints.start, hints.step); top.found()) {
                along.fit(top);
                hints.start = top.position;
                hints.step = top.width;
            }
        }
        const auto source = [this, along](std::span<const double> positions, plain_node* nodes) {
            log_densities(along, positions, nodes);
        };
        result.inner = std::make_shared<const plain_density>(source, hints);
        return result.inner->log_total();
    }

    double fill_conjugate(conditional_posterior& result) const {
        if (!gamma_law_) {
            return infinity;
        }
        const point unit = result.members.at(0);
        const rate_kernel kernel = rates_->kernel(unit);
        const double log_prior_rate = std::log(prior_.gamma_rate(unit));
        result.inner = gamma_law_;
        result.shifts.reserve(kernel.summands.size());
        double log_total = -infinity;
        // Each summand's gamma rate is taken relative to the unit only while the data outweigh the prior, so that the
        // large logarithms of a far-out shape cancel exactly.
        const double log_reference = std::max(kernel.log_unit, log_prior_rate);
        for (const auto& [log_weight, exposure] : kernel.summands) {
            const double log_rate =
                log_add(log_prior_rate - log_reference, std::log(exposure) + (kernel.log_unit - log_reference));
            result.shifts.push_back(
                {std::log(gamma_shape_) - log_reference - log_rate, log_weight - gamma_shape_ * log_rate});
            log_total = log_add(log_total, result.shifts.back().mass);
        }
        keep_those_that_matter(result.shifts, log_total);
        const double log_jacobian =
            prior_.is_stated_on_scale() ? -std::log(std::abs(space_.model().rate_power(unit))) : 0;
        return kernel.log_constant + kernel.failures * (kernel.log_unit - log_reference) -
               prior_.gamma_shape() * log_reference + log_total + log_gamma_ + log_jacobian;
    }

    /// Turns log masses into shares. The largest shift stays however light, since it may rule an expectation.
    static void keep_those_that_matter(std::vector<mass_point>& shifts, double log_total) {
        double largest = -infinity;
        for (mass_point& part : shifts) {
            part.mass = std::max(std::exp(part.mass - log_total), std::numeric_limits<double>::min());
            largest = std::max(largest, part.position);
        }
        std::erase_if(shifts, [largest](const mass_point& part) {
            return part.mass < droppable_mass && part.position < largest;
        });
    }

    const parameter_space& space_;
    const resolved_prior& prior_;
    likelihood_function log_likelihood_;
    bool is_proper_;
    std::optional<rate_likelihood> rates_;
    peak prior_mode_;
    double gamma_shape_ = 0;
    double log_gamma_ = 0;
    std::shared_ptr<const plain_density> gamma_law_;
    std::vector<double> threshold_corners_;
};

}  // namespace lifetest::detail
