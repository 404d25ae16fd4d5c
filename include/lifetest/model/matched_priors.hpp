#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/model_request.hpp>
#include <lifetest/model/unknown_parameter.hpp>
#include <lifetest/model/verdict.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// Whether a declared prior has a finite integral over a range.
[[gnu::cold]] inline verdict::outcome prior_is_proper(const prior_entry& prior, const interval& range) {
    if (!prior.tails) {
        return verdict::outcome::undecided;
    }
    const auto falls = [](const growth& order, double length) { return (order + growth{.log_x = length}).trend() < 0; };
    const bool is_proper = (range.lower != 0 || falls(prior.tails->at_zero, -1)) &&
                           (range.upper < infinity || falls(prior.tails->at_infinity, 1)) &&
                           (range.lower > -infinity || falls(prior.tails->at_minus_infinity, 1));
    return is_proper ? verdict::outcome::exists : verdict::outcome::does_not_exist;
}

inline bool is_flat_in_logarithm(const prior_entry& prior) {
    return prior.as_gamma && prior.as_gamma->shape == 0 && prior.as_gamma->exposure == 0;
}

/// A user's priors matched to a model's parameters, with defaults for the rest: flat in the logarithm of a positive
/// parameter, and flat in any other. Those make every answer independent of the unit of time.
template <on_demand = 0>
class matched_priors {
public:
    /// `specs` are the law's parameters, and after them any coefficients.
    [[gnu::cold]] matched_priors(const family& law, std::span<const parameter_spec> specs, const prior_set& priors)
        : entries_(specs.size()) {
        const auto& [given, joint] = access::inside(priors);
        if (joint && !joint->factors.empty()) {
            add_named(law, specs, *joint);
        }
        const auto name_of = [&all = given](std::size_t k) -> std::string_view { return all[k].name; };
        match_names(law, specs, given.size(), name_of, [&, &all = given](std::size_t index, std::size_t k) {
            place(index, all[k]);
            entries_[index].name = is_alias(law, all[k].name) ? rate.name() : specs[index].tag.name();
            describe(index, "");
        });
        if (joint && joint->fill) {
            joint->fill({law, specs, entries_, log_density_of_all_, description_});
        } else if (joint) {
            log_density_of_all_ = joint->log_density_of_all;
        }
        for (std::size_t i = 0; i < specs.size(); ++i) {
            if (entries_[i].name.empty()) {
                entries_[i] = default_for(specs[i]);
                describe(i, " (the default)");
            }
        }
    }

    [[nodiscard]] const std::vector<std::string>& description() const { return description_; }

    /// The prior of one parameter, or its factor in a joint prior. It has the name of the rate if it is stated for
    /// that.
    [[nodiscard]] const prior_entry& entry(std::size_t index) const { return entries_[index]; }

    [[nodiscard]] trivial_vector<parameter_setting> settings(const family& law) const {
        trivial_vector<parameter_setting> all(entries_.size());
        std::transform(entries_.begin(), entries_.end(), all.begin(), [&law](const prior_entry& each) {
            return parameter_setting{each.known_value, each.support, is_alias(law, each.name)};
        });
        return all;
    }

    /// Whether the parameters are independent beforehand.
    [[nodiscard]] bool is_product() const { return !log_coupling_ && !log_density_of_all_; }

    [[nodiscard]] bool is_proper(const unknown_parameter& which) const {
        return is_product() && prior_is_proper(entry(which.index), which.line.range()) == verdict::outcome::exists;
    }

    /// Whether two parameters have one known value, or one declared prior.
    template <on_demand = 0>
    [[nodiscard]] bool shares_prior(std::size_t first, std::size_t second) const {
        const prior_entry& one = entry(first);
        const prior_entry& other = entry(second);
        return one.known_value == other.known_value &&
               (one.known_value || (one.tails && one.description == other.description));
    }

    /// The two parameters that a conjugate prior ties.
    [[nodiscard]] const std::array<std::size_t, 2>& coupled() const { return coupled_; }

    /// The log density of one position, which has this value. The joint one is their sum and the coupling.
    [[nodiscard]] double log_density(const unknown_parameter& which, double position, const number& value) const {
        return is_nan(value.value) ? unknown : which.line.log_slope(position) + entry(which.index).log_density(value);
    }

    [[nodiscard]] double log_coupling(parameter_view stated) const {
        if (log_density_of_all_) {
            return log_density_of_all_(stated);
        }
        return log_coupling_ ? log_coupling_(stated[coupled_[0]], stated[coupled_[1]]) : 0;
    }

private:
    static prior_entry default_for(const parameter_spec& spec) {
        if (spec.range == parameter_range::positive) {
            return entry_of(spec.tag.name(), gamma_prior{0, 0});
        }
        return entry_of(spec.tag.name(), spec.range == parameter_range::share ? uniform_prior{0, 1}
                                                                              : uniform_prior{-infinity, infinity});
    }

    [[gnu::cold]] void place(std::size_t index, const prior_entry& entry) {
        require_given_once(entry.name, !entries_[index].name.empty());
        entries_[index] = entry;
    }

    void describe(std::size_t index, const char* remark) {
        description_.push_back(concat({entries_[index].name, ": ", entries_[index].description, remark}));
    }

    [[gnu::cold]] void add_named(const family& law, std::span<const parameter_spec> specs, const joint_entry& joint) {
        for (std::size_t k = 0; k < coupled_.size(); ++k) {
            const std::string_view name = joint.factors[k].name;
            if (specs.size() != 2 || !(name == rate.name() ? law.facts().conjugate_rate : index_in(specs, name) < 2)) {
                fail<invalid_input>({joint.requirement});
            }
            coupled_[k] = resolve_parameter(law, specs, name);
            place(coupled_[k], joint.factors[k]);
        }
        log_coupling_ = joint.log_coupling;
        description_.push_back(
            concat({entries_[coupled_[0]].name, " and ", entries_[coupled_[1]].name, ": ", joint.description}));
    }

    std::vector<prior_entry> entries_;  ///< one with no name is yet to be filled
    shared_function<double(const number&, const number&)> log_coupling_;
    log_density_of_values log_density_of_all_;
    std::array<std::size_t, 2> coupled_{};
    std::vector<std::string> description_;
};

}  // namespace lifetest::detail
