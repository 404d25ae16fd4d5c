#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/model/family_of.hpp>

namespace lifetest {

namespace detail {

/// It is made of other laws, and holds itself with its type erased.
template <class D>
concept is_composite = requires(const D& life) {
    access::erased(life);
};

}  // namespace detail

/// Any distribution over double, for programs that choose one at run time.
class any_distribution {
public:
    using value_type = double;

    template <class D>
    requires(!std::same_as<D, any_distribution> && detail::double_distribution<D>) any_distribution(const D& life) {
        if constexpr (detail::is_composite<D>) {
            *this = detail::access::erased(life);
        } else {
            inside_.law = detail::make_family(life);
            inside_.at = inside_.law->facts().prototype;
        }
    }

    /// Empty for a distribution that cannot be fitted.
    [[nodiscard]] std::vector<parameter_spec> parameter_list() const { return inside_.law->facts().specs; }

    [[nodiscard]] std::vector<double> parameters() const { return detail::plain_numbers(inside_.at); }

    [[nodiscard]] interval support() const { return member().support(); }
    [[nodiscard]] double log_pdf(double x) const { return member().log_pdf(x); }
    [[nodiscard]] double log_cdf(double x) const { return member().log_cdf(x); }
    [[nodiscard]] double log_survival(double x) const { return member().log_survival(x); }
    [[nodiscard]] double log_hazard(double x) const { return member().log_hazard(x); }
    [[nodiscard]] double log_cumulative_hazard(double x) const { return member().log_cumulative_hazard(x); }
    [[nodiscard]] double inverse_log_cdf(double log_f) const { return member().inverse_log_cdf(log_f); }
    [[nodiscard]] double inverse_log_survival(double log_s) const { return member().inverse_log_survival(log_s); }
    [[nodiscard]] double tail_index() const { return inside_.law->tail_index(inside_.at); }

private:
    friend detail::access;

    struct contents {
        detail::family_pointer law;
        detail::trivial_vector<detail::number> at;
    };

    any_distribution(const detail::family_pointer& law, detail::parameter_view at)
        : inside_{law, detail::trivial_vector<detail::number>::of(at.first(law->facts().specs.size()))} {}

    [[nodiscard]] detail::family_member member() const { return {*inside_.law, inside_.at}; }
    [[nodiscard]] detail::number wide_time(double log_cumulative) const { return member().wide_time(log_cumulative); }

    [[nodiscard]] double declared_log_mean() const { return inside_.law->closed_log_mean(inside_.at); }

    [[nodiscard]] std::optional<double> declared_rate() const {
        const auto& [law, at] = inside_;
        return law->has_rate_alias() ? std::optional{std::exp(law->log_rate(at))} : std::nullopt;
    }

    contents inside_;
};

/// A distribution that `fit` and `posterior` accept: over double, with named parameters.
// What every law needs stands outside the disjunction, so that g++ names a missing member.
template <class D>
concept estimable_distribution = detail::double_distribution<D> &&
    (std::same_as<D, any_distribution> || detail::is_composite<D> ||
     (detail::has_fixed_parameters<D> && detail::lists_each_parameter<D> && detail::can_be_rebuilt<D>));

namespace detail {

/// A user's law of what is predicted, given the parameters.
using life_function = std::function<any_distribution(parameter_view)>;

inline const family_pointer& family_in(const any_distribution& life) { return access::inside(life).law; }
inline const trivial_vector<number>& values_in(const any_distribution& life) { return access::inside(life).at; }
inline family_member member_in(const any_distribution& life) { return {*family_in(life), values_in(life)}; }

inline any_distribution member_of(const family_pointer& law, parameter_view at) {
    return access::make<any_distribution>(law, at);
}

template <estimable_distribution D>
D member_at(const D& prototype, parameter_view at) {
    if constexpr (std::same_as<D, any_distribution>) {
        return member_of(family_in(prototype), at);
    } else if constexpr (is_composite<D>) {
        D result = prototype;
        access::erased(result) = member_at(access::erased(prototype), at);
        return result;
    } else {
        return with_point(prototype, at);
    }
}

/// For an estimate. A user's formulas are checked first, since a slip may leave nothing to check them at.
template <estimable_distribution D>
family_pointer family_for(const D& life) {
    family_pointer law;
    if constexpr (has_fixed_parameters<D>) {
        law = make_family(life);
    } else {
        law = family_in(life);
    }
    if constexpr (has_own_formulas<D>) {
        law->check(unremarkable_values(law->facts().prototype));
    }
    return law;
}

/// A member of a family that has no settings: every parameter is 1. The data may name its parts.
template <estimable_distribution D, class Data>
requires is_composite<D> || has_fixed_parameters<D> D prototype_of(const Data& data) {
    if constexpr (is_composite<D>) {
        return access::prototype<D>(data);
    } else {
        return construct<D>({});
    }
}

}  // namespace detail

}  // namespace lifetest
