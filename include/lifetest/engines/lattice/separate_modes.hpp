#pragma once

#include <concepts>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/models/detail/life_model.hpp>

namespace lifetest::detail {

/// Whether each failure mode is a problem of its own, in the likelihood and in the prior.
inline bool has_separate_modes(const life_model& model) { return model.has_named_modes() && model.priors.is_product(); }

/// One failure mode's law, data and priors, under the names that its law has alone.
struct separate_mode {
    std::string label;
    any_distribution law;
    estimation_data data;
    prior_set priors{};

    separate_mode(const life_model& model, std::size_t mode)
        : label{model.law->facts().parts[mode].label},
          law{internal{}, model.law->facts().parts[mode].law,
              parameter_view{model.prototype}.subspan(model.blocks[mode].offset)},
          data{model.blocks[mode].data} {
        const std::vector<parameter_spec>& specs = model.blocks[mode].law.facts().specs;
        for (std::size_t i = 0; i < specs.size(); ++i) {
            prior_entry entry = model.priors.entry(model.blocks[mode].offset + i);
            entry.name = specs[i].tag.name();
            priors.add(internal{}, std::move(entry));
        }
    }

    /// Names the mode in the reason why something does not exist.
    template <std::invocable Compute>
    auto solve(const Compute& compute) const {
        try {
            return compute();
        } catch (const advised<does_not_exist>& error) {
            std::vector<remedy> remedies = error.remedies;
            for (remedy& each : remedies) {
                for (std::string& name : each.parameters) {
                    name += ':' + label;
                }
            }
            refuse_with("in mode " + label + ", " + error.reason, std::move(remedies));
        } catch (const does_not_exist& error) {
            throw does_not_exist{"in mode " + label + ", " + error.what()};
        }
    }
};

}  // namespace lifetest::detail
