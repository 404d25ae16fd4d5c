#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/estimation/detail/likelihood_surface.hpp>
#include <lifetest/estimation/detail/resolved_prior.hpp>
#include <lifetest/numerics/log_gamma_law.hpp>

namespace lifetest::detail {

/// The posterior for one value of the outer parameter. The inner position is a draw from `inner` plus one of the
/// `shifts`: one shift of 0 in general, and the means of a mixture of gamma laws for a conjugate rate.
struct conditional_posterior {
    double log_density = unknown;  ///< of the outer position, with the inner integrated out
    point base{};
    std::shared_ptr<const plain_density> inner{};  ///< null if every parameter is known
    std::vector<mass_point> shifts{};

    [[nodiscard]] tails inner_tails(double position) const {
        tails sum;
        const cdf_table& table = inner->distribution();
        for (const auto [shift, mass] : shifts) {
            sum.add(table.at(position - shift), mass);
        }
        return sum;
    }

    [[nodiscard]] interval inner_extent() const {
        const auto by_position = [](const mass_point& a, const mass_point& b) { return a.position < b.position; };
        const auto [least, most] = std::minmax_element(shifts.begin(), shifts.end(), by_position);
        return {inner->extent().lower + least->position, inner->extent().upper + most->position};
    }

    [[nodiscard]] double mean_shift() const {
        double sum = 0;
        for (const auto [shift, mass] : shifts) {
            sum += mass * shift;
        }
        return sum;
    }

    /// The average of a function of the shift.
    [[nodiscard]] signed_log mix(function_ref<signed_log(double)> f) const {
        if (shifts.size() == 1) {
            return f(shifts.front().position);
        }
        signed_log sum;
        for (const mass_point& part : shifts) {
            signed_log term = f(part.position);
            if (!(term.log < infinity)) {
                return term;
            }
            term.log += std::log(part.mass);
            sum = sum + term;
        }
        return sum;
    }
};

/// Makes the slices of one posterior, by the closed form where the prior is conjugate and by quadrature otherwise.
class conditional_builder {
public:
    /// `space` and `prior` must outlive this object, and this object its slices.
    conditional_builder(const parameter_space& space, const resolved_prior& prior, likelihood data)
        : space_{space}, prior_{prior}, data_{std::move(data)} {
        if (prior.is_conjugate()) {
            rates_.emplace(space.model(), data_.terms());
            gamma_shape_ = rates_->failures() + prior.gamma_shape();
            if (gamma_shape_ > 0) {
                gamma_law_ = log_gamma_law(gamma_shape_);
                log_gamma_ = log_gamma(gamma_shape_);
            }
        }
        for (const auto& which : {space.inner(), space.outer()}) {
            if (which && which->is_threshold) {
                threshold_corners_ = space.corners(*which, corner_times());
            }
        }
    }

    [[nodiscard]] const likelihood& data() const { return data_; }
    /// The shape of the gamma laws of a conjugate rate.
    [[nodiscard]] double gamma_shape() const { return gamma_shape_; }

    [[nodiscard]] search_hints completed(search_hints hints, const coordinate& which) const {
        hints.survey_depth = survey_depth(data_.terms(), space_.data());
        hints.corners = which.is_threshold ? threshold_corners_ : std::vector<double>{};
        return hints;
    }

    conditional_posterior operator()(double outer_position) const {
        conditional_posterior result{0, space_.base(outer_position)};
        if (space_.outer()) {
            const bool in_range = !is_nan(result.base[space_.outer()->index].value);
            result.log_density = in_range ? prior_.outer_part(*space_.outer(), result.base, outer_position) : unknown;
        }
        if (result.log_density > -infinity) {
            result.log_density += rates_ ? fill_conjugate(result) : fill_by_quadrature(result);
        }
        return result;
    }

private:
    /// Where a threshold passes one of these times, the likelihood has a corner.
    [[nodiscard]] std::vector<double> corner_times() const {
        std::vector<double> times{0};
        for (const weighted_time& term : data_.terms().survivals) {
            times.push_back(term.time);
        }
        for (const weighted_interval& term : data_.terms().intervals) {
            times.push_back(term.lower);
        }
        return times;
    }

    double fill_by_quadrature(conditional_posterior& result) const {
        result.shifts = {{0, 1}};
        if (!space_.inner()) {
            return space_.model().log_likelihood(space_.complete(result.base, 0), data_.terms());
        }
        const auto density = [this, base = result.base](double position) {
            const point at = space_.complete(base, position);
            const double log_prior =
                is_nan(at[space_.inner()->index].value) ? unknown : prior_.inner_part(space_, at, position);
            return plain_node{log_prior > -infinity ? log_prior + space_.model().log_likelihood(at, data_.terms())
                                                    : log_prior};
        };
        result.inner =
            std::make_shared<const plain_density>(density, completed(space_.inner_hints(result.base), *space_.inner()));
        return result.inner->log_total();
    }

    double fill_conjugate(conditional_posterior& result) const {
        if (!gamma_law_) {
            return infinity;
        }
        const point unit = space_.complete(result.base, 0);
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

    /// Turns log masses into shares. The largest shift stays however light, since it decides what expectations exist.
    static void keep_those_that_matter(std::vector<mass_point>& shifts, double log_total) {
        double largest = -infinity;
        for (mass_point& part : shifts) {
            part.mass = std::max(std::exp(part.mass - log_total), 1e-300);
            largest = std::max(largest, part.position);
        }
        std::erase_if(shifts,
                      [largest](const mass_point& part) { return part.mass < 1e-22 && part.position < largest; });
    }

    const parameter_space& space_;
    const resolved_prior& prior_;
    likelihood data_;
    std::optional<rate_likelihood> rates_;
    double gamma_shape_ = 0;
    double log_gamma_ = 0;
    std::shared_ptr<const plain_density> gamma_law_;
    std::vector<double> threshold_corners_;
};

}  // namespace lifetest::detail
