#pragma once

#include <array>
#include <cmath>
#include <cstddef>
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
    resolved_prior(const family& model, const prior_set& priors, bool reducible)
        : model_{&model}, conjugate_{priors.conjugate({})}, joint_{priors.joint({})} {
        if (conjugate_) {
            add_conjugate();
        }
        for (const prior_entry& entry : priors.entries({})) {
            add(entry);
        }
        add_defaults();
        const std::size_t slot = model.rate_index();
        if (reducible && entries_[slot] && entries_[slot]->as_gamma) {
            const gamma_prior& gamma = *entries_[slot]->as_gamma;
            const bool on_scale = !model.has(rate) && !settings_[slot].as_rate;
            // 1 / scale is 1 / rate, up to the power that links them.
            is_conjugate_ = !on_scale || (gamma.shape() == 0 && gamma.rate() == 0);
            from_scale_ = on_scale && is_conjugate_;
            settings_[slot].as_rate = settings_[slot].as_rate || from_scale_;
        }
    }

    [[nodiscard]] const parameter_settings& settings() const { return settings_; }
    [[nodiscard]] const std::vector<std::string>& description() const { return description_; }
    [[nodiscard]] const std::optional<prior_entry>& entry(std::size_t index) const { return entries_[index]; }
    /// Whether the parameters are independent beforehand.
    [[nodiscard]] bool is_product() const { return !conjugate_ && !joint_; }

    /// Whether, given the outer parameter, the prior of the rate is rate^(shape - 1) e^(-rate * gamma_rate) dx.
    [[nodiscard]] bool is_conjugate() const { return is_conjugate_; }
    [[nodiscard]] bool is_stated_on_scale() const { return from_scale_; }
    [[nodiscard]] double gamma_shape() const { return conjugate_ ? conjugate_->g() + 1 : rate_prior().shape(); }
    [[nodiscard]] double gamma_rate(const point& at) const {
        if (!conjugate_) {
            return rate_prior().rate();
        }
        return conjugate_->h() + times_log(conjugate_->c(), conjugate_->b() - at[model_->index_of(location)].value);
    }

    /// The log density of the outer position. The part that ties the two parameters goes with the inner.
    [[nodiscard]] double outer_part(const coordinate& outer, const point& base, double position) const {
        return outer.line.log_slope(position) +
               (entries_[outer.index] ? entries_[outer.index]->log_density(base[outer.index]) : 0);
    }

    [[nodiscard]] double inner_part(const parameter_space& space, const point& at, double position) const {
        const coordinate& inner = *space.inner();
        const double log_slope = inner.line.log_slope(position);
        if (joint_) {
            const auto [first, second] = std::minmax(inner.index, space.outer()->index);
            const auto in_range = [](const number& x) { return !is_finite(x.log) || std::abs(x.log) < 700; };
            return in_range(at[first]) && in_range(at[second])
                       ? log_slope + joint_->log_density(at[first].value, at[second].value)
                       : unknown;
        }
        if (conjugate_) {
            return gamma_shape() * position - times_log(gamma_rate(at), std::exp(position));
        }
        return log_slope + entries_[inner.index]->log_density(
                               space.is_rate_alias(inner.index) ? inner.line.value(position) : at[inner.index]);
    }

private:
    [[nodiscard]] const gamma_prior& rate_prior() const { return *entries_[model_->rate_index()]->as_gamma; }

    void add(const prior_entry& entry, const std::string& remark = "") {
        place(entry);
        description_.push_back(entry.name + ": " + entry.description + remark);
    }

    void place(const prior_entry& entry) {
        const std::size_t index = resolve_parameter(*model_, entry.name);
        if (entries_[index]) {
            throw invalid_input{"the " + std::string{model_->facts().specs[index].tag.name()} +
                                " is given two priors, but must have at most one"};
        }
        entries_[index] = entry;
        settings_[index] = {entry.known_value, entry.support, !model_->has(parameter{entry.name})};
    }

    void add_conjugate() {
        if (!model_->facts().conjugate_rate || !model_->has(location) || model_->facts().specs.size() != 2) {
            throw invalid_input{
                "the conjugate prior is given, but needs a distribution with a rate and a location, "
                "such as the left-truncated exponential"};
        }
        place(entry_of(rate.name(), gamma_prior{0, 0}));
        place(entry_of(location.name(), uniform_prior{0, conjugate_->b()}));
        description_.push_back("rate and location: " + conjugate_->description());
    }

    void add_defaults() {
        std::string left;
        std::size_t left_count = 0;
        for (std::size_t i = 0; i < model_->facts().specs.size(); ++i) {
            const parameter_spec& spec = model_->facts().specs[i];
            if (joint_ && entries_[i] && !entries_[i]->known_value) {
                throw invalid_input{"the " + entries_[i]->name +
                                    " has a prior of its own, but must not beside a joint prior"};
            }
            if (!entries_[i] && joint_) {
                left += (left_count++ == 0 ? "" : " and ") + std::string{spec.tag.name()};
            } else if (!entries_[i]) {
                add(spec.range == parameter_range::positive
                        ? entry_of(spec.tag.name(), gamma_prior{0, 0})
                        : entry_of(spec.tag.name(), uniform_prior{-infinity, infinity}),
                    " (the default)");
            }
        }
        if (joint_) {
            if (left_count != 2) {
                reject("the number of unknown parameters", left_count, "be 2 for a joint prior");
            }
            description_.push_back(left + ": a joint density given by the user");
        }
    }

    const family* model_;
    std::optional<conjugate_prior> conjugate_;
    std::optional<joint_prior> joint_;
    std::array<std::optional<prior_entry>, max_parameters> entries_{};
    parameter_settings settings_{};
    std::vector<std::string> description_;
    bool is_conjugate_ = false;
    bool from_scale_ = false;
};

}  // namespace lifetest::detail
