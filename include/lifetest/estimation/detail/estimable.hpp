#pragma once

#include <concepts>
#include <span>
#include <type_traits>
#include <utility>

#include <lifetest/estimation/any_distribution.hpp>
#include <lifetest/estimation/detail/held_model.hpp>
#include <lifetest/model/parameter_values.hpp>
#include <lifetest/models/detail/moved_family.hpp>

// What the types of a law or a model, a scheme and the priors show, so that a program compiles only what they need.

namespace lifetest::detail {

template <class D>
concept estimable = estimable_distribution<D> || likelihood_model<D>;

template <estimable D>
struct holder {
    using type = D;
};
template <likelihood_model M>
struct holder<M> {
    using type = held_model<M>;
};

/// What a result keeps of its law or its model.
template <estimable D>
using held = typename holder<D>::type;

template <class D>
concept small_law = has_fixed_parameters<D> && parameter_count<D>
<= 2;

/// A built-in law, with no age or group size to add to it.
template <class D>
concept plain_law = small_law<D> && has_structure<D> && !requires(const D& life) {
    life.parent();
};

constexpr bool has_threshold(const auto& specs) {
    for (const parameter_spec& each : specs) {
        if (each.range == parameter_range::threshold || each.range == parameter_range::non_negative_threshold) {
            return true;
        }
    }
    return false;
}

template <class D>
concept extended_law = requires(const D& life) {
    access::extension(life);
};

/// Its type shows that a parameter stretches it. Other laws may do so too, which is then found at run time.
template <class D>
concept stretchable_law = (extended_law<D> || (plain_law<D> && requires(const D& life) { access::log_mean(life); })) &&
                          !has_threshold(D::parameter_list());

/// The law at values that may have been taken to another condition. If that has moved the time, only an
/// `any_distribution` can hold the result.
template <estimable_distribution D>
requires(!stretchable_law<D>) D member_at(const D& prototype, const parameter_values& at) {
    if constexpr (std::same_as<D, any_distribution>) {
        return moved_member(family_in(prototype), at);
    } else {
        if (has_time_shift(at)) {
            refuse_at_other_condition("a distribution that is no any_distribution");
        }
        return member_at(prototype, parameter_view{at});
    }
}

template <estimable D>
using life_of = decltype(member_at(std::declval<const held<D>&>(), parameter_view{}));

template <class F, class D>
concept function_of_life = std::is_invocable_r_v < double,
        const F&, const life_of<D>
& > ;

template <class F, class D>
concept function_of_values = likelihood_model<D> && std::is_invocable_r_v<double, const F&, std::span<const double>>;

template <estimable D, class Q>
requires built_in_quantity<Q> || function_of_life<Q, D> || function_of_values<Q, D> quantity_request
request_for(const held<D>& model, const Q& wanted) {
    if constexpr (built_in_quantity<Q>) {
        return request_for(wanted);
    } else if constexpr (function_of_life<Q, D>) {
        return parameter_function{[model, wanted](parameter_view at) -> double {
            if constexpr (estimable_distribution<D> && !stretchable_law<D>) {
                if (has_time_shift(at)) {
                    return wanted(member_at(model, parameter_values{at}));
                }
            }
            return wanted(member_at(model, at));
        }};
    } else {
        return parameter_function{[model, wanted](parameter_view at) -> double { return model.apply(wanted, at); }};
    }
}

template <class D>
concept plain_rate_law = plain_law<D> && has_conjugate_rate<D>;

template <class D>
concept one_rate_law = plain_rate_law<D> && parameter_count<D>
== 1;

template <class D>
concept names_rate = plain_rate_law<D> &&
    (D::parameter_list().front().tag == rate || D::parameter_list().back().tag == rate);

template <class S>
concept has_only_exact_times = requires(const S& data) {
    { access::exact_times(data) } -> std::same_as<decltype(&S::likelihood)>;
};

/// `has_free_rate` says that no value is known, and that a conjugate rate would have a gamma prior if any.
template <estimable_distribution D, life_data S>
constexpr model_kinds kinds_for(bool has_free_rate) {
    model_kinds kinds{.plain = sampling_scheme<S> && !is_composite<D>,
                      .general = !(sampling_scheme<S> && small_law<D>),
                      .with_parts = !stretchable_law<D> && (!sampling_scheme<S> || !(small_law<D> || extended_law<D>)),
                      .with_branches = !(plain_law<D> && stretchable_law<D>),
                      .with_modes = std::same_as<S, mode_data> && !has_fixed_parameters<D>};
    if constexpr (has_only_exact_times<S>) {
        kinds.sample = sample_kind::exact_times;
        if constexpr (plain_rate_law<D>) {
            const sample_kind reduced = one_rate_law<D> ? sample_kind::rate_alone : sample_kind::conjugate;
            kinds.sample = has_free_rate ? reduced : kinds.sample;
        }
    }
    return kinds;
}

/// Whether the quantity moves one way with the inner parameter, whatever is known and whatever the priors.
template <class Q, class D>
consteval bool is_monotone_in() {
    if (std::same_as<Q, parameter>) {
        return likelihood_model<D> || names_rate<D> || one_rate_law<D> ||
               (has_fixed_parameters<D> && !has_conjugate_rate<D>);
    }
    if (std::same_as<Q, reliability> || std::same_as<Q, life_quantile>) {
        return plain_law<D>;
    }
    if (std::convertible_to<Q, quantity>) {
        return one_rate_law<D>;
    }
    // A model with one of these has no inner parameter.
    return std::same_as<Q, coefficient> || std::same_as<Q, acceleration_factor> || std::same_as<Q, mode_probability>;
}

}  // namespace lifetest::detail
