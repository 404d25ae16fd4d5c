#pragma once

#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/estimation/detail/condense.hpp>
#include <lifetest/estimation/detail/existence.hpp>
#include <lifetest/estimation/detail/inner_hints.hpp>
#include <lifetest/estimation/detail/location_scale_fit.hpp>
#include <lifetest/estimation/detail/power_hazard_fit.hpp>
#include <lifetest/numerics/polish.hpp>

namespace lifetest::detail {

/// A limiting law is approached as e^-distance, in units, so at this distance it is reached to 1e-11.
inline constexpr double limit_distance = 25;

/// The log-likelihood over the unknown parameters, without its constant, and its maximum.
class likelihood_surface {
public:
    /// The surface along the inner parameter, for one value of the outer.
    struct conditional_likelihood {
        const likelihood_surface* surface;
        point base;
        std::optional<rate_kernel> kernel;

        double operator()(double position) const {
            return kernel ? kernel->log_likelihood(position)
                          : surface->space_.model().log_likelihood(at(position), surface->data_.terms());
        }
        [[nodiscard]] point at(double position) const { return surface->space_.complete(base, position); }
    };

    likelihood_surface(const std::shared_ptr<const family>& model, const likelihood& data,
                       const std::vector<parameter_binding<known>>& fixed)
        : data_{data}, space_{make_space(model, data.terms(), fixed)}, verdict_{maximum_exists(space_, data.terms())} {
        if (verdict_.existence.is_no()) {
            refuse(": it keeps rising, or stays level, " + verdict_.existence.reason);
        }
        const likelihood_terms& terms = data.terms();
        if (verdict_.existence.is_yes() && has_rate_shortcut() && model->facts().power_hazard && space_.outer() &&
            is_log_concave(space_, terms)) {
            rates_.emplace(*model, terms);
            top_ = fit_power_hazard(*rates_, terms);
        } else {
            const condensed_data shorter = condense_data(data, space_);
            search(shorter.data);
            if (top_.outer.found() && !is_faithful(shorter, data, space_, best())) {
                search(data);
            }
        }
        require_maximum();
    }

    likelihood_surface(const likelihood_surface&) = delete;
    likelihood_surface& operator=(const likelihood_surface&) = delete;

    [[nodiscard]] const parameter_space& space() const { return space_; }
    [[nodiscard]] const maximum_verdict& declared() const { return verdict_; }
    /// With fewer than two unknown parameters the outer peak only repeats the height.
    [[nodiscard]] const joint_peak& top() const { return top_; }
    [[nodiscard]] point best() const { return space_.complete(space_.base(top_.outer.position), top_.inner.position); }
    [[nodiscard]] double log_likelihood() const { return data_.terms().log_constant + top_.outer.height; }

    [[nodiscard]] conditional_likelihood conditional_at(double outer_position) const {
        conditional_likelihood result{this, space_.base(outer_position), {}};
        if (rates_) {
            result.kernel = rates_->kernel(result.at(0));
        }
        return result;
    }

    /// Where the likelihood levels off towards an end, the result has an open end and the height of that limit.
    [[nodiscard]] peak maximise(const conditional_likelihood& given_outer) const {
        if (!space_.inner()) {
            return {0, given_outer(0)};
        }
        if (!given_outer.kernel) {
            return maximise(given_outer, *space_.inner(), inner_hints(space_, given_outer.base));
        }
        const rate_kernel& kernel = *given_outer.kernel;
        const double start = std::log(kernel.failures / kernel.summands.back().exposure) - kernel.log_unit;
        const double width = 1 / std::sqrt(kernel.failures);
        if (start == infinity || is_nan(kernel.log_constant)) {
            return {0, kernel.log_constant + infinity};
        }
        return kernel.summands.size() == 1 ? peak{start, given_outer(start), width}
                                           : maximise(given_outer, *space_.inner(), {start, width});
    }

    /// The log-likelihood maximised over the inner parameter.
    [[nodiscard]] double profile(double outer_position) const {
        const double height = maximise(conditional_at(outer_position)).height;
        return height == -infinity ? unknown : height;
    }

private:
    static parameter_space make_space(const std::shared_ptr<const family>& model, const likelihood_terms& terms,
                                      const std::vector<parameter_binding<known>>& fixed) {
        const data_summary data{terms};
        parameter_settings settings{};
        for (std::size_t i = 0; i < model->facts().specs.size(); ++i) {
            settings[i].as_rate =
                i == model->rate_index() && !model->has(rate) && rate_likelihood::applies(*model, terms);
        }
        for (const auto& [name, value] : fixed) {
            parameter_setting& setting = settings[resolve_parameter(*model, name)];
            if (setting.known_value) {
                throw invalid_input{"\"" + std::string{name} + "\" is given twice, but must be given at most once"};
            }
            setting.known_value = value.value();
            setting.as_rate = !model->has(parameter{name});
        }
        for (std::size_t i = 0; i < model->facts().specs.size(); ++i) {
            const bool pinned = model->facts().specs[i].range == parameter_range::non_negative_threshold &&
                                data.first_failure + model->facts().clock_offset == 0;
            settings[i].known_value = pinned ? settings[i].known_value.value_or(0) : settings[i].known_value;
        }
        return {model, settings, data};
    }

    [[nodiscard]] bool has_rate_shortcut() const {
        return rate_likelihood::applies(space_.model(), data_.terms()) && space_.inner() &&
               space_.inner()->index == space_.model().rate_index();
    }

    void search(const likelihood& data) {
        rates_.reset();
        data_ = data;
        if (has_rate_shortcut()) {
            rates_.emplace(space_.model(), data_.terms());
        }
        if (verdict_.existence.is_yes() && is_log_concave(space_, data_.terms())) {
            if (const std::optional<joint_peak> found = fit_location_scale(space_, data_.terms())) {
                top_ = *found;
                return;
            }
        }
        if (space_.outer()) {
            top_.outer =
                maximise([this](double position) { return profile(position); }, *space_.outer(), space_.outer_hints());
        }
        if (!space_.outer() || top_.outer.found()) {
            top_.inner = maximise(conditional_at(top_.outer.position));
            top_.outer.height = top_.inner.height;
            top_.outer.open_end = top_.inner.open_end;
        }
    }

    /// The maximum for a threshold is usually at an end of its range, which is an infinite position.
    [[nodiscard]] peak maximise(curve f, const coordinate& which, const search_hints& hints) const {
        // Under a constant hazard, a later threshold only takes exposure away.
        if (which.is_threshold && rates_ && space_.model().facts().constant_hazard) {
            return {infinity, f(infinity)};
        }
        peak top = find_peak(f, hints.start, hints.step);
        if (top.found()) {
            top = highest_mode(f, top);
        }
        if (which.is_threshold) {
            return highest_with_ends(f, which, top);
        }
        if (top.open_end != 0 && (verdict_.falls(which, top.open_end) || !plainly_has_no_top(top, hints.start))) {
            return {top.position, unknown};
        }
        // A declared limit competes with a top inside, and wins a tie: such a top is rounding on the way to it.
        for (const double end : {-1.0, 1.0}) {
            const double position = hints.start + end * limit_distance * hints.unit;
            const double height = verdict_.has_limit(which, end) && top.found() ? f(position) : unknown;
            top = height > top.height - clear_drop(top.height) ? peak{position, height, hints.step, end} : top;
        }
        return top;
    }

    [[nodiscard]] peak highest_mode(curve f, const peak& first) const {
        constexpr double contending = 2;  // a mode that is only bracketed may yet rise by less than this
        const double depth = valley_depth(data_.terms(), space_.data());
        peak top = first;
        for (const peak& candidate : depth > 0 ? find_modes(f, first, depth) : std::vector{first}) {
            if (candidate.height > top.height - contending) {
                const peak polished = polish(f, candidate);
                top = polished.height > top.height || candidate.position == top.position ? polished : top;
            }
        }
        return top;
    }

    /// An end wins a tie, since a search only comes within rounding of it.
    static peak highest_with_ends(curve f, const coordinate& which, peak top) {
        double best_seen = is_finite(top.height) ? top.height : f(top.position);
        for (const double end : {-infinity, infinity}) {
            const double height = is_finite(which.line.value(end).value) ? f(end) : unknown;
            if (height >= best_seen - likelihood_noise(best_seen)) {
                top = {end, best_seen = height, 1};
            }
        }
        return top;
    }

    [[noreturn]] void refuse(const std::string& why) const {
        if (space_.data().failures == 0) {
            throw does_not_exist{
                "no unit failed, so the likelihood keeps rising as lives get longer and has no "
                "maximum; a posterior with a proper prior still gives bounds"};
        }
        throw does_not_exist{
            "the likelihood has no finite maximum" + why +
            ". That happens when one time agrees with every observation, or when the data cannot tell the "
            "parameters apart; fix one, or use a prior"};
    }

    void require_maximum() const {
        const peak& top = top_.outer;
        if (top.found()) {
            return;
        }
        if (top.height == -infinity) {
            throw does_not_exist{"the likelihood is 0 for all values of the parameters that were tried"};
        }
        if (verdict_.existence.is_yes() || (is_nan(top.height) && space_.data().failures > 0)) {
            throw not_converged{"the maximum of the likelihood could not be resolved in double precision"};
        }
        refuse(verdict_.is_declared
                   ? ": it is highest in the limit at an end of the parameters' range, where the law is of another kind"
                   : ", by numerical evidence: it keeps rising, or stays level, for as far as it can be followed");
    }

    likelihood data_;
    parameter_space space_;
    maximum_verdict verdict_;
    std::optional<rate_likelihood> rates_;
    joint_peak top_;
};

}  // namespace lifetest::detail
