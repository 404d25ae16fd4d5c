#pragma once

#include <cmath>
#include <concepts>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/core/parameter.hpp>
#include <lifetest/distributions/detail/structure.hpp>
#include <lifetest/priors/joint_priors.hpp>
#include <lifetest/priors/parameter_priors.hpp>

namespace lifetest {
namespace detail {

/// The prior of one named parameter, with its type erased.
struct prior_entry {
    std::string name;
    std::string description;
    interval support{-infinity, infinity};
    std::function<double(const number&)> log_density{};
    std::optional<gamma_prior> as_gamma{};
    std::optional<double> known_value{};
};

/// Beyond the range of a double, a user's density is continued as the power of x that it follows near the limit.
template <parameter_prior P>
double log_prior_density(const P& prior, const number& x) {
    constexpr double limit = 340;
    if constexpr (requires { prior.log_density({1.0, 0.0}); }) {
        return prior.log_density(x);
    } else {
        if (!(std::abs(x.log) > limit && is_finite(x.log))) {
            return prior.log_density(x.value);
        }
        const double last = prior.log_density(std::exp(std::copysign(limit, x.log)));
        const double before = prior.log_density(std::exp(std::copysign(limit / 2, x.log)));
        return is_finite(last) ? last + (last - before) * (std::abs(x.log) - limit) / (limit / 2) : last;
    }
}

template <parameter_prior P>
prior_entry entry_of(std::string_view name, const P& prior) {
    prior_entry entry{std::string{name}, "a density given by the user", prior.support(),
                      [prior](const number& x) { return log_prior_density(prior, x); }};
    if constexpr (requires { prior.description(); }) {
        entry.description = prior.description();
    }
    if constexpr (std::same_as<P, gamma_prior>) {
        entry.as_gamma = prior;
    }
    return entry;
}

}  // namespace detail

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

    prior_set& add(const conjugate_prior& prior) {
        require_no_joint();
        conjugate_ = prior;
        return *this;
    }

    prior_set& add(const joint_prior& prior) {
        require_no_joint();
        joint_ = prior;
        return *this;
    }

    [[nodiscard]] const std::vector<detail::prior_entry>& entries(detail::internal) const { return entries_; }
    [[nodiscard]] const std::optional<conjugate_prior>& conjugate(detail::internal) const { return conjugate_; }
    [[nodiscard]] const std::optional<joint_prior>& joint(detail::internal) const { return joint_; }

private:
    void require_no_joint() const {
        if (conjugate_ || joint_) {
            throw invalid_input{"two joint priors are given, but there must be at most one"};
        }
    }

    std::vector<detail::prior_entry> entries_;
    std::optional<conjugate_prior> conjugate_;
    std::optional<joint_prior> joint_;
};

/// `tag = prior`, `tag = known{value}`, a `conjugate_prior` or a `joint_prior`.
template <class P>
concept prior_argument = requires(prior_set& priors, const P& part) {
    priors.add(part);
};

}  // namespace lifetest
