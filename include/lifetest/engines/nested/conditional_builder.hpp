#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/nested/conditional_posterior.hpp>
#include <lifetest/engines/nested/likelihood_near_top.hpp>
#include <lifetest/engines/nested/nested_prior.hpp>
#include <lifetest/numerics/quadrature/log_gamma_law.hpp>

namespace lifetest::detail {

/// Makes the conditionals of one posterior, by the closed form where the prior is conjugate and by quadrature
/// otherwise.
template <on_demand = 0>
class conditional_builder {
public:
    /// What the conditional before showed, in a run of close ones. Positions count in steps from the hinted start.
    struct precedent {
        std::optional<peak> top{};
        interval extent{};
        bool fits_one_polynomial = true;
        bool has_far_weight = true;
    };
    using filler = double (conditional_builder::*)(conditional_posterior<>&, precedent&) const;

    /// Only a program that calls this compiles the quadrature.
    static filler by_quadrature() { return &conditional_builder::fill_by_quadrature; }

    /// This object must outlive its conditionals.
    [[gnu::cold]] conditional_builder(model_pointer model, bool is_proper, filler general)
        : general_{general},
          log_likelihood_{std::move(model)},
          space_{log_likelihood_.model()},
          prior_{space_},
          is_proper_{is_proper} {
        if (prior_.is_conjugate()) {
            gamma_shape_ = space_.facts().exact_failures + prior_.gamma_shape();
            if (gamma_shape_ > 0) {
                gamma_law_ = log_gamma_law(gamma_shape_, name_in_errors(*space_.inner()));
                log_gamma_ = log_gamma(gamma_shape_);
            }
        } else if (general == nullptr) {
            fail<std::logic_error>({"the prior was taken to be conjugate, but is not"});
        } else if (const unknown_parameter* inner = space_.inner()) {
            const auto log_prior = [&](double position) {
                return space_.priors().log_density(*inner, position, inner->line.value(position));
            };
            prior_mode_ = find_peak(log_prior, 0, 1);
        }
        for (const unknown_parameter& which : space_.unknowns()) {
            if (which.is_threshold) {
                threshold_corners_ = space_.corners(which, space_.corner_times());
            }
        }
    }

    [[nodiscard]] const statistical_model& model() const { return space_; }
    [[nodiscard]] const nested_prior<>& prior() const { return prior_; }
    [[nodiscard]] const likelihood_function<>& log_likelihood() const { return log_likelihood_; }
    /// The shape of the gamma laws of a conjugate rate.
    [[nodiscard]] double gamma_shape() const { return gamma_shape_; }

    [[nodiscard, gnu::cold]] search_hints completed(search_hints hints, const unknown_parameter& which) const {
        hints.valley_depth = space_.facts().valley_depth;
        hints.is_proper = is_proper_;
        hints.parameter = name_in_errors(which);
        const interval range = which.line.range();
        hints.is_closed = {is_finite(range.lower) && range.lower != 0, is_finite(range.upper) && !which.is_threshold};
        hints.is_log_concave = is_proper_ && has_log_concave_conditional(which);
        hints.corners = which.is_threshold ? threshold_corners_ : std::vector<double>{};
        return hints;
    }

    conditional_posterior<> operator()(double outer_position) const {
        precedent none;
        return (*this)(outer_position, none);
    }

    conditional_posterior<> operator()(double outer_position, precedent& before) const {
        conditional_posterior<> result{0, outer_position, log_likelihood_.members(outer_position)};
        if (space_.outer()) {
            result.log_density = prior_.outer_part(result.members.base(), outer_position);
        }
        if (result.log_density > -infinity) {
            result.log_density += prior_.is_conjugate() ? fill_conjugate(result) : (this->*general_)(result, before);
        }
        return result;
    }

private:
    [[nodiscard]] std::string_view name_in_errors(const unknown_parameter& which) const {
        return space_.is_rate_alias(which.index) ? rate.name() : space_.specs()[which.index].tag.name();
    }

    /// Of the built-in priors, only a normal one on a positive parameter is not log-concave in the position.
    [[nodiscard]] bool has_log_concave_conditional(const unknown_parameter& which) const {
        const std::optional<tail_orders>& tails = space_.priors().entry(which.index).tails;
        return which.index == space_.inner()->index && space_.facts().is_log_concave &&
               space_.law().orders_hazard(which.index) && !which.is_threshold && tails &&
               (tails->at_infinity.square == 0 || which.line.range().lower == -infinity);
    }

    void log_densities(const likelihood_near_top<>& along, std::span<const double> positions,
                       density_node* nodes) const {
        work_array likelihoods{positions.size()};
        along(positions, likelihoods.data());
        for (std::size_t i = 0; i < positions.size(); ++i) {
            const double log_prior = prior_.inner_part(along.members().base(), positions[i]);
            nodes[i].log_density = log_prior > -infinity ? log_prior + likelihoods[i] : log_prior;
        }
    }

    double fill_by_quadrature(conditional_posterior<>& result, precedent& before) const {
        result.shifts = {{0, 1}};
        if (!space_.inner()) {
            return space_.log_likelihood(result.members.at(0), {});
        }
        likelihood_near_top<> along{space_, result.members};
        const auto density = [&](double position) {
            density_node node;
            log_densities(along, {&position, 1}, &node);
            return node.log_density;
        };
        // Where the data say little, the weight is near the prior's mode, on the prior's scale.
        search_hints hints = completed(space_.inner_hints(result.members.base()), *space_.inner());
        if (const double there = prior_mode_.found() ? density(prior_mode_.position) : unknown;
            !is_nan(there) && !(density(hints.start) >= there)) {
            hints.start = prior_mode_.position;
            hints.step = prior_mode_.width;
        }
        const double origin = hints.start;
        const double step = hints.step;
        if (space_.facts().has_many_smooth_terms && !space_.inner()->is_threshold) {
            const bool follows =
                before.top && before.fits_one_polynomial &&
                along.fit(interval{origin + step * before.extent.lower, origin + step * before.extent.upper});
            before.fits_one_polynomial = follows || !before.top;
            const peak top = follows ? peak{origin + step * before.top->position, 0, step * before.top->width}
                                     : find_peak(density, origin, step);
            if (top.found()) {
                hints.start = top.position;
                hints.step = top.width;
            }
            if (top.found() && !follows) {
                along.fit(top);
            }
        }
        const auto source = [this, along](std::span<const double> positions, density_node* nodes) {
            log_densities(along, positions, nodes);
            return node_owner{};
        };
        hints.may_rise_again = before.has_far_weight || space_.law().has_orders();
        result.inner = share<tabulated_density<>>(source, hints);
        const double total = result.inner->log_total();
        before.has_far_weight = result.inner->has_far_weight() || !is_finite(total);
        before.top.reset();
        if (!before.has_far_weight) {
            const auto [lower, upper] = result.inner->extent();
            before.top = {(result.inner->top().position - origin) / step, 0, result.inner->top().width / step};
            before.extent = {(lower - origin) / step, (upper - origin) / step};
        }
        return total == infinity && space_.outer() && !is_plain_divergence(along, *result.inner) ? unknown : total;
    }

    /// At an extreme value of the outer parameter, a slow fall passes for none, and the top of the likelihood may lie
    /// beyond the range of a double.
    [[gnu::cold]] static bool is_plain_divergence(const likelihood_near_top<>& along,
                                                  const tabulated_density<>& inner) {
        const peak& top = inner.top();
        const std::array positions{top.position - top.open_end * top.width, top.position};
        std::array<double, 2> heights{};
        along(positions, heights.data());
        return !inner.blamed().is_unsure && !(heights[1] > heights[0] + clear_drop(heights[0]));
    }

    double fill_conjugate(conditional_posterior<>& result) const {
        if (!gamma_law_) {
            return infinity;
        }
        const point unit = result.members.at(0);
        const rate_kernel kernel = space_.kernel(unit);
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
            prior_.is_stated_on_scale() ? -std::log(std::abs(space_.law().rate_power(unit))) : 0;
        return kernel.log_constant + kernel.failures * (kernel.log_unit - log_reference) -
               prior_.gamma_shape() * log_reference + log_total + log_gamma_ + log_jacobian;
    }

    /// Turns log masses into shares. The largest shift stays however light, since it may rule an expectation.
    static void keep_those_that_matter(trivial_vector<mass_point>& shifts, double log_total) {
        double largest = -infinity;
        for (mass_point& part : shifts) {
            part.mass = std::max(std::exp(part.mass - log_total), std::numeric_limits<double>::min());
            largest = std::max(largest, part.position);
        }
        shifts.erase_if(
            [largest](const mass_point& part) { return part.mass < droppable_mass && part.position < largest; });
    }

    filler general_;
    likelihood_function<> log_likelihood_;
    const statistical_model& space_;
    nested_prior<> prior_;
    bool is_proper_;
    peak prior_mode_;
    double gamma_shape_ = 0;
    double log_gamma_ = 0;
    std::shared_ptr<const tabulated_density<>> gamma_law_;
    std::vector<double> threshold_corners_;
};

}  // namespace lifetest::detail
