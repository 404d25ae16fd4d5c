#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/parameter.hpp>
#include <lifetest/priors/detail/prior_entry.hpp>
#include <lifetest/priors/joint_priors.hpp>
#include <lifetest/priors/parameter_priors.hpp>

namespace lifetest {
/// The priors of one analysis, for programs that collect them at run time. A parameter left out gets the default.
class prior_set {
public:
    template <parameter_prior P>
    prior_set& add(const parameter_binding<P>& binding) {
        entries_.push_back(detail::entry_of(binding.name, binding.value));
        return *this;
    }

    prior_set& add(const parameter_binding<known>& binding) {
        entries_.push_back({std::string{binding.name}, "known to be " + detail::show(binding.value.value())});
        entries_.back().known_value = binding.value.value();
        return *this;
    }

    prior_set& add(const conjugate_prior& prior) { return add_joint(detail::entry_of(prior)); }
    prior_set& add(const joint_prior& prior) { return add_joint(detail::entry_of(prior)); }

    void add(detail::internal, detail::prior_entry entry) { entries_.push_back(std::move(entry)); }
    void add(detail::internal, detail::joint_entry entry) { add_joint(std::move(entry)); }

    [[nodiscard]] const std::vector<detail::prior_entry>& entries(detail::internal) const { return entries_; }
    [[nodiscard]] const std::optional<detail::joint_entry>& joint(detail::internal) const { return joint_; }

private:
    prior_set& add_joint(detail::joint_entry entry) {
        if (joint_) {
            throw invalid_input{"two joint priors are given, but there must be at most one"};
        }
        joint_ = std::move(entry);
        return *this;
    }

    std::vector<detail::prior_entry> entries_;
    std::optional<detail::joint_entry> joint_;
};

/// `tag = prior`, `tag = known{value}`, a `conjugate_prior` or a `joint_prior`.
template <class P>
concept prior_argument = requires(prior_set& priors, const P& part) {
    priors.add(part);
};

}  // namespace lifetest
