#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/estimation/detail/parameter_space.hpp>
#include <lifetest/priors/prior_set.hpp>

namespace lifetest::detail {

/// A user's priors matched to a model's parameters, with defaults for the rest: flat in the logarithm of a positive
/// parameter, and flat in a location. Those make every answer independent of the unit of time.
class resolved_prior {
public:
    /// `reducible` says that the data let the conjugate rate be integrated in closed form.
    resolved_prior(const family& model, const prior_set& priors, bool reducible) : model_{&model} {
        const std::optional<joint_entry>& joint = priors.joint({});
        if (joint && !joint->factors.empty()) {
            add_named(*joint);
        }
        for (const prior_entry& entry : priors.entries({})) {
            add(entry);
        }
        if (joint && joint->factors.empty()) {
            add_to_unknowns(*joint);
        }
        add_defaults();
        const std::size_t slot = model.rate_index();
        if (reducible && entries_[slot]->as_gamma) {
            const conditional_gamma& gamma = *entries_[slot]->as_gamma;
            const bool on_scale = !model.has(rate) && !settings_[slot].as_rate;
            // 1 / scale is 1 / rate, up to the power that links them.
            is_conjugate_ = !on_scale || (gamma.shape == 0 && gamma.exposure == 0);
            from_scale_ = on_scale && is_conjugate_;
            settings_[slot].as_rate = settings_[slot].as_rate || from_scale_;
        }
    }

    [[nodiscard]] const parameter_settings& settings() const { return settings_; }
    [[nodiscard]] const std::vector<std::string>& description() const { return description_; }
    /// The prior of one parameter, or its factor in a joint prior.
    [[nodiscard]] const prior_entry& entry(std::size_t index) const { return *entries_[index]; }
    /// Whether the parameters are independent beforehand.
    [[nodiscard]] bool is_product() const { return !log_coupling_; }

    /// Whether the rate has a gamma prior given the outer parameter, and the data let it be integrated in closed form.
    [[nodiscard]] bool is_conjugate() const { return is_conjugate_; }
    [[nodiscard]] bool is_stated_on_scale() const { return from_scale_; }
    [[nodiscard]] double gamma_shape() const { return rate_prior().shape; }
    [[nodiscard]] double gamma_rate(const point& at) const {
        return rate_prior().total_exposure(at[coupled_[1]].value);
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
                                         (log_coupling_ ? log_coupling_(stated(coupled_[0]), stated(coupled_[1])) : 0);
    }

private:
    [[nodiscard]] const conditional_gamma& rate_prior() const { return *entry(model_->rate_index()).as_gamma; }

    void add(const prior_entry& entry, const std::string& remark = "") {
        place(entry);
        description_.push_back(entry.name + ": " + entry.description + remark);
    }

    std::size_t place(const prior_entry& entry) {
        const std::size_t index = resolve_parameter(*model_, entry.name);
        if (entries_[index]) {
            throw invalid_input{"the " + std::string{model_->facts().specs[index].tag.name()} +
                                " is given two priors, but must have at most one"};
        }
        entries_[index] = entry;
        settings_[index] = {entry.known_value, entry.support, !model_->has(parameter{entry.name})};
        return index;
    }

    void couple(const joint_entry& joint, const std::vector<prior_entry>& factors) {
        coupled_ = {place(factors[0]), place(factors[1])};
        log_coupling_ = joint.log_coupling;
        description_.push_back(factors[0].name + " and " + factors[1].name + ": " + joint.description);
    }

    void add_named(const joint_entry& joint) {
        const auto fits = [this](const prior_entry& factor) {
            const parameter tag{factor.name};
            return tag == rate ? model_->facts().conjugate_rate : model_->has(tag);
        };
        if (model_->facts().specs.size() != 2 || !std::all_of(joint.factors.begin(), joint.factors.end(), fits)) {
            throw invalid_input{joint.requirement};
        }
        couple(joint, joint.factors);
    }

    /// The factors are 1, and declare nothing.
    void add_to_unknowns(const joint_entry& joint) {
        std::vector<prior_entry> factors;
        for (std::size_t i = 0; i < model_->facts().specs.size(); ++i) {
            if (!entries_[i]) {
                factors.push_back({.name = std::string{model_->facts().specs[i].tag.name()},
                                   .description = "",
                                   .log_density = [](const number& /*x*/) { return 0.0; }});
            } else if (!entries_[i]->known_value) {
                throw invalid_input{"the " + entries_[i]->name +
                                    " has a prior of its own, but must not beside a joint prior"};
            }
        }
        if (factors.size() != 2) {
            reject("the number of unknown parameters", factors.size(), "be 2 for a joint prior");
        }
        couple(joint, factors);
    }

    void add_defaults() {
        for (std::size_t i = 0; i < model_->facts().specs.size(); ++i) {
            const parameter_spec& spec = model_->facts().specs[i];
            if (!entries_[i]) {
                add(spec.range == parameter_range::positive
                        ? entry_of(spec.tag.name(), gamma_prior{0, 0})
                        : entry_of(spec.tag.name(), uniform_prior{-infinity, infinity}),
                    " (the default)");
            }
        }
    }

    const family* model_;
    std::array<std::optional<prior_entry>, max_parameters> entries_{};
    std::function<double(const number&, const number&)> log_coupling_;
    std::array<std::size_t, 2> coupled_{};
    parameter_settings settings_{};
    std::vector<std::string> description_;
    bool is_conjugate_ = false;
    bool from_scale_ = false;
};

}  // namespace lifetest::detail
