#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <variant>

#include <lifetest/engines/nested/resolved_prior.hpp>
#include <lifetest/existence/moment_orders.hpp>

// Whether a maximum, a posterior or a moment exists, from what the parts declare. Nothing here evaluates a likelihood.
// What is left undecided takes the general path, which looks for numerical evidence.

namespace lifetest::detail {

/// What is declared of the maximum of a likelihood.
struct maximum_verdict {
    verdict existence;
    /// For each parameter, whether the likelihood tends to that of a limiting law as it falls, and as it grows. Unless
    /// it is concave, only comparing values can then settle whether it is higher inside.
    std::array<std::array<bool, 2>, max_parameters> limits{};
    bool is_declared = true;

    [[nodiscard]] bool has_limit(const coordinate& which, double direction) const {
        return limits[which.index][direction > 0 ? 1 : 0];
    }
    /// Whether the likelihood is known to fall to 0 that way.
    [[nodiscard]] bool falls(const coordinate& which, double direction) const {
        return is_declared && !has_limit(which, direction);
    }
};

/// With only left- and right-censored rows, the log-likelihood is concave in (location / scale, 1 / scale) up to and
/// past 1 / scale = 0. Its slope there has the sign of this: the mean g(time) of the failed less that of the survivors.
inline double failures_lead(const life_structure& law, const likelihood_terms& terms) {
    std::array<double, 2> units{};
    std::array<double, 2> sums{};
    const auto add = [&](bool failed, double time, double weight) {
        if (const double y = law.transformed(time); is_finite(y)) {
            units[failed ? 1 : 0] += weight;
            sums[failed ? 1 : 0] += weight * y;
        }
    };
    for (const auto& [time, weight] : terms.survivals) {
        add(false, time, weight);
    }
    for (const auto& [time, weight] : terms.cdfs) {
        add(true, time, weight);
    }
    for (const auto& [lower, upper, weight] : terms.intervals) {
        add(true, upper, weight);
        add(false, lower, weight);
    }
    return cancelling_add(sums[1] / units[1], -sums[0] / units[0]);
}

/// Whether the log-likelihood is concave in (location / scale, 1 / scale), as it is for any censoring without
/// truncation.
inline bool is_log_concave(const parameter_space& space, const likelihood_terms& terms) {
    const std::optional<life_structure>& law = space.model().facts().structure;
    return law && !law->age && !space.data().truncated && terms.mixtures.empty();
}

inline maximum_verdict maximum_exists(const parameter_space& space, const likelihood_terms& terms) {
    const data_summary& data = space.data();
    const bool is_concave = is_log_concave(space, terms);
    // The usual case, at no cost: no one time agrees with every row, and a density bounds the scale.
    if (space.dimension() == 0 || (is_concave && !terms.densities.empty() && data.last_alive > data.first_failure)) {
        return {verdict::yes()};
    }
    const std::optional<model_orders> orders = model_orders::of(space, terms);
    if (!orders) {
        return {.existence = {}, .is_declared = false};
    }
    const integrand_orders& f = orders->first();
    maximum_verdict result{verdict::yes()};
    for (const parameter_end end : {parameter_end::longer, parameter_end::shorter, parameter_end::location_bound,
                                    parameter_end::small_scale, parameter_end::large_scale}) {
        const int trend = orders->trend_towards(end);
        if (trend < 0) {
            continue;
        }
        // It levels off at its least upper bound, unless late entries cancel a tail or the scale grows.
        const bool tails_cancel = (end == parameter_end::shorter && !f.factors[shorter_lives].empty()) ||
                                  (end == parameter_end::longer && !f.factors[longer_lives].empty());
        if (trend > 0 || !(tails_cancel || end == parameter_end::large_scale)) {
            return {verdict::no(orders->in_words(end))};
        }
        for (const coordinate& which : space.unknowns()) {
            const parameter_role role = space.role_of(which.index);
            if (moves_location(role) == tails_cancel) {
                const bool is_reciprocal = role == parameter_role::rate || role == parameter_role::inverse_scale;
                result.limits[which.index][(end != parameter_end::shorter) != is_reciprocal ? 1 : 0] = true;
            }
        }
        const bool is_plain = is_concave && space.dimension() == 2 && !f.law.is_gamma() && !f.law.is_adapted() &&
                              f.tail(longer_lives) != tail_kind::bounded;
        result.existence = !is_plain                         ? verdict{}
                           : failures_lead(f.law, terms) > 0 ? verdict::yes()
                                                             : verdict::no(orders->in_words(end));
    }
    return result;
}

/// Whether a declared prior has a finite integral over a range.
inline verdict prior_is_proper(const prior_entry& prior, const interval& range) {
    if (!prior.tails) {
        return {};
    }
    const auto falls = [](const growth& order, double length) { return (order + growth{.log_x = length}).trend() < 0; };
    const bool is_proper = (range.lower != 0 || falls(prior.tails->at_zero, -1)) &&
                           (range.upper < infinity || falls(prior.tails->at_infinity, 1)) &&
                           (range.lower > -infinity || falls(prior.tails->at_minus_infinity, 1));
    return is_proper ? verdict::yes() : verdict::no("the prior of the " + prior.name + " is improper");
}

/// Whether a posterior exists, and which of its moments.
class posterior_existence {
public:
    /// The space must outlive this object.
    posterior_existence(const parameter_space& space, const resolved_prior& prior, const likelihood_terms& terms) {
        bool all_declared = true;
        bool all_proper = prior.is_product();
        for (const coordinate& which : space.unknowns()) {
            all_declared = all_declared && prior.entry(which.index).tails;
            all_proper = all_proper && prior_is_proper(prior.entry(which.index), which.line.range()).is_yes();
        }
        orders_ = all_declared ? model_orders::of(space, terms) : std::nullopt;
        if (!orders_) {
            // For any law, a product of probabilities is bounded, and so leaves a proper prior proper.
            const bool is_bounded = terms.densities.empty() && !space.data().truncated;
            propriety_ = all_proper && is_bounded ? verdict::yes() : verdict{};
            return;
        }
        orders_->multiply([&](integrand_orders& f) {
            for (const coordinate& which : space.unknowns()) {
                const prior_entry& entry = prior.entry(which.index);
                f.add_prior(orders_->role_of(parameter{entry.name}), *entry.tails);
                if (entry.as_gamma && entry.as_gamma->units > 0) {
                    f.add_parent_survival(entry.as_gamma->until, entry.as_gamma->units);
                }
            }
        });
        propriety_ = orders_->integrability();
    }

    /// Of one member of a family, whose moments are those of a posterior with all its weight there.
    posterior_existence(const family& model, parameter_view at) : propriety_{verdict::yes()} {
        if (model.facts().structure) {
            orders_.emplace(model).multiply([&](integrand_orders& f) {
                for (std::size_t i = 0; i < model.facts().specs.size(); ++i) {
                    f.confine(f.law.roles[i], {at[i].value, at[i].value});
                }
            });
        }
    }

    /// The reason goes on from "its integral diverges".
    [[nodiscard]] const verdict& propriety() const { return propriety_; }

    [[nodiscard]] verdict of(const moment& wanted, const quantity& what) const {
        return orders_ ? std::visit(moment_orders{*orders_, wanted}, what) : verdict{};
    }

    [[nodiscard]] verdict of(const moment& wanted, const random_time& what) const {
        return orders_ ? moment_orders{*orders_, wanted}(what) : verdict{};
    }

private:
    std::optional<model_orders> orders_;
    verdict propriety_;
};

}  // namespace lifetest::detail
