#pragma once

#include <cstddef>

#include <lifetest/model/matched_priors.hpp>

namespace lifetest::detail {

/// The priors of a model with an inner and an outer unknown.
class resolved_prior : public matched_priors {
public:
    /// `reducible` says that the data let the conjugate rate be integrated in closed form.
    resolved_prior(const family& model, const prior_set& priors, bool reducible)
        : matched_priors{model, model.facts().specs, priors}, model_{&model} {
        for (std::size_t i = 0; i < model.facts().specs.size(); ++i) {
            settings_[i] = {entry(i).known_value, entry(i).support, !model.has(parameter{entry(i).name})};
        }
        const std::size_t slot = model.rate_index();
        if (reducible && entry(slot).as_gamma) {
            const conditional_gamma& gamma = *entry(slot).as_gamma;
            const bool on_scale = !model.has(rate) && !settings_[slot].as_rate;
            // 1 / scale is 1 / rate, up to the power that links them.
            is_conjugate_ = !on_scale || (gamma.shape == 0 && gamma.exposure == 0);
            from_scale_ = on_scale && is_conjugate_;
            settings_[slot].as_rate = settings_[slot].as_rate || from_scale_;
        }
    }

    [[nodiscard]] const parameter_settings& settings() const { return settings_; }

    /// Whether the rate has a gamma prior given the outer parameter, and the data let it be integrated in closed form.
    [[nodiscard]] bool is_conjugate() const { return is_conjugate_; }
    [[nodiscard]] bool is_stated_on_scale() const { return from_scale_; }
    [[nodiscard]] double gamma_shape() const { return rate_prior().shape; }
    [[nodiscard]] double gamma_rate(const point& at) const {
        return rate_prior().total_exposure(at[coupled()[1]].value);
    }

    /// The log density of the outer position. The coupling goes with the inner.
    [[nodiscard]] double outer_part(const coordinate& outer, const point& base, double position) const {
        return outer.line.log_slope(position) + entry(outer.index).log_density(base[outer.index]);
    }

    /// Unknown where the inner parameter is out of range.
    [[nodiscard]] double inner_part(const coordinate& inner, const point& base, double position) const {
        const number value = inner.value(position);
        const auto stated = [&](std::size_t index) { return index == inner.index ? value : base[index]; };
        return is_nan(value.value) ? unknown
                                   : inner.line.log_slope(position) + entry(inner.index).log_density(value) +
                                         log_coupling(stated(coupled()[0]), stated(coupled()[1]));
    }

private:
    [[nodiscard]] const conditional_gamma& rate_prior() const { return *entry(model_->rate_index()).as_gamma; }

    const family* model_;
    parameter_settings settings_{};
    bool is_conjugate_ = false;
    bool from_scale_ = false;
};

}  // namespace lifetest::detail
