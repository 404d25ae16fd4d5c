#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/estimation/detail/condense.hpp>
#include <lifetest/estimation/detail/power_hazard_fit.hpp>
#include <lifetest/priors/parameter_priors.hpp>

namespace lifetest::detail {

/// A pooled likelihood can have several modes, with valleys no deeper than about the number of failures.
inline double survey_depth(const likelihood_terms& terms, const data_summary& data) {
    return terms.mixtures.empty() ? 0 : full_depth + 2 * data.failures;
}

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
        : data_{data}, space_{make_space(model, data.terms(), fixed)} {
        const likelihood_terms& terms = data.terms();
        if (space_.dimension() > 0 && space_.data().failures == 0) {
            throw does_not_exist{
                "no unit failed, so the likelihood keeps rising as lives get longer and has no "
                "maximum; a posterior with a proper prior still gives bounds"};
        }
        if (has_rate_shortcut() && model->facts().power_hazard && space_.outer() && terms.mixtures.empty() &&
            !space_.data().truncated) {
            rates_.emplace(*model, terms);
            top_ = fit_power_hazard(*rates_, terms);
        } else {
            search(condensed(data, space_));
            if (top_.outer.found() && !is_faithful(data_, data, space_, best())) {
                search(data);
            }
        }
        require_maximum();
    }

    likelihood_surface(const likelihood_surface&) = delete;
    likelihood_surface& operator=(const likelihood_surface&) = delete;

    [[nodiscard]] const parameter_space& space() const { return space_; }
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

    [[nodiscard]] peak maximise(const conditional_likelihood& given_outer) const {
        if (!space_.inner()) {
            return {0, given_outer(0)};
        }
        if (!given_outer.kernel) {
            return maximise(given_outer, *space_.inner(), space_.inner_hints(given_outer.base));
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
        if (space_.outer()) {
            top_.outer =
                maximise([this](double position) { return profile(position); }, *space_.outer(), space_.outer_hints());
        }
        if (!space_.outer() || top_.outer.found()) {
            top_.inner = maximise(conditional_at(top_.outer.position));
            top_.outer.height = top_.inner.height;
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
            const double depth = survey_depth(data_.terms(), space_.data());
            for (const peak& candidate : depth > 0 ? survey(f, top, depth) : std::vector{top}) {
                if (candidate.height > top.height - 2) {
                    const peak polished = polish(f, candidate);
                    top = polished.height > top.height || candidate.position == top.position ? polished : top;
                }
            }
        }
        if (which.is_threshold) {
            double best_seen = top.found() ? top.height : f(top.position);
            for (const double end : {-infinity, infinity}) {
                const double height = is_finite(which.line.value(end).value) ? f(end) : unknown;
                if (height >= best_seen - 1e-3 * clear_drop(best_seen)) {
                    top = {end, best_seen = height, 1};
                }
            }
        }
        return top;
    }

    void require_maximum() const {
        if (top_.outer.found()) {
            return;
        }
        if (top_.outer.height == -infinity) {
            throw does_not_exist{"the likelihood is 0 for all values of the parameters that were tried"};
        }
        if (is_nan(top_.outer.height)) {
            throw not_converged{"the maximum of the likelihood could not be resolved in double precision"};
        }
        throw does_not_exist{
            "the likelihood has no finite maximum: it keeps rising, or stays level, towards an end of "
            "the parameters' range. That happens when all failures are equal with no unit beyond "
            "them, or when the data cannot tell the parameters apart; fix one, or use a prior"};
    }

    likelihood data_;
    parameter_space space_;
    std::optional<rate_likelihood> rates_;
    joint_peak top_;
};

}  // namespace lifetest::detail
