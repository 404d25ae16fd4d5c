#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/model/parameter_space.hpp>
#include <lifetest/priors/prior_set.hpp>

namespace lifetest::detail {

/// The parameters of a law, and then the coefficients, whose names must outlive the result.
inline std::vector<parameter_spec> with_coefficients(const family& model, const std::vector<std::string>& names) {
    std::vector<parameter_spec> specs = model.facts().specs;
    for (const std::string& name : names) {
        specs.push_back({parameter{name}, parameter_range::real});
    }
    return specs;
}

/// A user's priors matched to a model's parameters, with defaults for the rest: flat in the logarithm of a positive
/// parameter, and flat in any other. Those make every answer independent of the unit of time.
class matched_priors {
public:
    /// `specs` are the law's parameters, and after them any coefficients.
    matched_priors(const family& model, const std::vector<parameter_spec>& specs, const prior_set& priors)
        : entries_(specs.size()) {
        const std::optional<joint_entry>& joint = priors.joint({});
        if (joint && !joint->factors.empty()) {
            add_named(model, specs, *joint);
        }
        std::vector<const prior_entry*> shared;
        for (const prior_entry& entry : priors.entries({})) {
            const auto is_kin = [&entry](const parameter_spec& spec) { return is_one_of(spec, entry.name); };
            if (std::any_of(specs.begin(), specs.end(), is_kin)) {
                shared.push_back(&entry);
            } else {
                add(index_of(model, specs, entry.name), specs, entry);
            }
        }
        add_shared(specs, shared);
        if (joint && joint->log_density_of_all) {
            log_density_of_all_ = joint->log_density_of_all;
        } else if (joint && joint->factors.empty()) {
            add_to_unknowns(specs, *joint);
        }
        for (std::size_t i = 0; i < specs.size(); ++i) {
            if (!entries_[i]) {
                add(i, specs, default_for(specs[i]), " (the default)");
            }
        }
    }

    [[nodiscard]] const std::vector<std::string>& description() const { return description_; }
    /// The prior of one parameter, or its factor in a joint prior.
    [[nodiscard]] const prior_entry& entry(std::size_t index) const { return *entries_[index]; }
    /// Whether the parameters are independent beforehand.
    [[nodiscard]] bool is_product() const { return !log_coupling_ && !log_density_of_all_; }
    /// The two parameters that a joint prior ties.
    [[nodiscard]] const std::array<std::size_t, 2>& coupled() const { return coupled_; }
    [[nodiscard]] double log_coupling(const number& first, const number& second) const {
        return log_coupling_ ? log_coupling_(first, second) : 0;
    }
    [[nodiscard]] double log_coupling(parameter_view at) const {
        return log_density_of_all_ ? log_density_of_all_(at) : log_coupling(at[coupled_[0]], at[coupled_[1]]);
    }

private:
    /// As "shape:1" and "shape:2" are each a "shape".
    static bool is_one_of(const parameter_spec& spec, std::string_view kind) {
        const std::string_view name = spec.tag.name();
        return name.starts_with(kind) && name.substr(kind.size()).starts_with(':');
    }

    static std::size_t index_of(const family& model, const std::vector<parameter_spec>& specs, std::string_view name) {
        const auto found =
            std::find_if(specs.begin(), specs.end(), [name](auto spec) { return spec.tag.name() == name; });
        if (found == specs.end() && !(parameter{name} == rate && model.facts().conjugate_rate)) {
            reject_parameter(name, specs);
        }
        return found == specs.end() ? model.rate_index() : static_cast<std::size_t>(found - specs.begin());
    }

    static prior_entry default_for(const parameter_spec& spec) {
        return spec.range == parameter_range::positive ? entry_of(spec.tag.name(), gamma_prior{0, 0})
               : spec.range == parameter_range::share  ? entry_of(spec.tag.name(), uniform_prior{0, 1})
                                                       : entry_of(spec.tag.name(), uniform_prior{-infinity, infinity});
    }

    [[noreturn]] static void refuse_second(std::string_view name) {
        throw invalid_input{"the " + std::string{name} + " is given two priors, but must have at most one"};
    }

    void place(std::size_t index, const std::vector<parameter_spec>& specs, const prior_entry& entry) {
        if (entries_[index]) {
            refuse_second(specs[index].tag.name());
        }
        entries_[index] = entry;
    }

    void add(std::size_t index, const std::vector<parameter_spec>& specs, const prior_entry& entry,
             const std::string& remark = "") {
        place(index, specs, entry);
        description_.push_back(entry.name + ": " + entry.description + remark);
    }

    /// Each goes to the parameters of its kind that have none of their own.
    void add_shared(const std::vector<parameter_spec>& specs, const std::vector<const prior_entry*>& shared) {
        for (const prior_entry* entry : shared) {
            const auto is_namesake = [entry](const prior_entry* other) { return other->name == entry->name; };
            if (std::count_if(shared.begin(), shared.end(), is_namesake) > 1) {
                refuse_second(entry->name);
            }
            for (std::size_t i = 0; i < specs.size(); ++i) {
                if (!entries_[i] && is_one_of(specs[i], entry->name)) {
                    prior_entry own = *entry;
                    own.name = specs[i].tag.name();
                    add(i, specs, own);
                }
            }
        }
    }

    void couple(const std::vector<parameter_spec>& specs, const joint_entry& joint,
                const std::vector<prior_entry>& factors) {
        place(coupled_[0], specs, factors[0]);
        place(coupled_[1], specs, factors[1]);
        log_coupling_ = joint.log_coupling;
        description_.push_back(factors[0].name + " and " + factors[1].name + ": " + joint.description);
    }

    void add_named(const family& model, const std::vector<parameter_spec>& specs, const joint_entry& joint) {
        const auto fits = [&model](const prior_entry& factor) {
            const parameter tag{factor.name};
            return tag == rate ? model.facts().conjugate_rate : model.has(tag);
        };
        if (specs.size() != 2 || !std::all_of(joint.factors.begin(), joint.factors.end(), fits)) {
            throw invalid_input{joint.requirement};
        }
        coupled_ = {index_of(model, specs, joint.factors[0].name), index_of(model, specs, joint.factors[1].name)};
        couple(specs, joint, joint.factors);
    }

    /// The factors are 1, and declare nothing.
    void add_to_unknowns(const std::vector<parameter_spec>& specs, const joint_entry& joint) {
        std::vector<prior_entry> factors;
        for (std::size_t i = 0; i < specs.size(); ++i) {
            if (!entries_[i]) {
                coupled_[factors.empty() ? 0 : 1] = i;
                factors.push_back({.name = std::string{specs[i].tag.name()},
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
        couple(specs, joint, factors);
    }

    std::vector<std::optional<prior_entry>> entries_;
    std::function<double(const number&, const number&)> log_coupling_;
    std::function<double(parameter_view)> log_density_of_all_;
    std::array<std::size_t, 2> coupled_{};
    std::vector<std::string> description_;
};

}  // namespace lifetest::detail
