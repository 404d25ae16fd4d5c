#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/engines/nested/likelihood_surface.hpp>
#include <lifetest/likelihood/condense.hpp>
#include <lifetest/likelihood/location_scale_fit.hpp>
#include <lifetest/likelihood/power_hazard_fit.hpp>

namespace lifetest::detail {

/// Finds the maximum of a likelihood, or says why it has none.
class maximum_likelihood {
public:
    maximum_likelihood(const std::shared_ptr<const family>& model, const likelihood& data,
                       const std::vector<parameter_binding<known>>& fixed)
        : data_{data}, space_{make_space(model, data.terms(), fixed)}, verdict_{maximum_exists(space_, data.terms())} {
        if (verdict_.existence.is_no()) {
            refuse(": it keeps rising, or stays level, " + verdict_.existence.reason);
        }
        // A few passes over a sample cost less than sorting it, unless it has intervals.
        newton_top_ = data.terms().intervals.empty() ? by_newton(data) : std::nullopt;
        top_ = newton_top_ ? *newton_top_ : surface().top();
        require_maximum();
    }

    maximum_likelihood(const maximum_likelihood&) = delete;
    maximum_likelihood& operator=(const maximum_likelihood&) = delete;

    [[nodiscard]] const parameter_space& space() const { return space_; }
    [[nodiscard]] point best() const { return space_.complete(space_.base(top_.outer.position), top_.inner.position); }
    [[nodiscard]] double log_likelihood() const { return data_.terms().log_constant + top_.outer.height; }

    /// For intervals and standard errors, which take thousands of evaluations, and so condensed data.
    [[nodiscard]] const likelihood_surface& surface() const {
        return *surface_.get([this] {
            const auto make = [this](const likelihood& data) {
                return std::make_unique<const likelihood_surface>(space_, verdict_, data,
                                                                  newton_top_ ? newton_top_ : by_newton(data));
            };
            condensed_data shorter{data_, space_};
            auto found = make(shorter.data());
            if (found->top().outer.found() && shorter.narrow_to_match(found->best())) {
                found = make(shorter.data());
            }
            return found;
        });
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
            require_given_once(name, setting.known_value.has_value());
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

    /// Evenly spaced rows of a large sample, whose top is so near that it halves the passes over the whole. Empty
    /// unless they hold enough failures for that.
    static std::optional<likelihood> thinned(const likelihood_terms& terms) {
        constexpr std::size_t stride = 31;  // a prime, which a file's own period is unlikely to share
        constexpr std::size_t least_failures = 2000;
        if (terms.densities.size() < stride * least_failures || !terms.intervals.empty()) {
            return std::nullopt;
        }
        likelihood_terms fewer;
        for (const auto part : {&likelihood_terms::densities, &likelihood_terms::survivals, &likelihood_terms::cdfs}) {
            // A short list may have a few rows that stand for most of the units.
            const std::size_t step = (terms.*part).size() < stride * least_failures ? 1 : stride;
            for (std::size_t i = 0; i < (terms.*part).size(); i += step) {
                (fewer.*part).push_back({(terms.*part)[i].time, (terms.*part)[i].weight * static_cast<double>(step)});
            }
        }
        const data_summary summary{fewer};
        return summary.last_alive > summary.first_failure ? std::optional<likelihood>{std::move(fewer)} : std::nullopt;
    }

    [[nodiscard]] std::optional<joint_peak> by_newton(const likelihood& data) const {
        if (!verdict_.existence.is_yes() || !is_log_concave(space_, data.terms()) || !space_.outer()) {
            return std::nullopt;
        }
        const std::optional<likelihood> fewer = thinned(data.terms());
        const std::optional<joint_peak> start = fewer ? by_newton(*fewer) : std::nullopt;
        if (space_.model().has_power_hazard() && has_rate_shortcut(space_, data.terms())) {
            return fit_power_hazard(space_, data.terms(), start);
        }
        return fit_location_scale(space_, data.terms(), start);
    }

    [[noreturn]] void refuse(const std::string& why) const {
        if (space_.data().failures == 0) {
            refuse_without_failures(space_.dimension());
        }
        refuse_with("the likelihood has no finite maximum" + why +
                        ". That happens when one time agrees with every observation, or when the data cannot tell the "
                        "parameters apart",
                    remedies_for_maximum(space_.dimension()));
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
    std::optional<joint_peak> newton_top_;
    joint_peak top_;
    lazy<std::unique_ptr<const likelihood_surface>> surface_;
};

}  // namespace lifetest::detail
