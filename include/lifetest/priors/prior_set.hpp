#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/parameter.hpp>
#include <lifetest/priors/detail/prior_entry.hpp>
#include <lifetest/priors/joint_priors.hpp>
#include <lifetest/priors/parameter_priors.hpp>

namespace lifetest {

class jeffreys_prior;

/// The priors of one analysis, for programs that collect them at run time. A parameter left out gets the default.
class prior_set {
public:
    template <parameter_prior P>
    prior_set& add(const parameter_binding<P>& binding) {
        inside_.entries.push_back(detail::entry_of(binding.name, binding.value));
        return *this;
    }

    template <detail::on_demand = 0>
    prior_set& add(const parameter_binding<known>& binding) {
        inside_.entries.push_back({std::string{binding.name}, detail::concat({"known to be ", binding.value.value()})});
        inside_.entries.back().known_value = binding.value.value();
        return *this;
    }

    template <detail::on_demand = 0>
    prior_set& add(const conjugate_prior& prior) {
        return add_joint(detail::entry_of(prior));
    }
    template <detail::on_demand = 0>
    prior_set& add(const joint_prior& prior) {
        return add_joint(detail::joint_entry::of(prior));
    }
    /// It needs <lifetest/models/jeffreys_prior.hpp>.
    template <std::same_as<jeffreys_prior> P>
    prior_set& add(const P& prior) {
        return add_joint(prior.entry());
    }

private:
    friend detail::access;

    struct contents {
        std::vector<detail::prior_entry> entries;
        std::optional<detail::joint_entry> joint;
    };
    template <detail::on_demand = 0>
    prior_set& add_joint(detail::joint_entry entry) {
        if (inside_.joint) {
            detail::fail<invalid_input>({"two joint priors are given, but there must be at most one"});
        }
        inside_.joint = std::move(entry);
        return *this;
    }

    contents inside_;
};

/// `tag = prior`, `tag = known{value}`, a `conjugate_prior`, a `joint_prior` or a `jeffreys_prior`.
template <class P>
concept prior_argument = requires(prior_set& priors, const P& part) {
    priors.add(part);
};

}  // namespace lifetest
