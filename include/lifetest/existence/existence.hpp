#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <variant>

#include <lifetest/core/detail/on_demand.hpp>
#include <lifetest/existence/moment_orders.hpp>
#include <lifetest/model/statistical_model.hpp>

// Whether a maximum, a posterior or a moment exists, from what the parts declare. Nothing here evaluates a likelihood.
// What is left undecided takes the general path, which looks for numerical evidence.

namespace lifetest::detail {

/// With only left- and right-censored rows, the log-likelihood is concave in (location / scale, 1 / scale) up to and
/// past 1 / scale = 0. Its slope there has the sign of this: the mean g(time) of the failed less that of the survivors.
[[gnu::cold]] inline double failures_lead(const life_structure& law, const likelihood_terms& terms) {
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

template <sample_traits Sample>
[[gnu::cold]] maximum_verdict declared_maximum(const statistical_model& space, const likelihood_terms& terms) {
    const data_summary& data = space.data();
    const bool is_concave = space.facts().is_log_concave;
    // The usual case, at no cost: no one time agrees with every row, and a density bounds the scale.
    if (space.dimension() == 0 || (is_concave && !terms.densities.empty() && data.last_alive > data.first_failure)) {
        return {verdict::yes(), true};
    }
    const std::optional<model_orders<>> orders = model_orders<>::of<Sample>(space, terms);
    if (!orders) {
        return {};
    }
    const integrand_orders<>& f = orders->first();
    maximum_verdict result{verdict::yes(), true};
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
            return {verdict::no(orders->in_words(end)), true};
        }
        for (const unknown_parameter& which : space.unknowns()) {
            const parameter_role role = space.role_of(which.index);
            if (moves_location(role) == tails_cancel) {
                const bool is_reciprocal = role == parameter_role::rate || role == parameter_role::inverse_scale;
                result.limits[which.index][(end != parameter_end::shorter) != is_reciprocal ? 1 : 0] = true;
            }
        }
        const bool is_plain = is_concave && space.dimension() == 2 && !f.law.is_gamma() && !f.law.is_adapted() &&
                              f.tail(longer_lives) != tail_kind::bounded;
        result.existence = {};
        if (is_plain) {
            result.existence = failures_lead(f.law, terms) > 0 ? verdict::yes() : verdict::no(orders->in_words(end));
        }
    }
    return result;
}

/// The least `tail_index()` on a wide grid of one or two unknowns, where the posterior is positive.
template <on_demand = 0>
[[gnu::cold]] double least_tail_index(const statistical_model& model) {
    static constexpr std::array offsets{0.0, -1.0, 1.0, -3.0, 3.0, -8.0, 8.0, -25.0, 25.0};
    const auto count = [](const unknown_parameter* which) { return which != nullptr ? offsets.size() : 1; };
    double least = infinity;
    for (std::size_t i = 0; i < count(model.inner()) * count(model.outer()); ++i) {
        const std::array shifts{offsets[i % offsets.size()], offsets[i / offsets.size()]};
        std::array<double, 2> positions{};
        for (std::size_t place = 0; place < model.dimension(); ++place) {
            positions[place] = model.unknowns()[place].start + shifts[place];
        }
        const vector_view at{positions.data(), model.dimension()};
        if (const double index = model.law().tail_index(model.values(at)); index < least) {
            const parameter_values stated = model.stated(at);
            double log_density = model.height(at) + model.priors().log_coupling(stated);
            for (const unknown_parameter& which : model.unknowns()) {
                log_density += model.priors().entry(which.index).log_density(parameter_view{stated}[which.index]);
            }
            least = is_finite(log_density) ? index : least;
        }
    }
    return least;
}

/// Whether the posterior from one sample exists, and which of its moments.
template <sample_traits Sample>
class sample_verdicts final : public posterior_verdicts {
public:
    /// The model's law must outlive this object. Throws `does_not_exist` if the posterior is improper.
    [[gnu::cold]] sample_verdicts(const statistical_model& model, const likelihood_terms& terms) {
        bool all_declared = true;
        bool all_proper = true;
        for (const unknown_parameter& which : model.unknowns()) {
            all_declared = all_declared && model.priors().entry(which.index).tails;
            all_proper = all_proper && model.priors().is_proper(which);
        }
        if (all_declared) {
            orders_ = model_orders<>::of<Sample>(model, terms);
        }
        if (!orders_) {
            // A proper prior leaves almost all data a proper posterior, so numerical evidence cannot outweigh it.
            is_proper = all_proper;
            if constexpr (Sample.may_lack_orders) {
                least_tail_index_ = least_tail_index(model);
            }
            return;
        }
        orders_->multiply([&](integrand_orders<>& f) {
            for (const unknown_parameter& which : model.unknowns()) {
                const prior_entry& entry = model.priors().entry(which.index);
                f.add_prior(orders_->role_of(entry.name), *entry.tails);
                if (entry.as_gamma && entry.as_gamma->units > 0) {
                    f.add_parent_survival(entry.as_gamma->until, entry.as_gamma->units);
                }
            }
        });
        if (const verdict propriety = orders_->integrability(); propriety.is_no()) {
            refuse_improper(model, "", {"diverges ", propriety.reason});
        }
        is_proper = true;
    }

    [[nodiscard]] verdict of(const moment& wanted, const dependence& what) const override {
        if (Sample.may_lack_orders && !orders_) {
            const bool is_time = what.time ? !what.time->is_bounded_above : what.as<mean_life>() != nullptr;
            const double index = least_tail_index_ * (what.time ? what.time->upper_power : 1);
            const double needed = what.time ? wanted.power_at_infinity() : 1;
            return is_time && wanted.order > 0 && is_finite(index) && needed >= index
                       ? verdict::no("already for some values of the parameters that the posterior allows")
                       : verdict{};
        }
        if (what.time) {
            return moment_orders<>{*orders_, wanted}(*what.time);
        }
        return what.built_in ? std::visit(moment_orders<>{*orders_, wanted}, *what.built_in) : verdict{};
    }

private:
    std::optional<model_orders<>> orders_;
    double least_tail_index_ = infinity;
};

/// Whether a time has a moment under one member of a family, which is a posterior with all its weight there.
template <on_demand = 0>
[[gnu::cold]] verdict moment_of_member(const family& law, parameter_view at, const moment& wanted,
                                       const random_time& time) {
    const double index = law.tail_index(at) * time.upper_power;
    if (wanted.is_power() && wanted.order >= index && !time.is_bounded_above) {
        return verdict::no(concat({"since the survival function falls only as time to the power -", index}));
    }
    if (!law.has_orders()) {
        return {};
    }
    model_orders<> orders{law};
    orders.multiply([&](integrand_orders<>& f) {
        for (std::size_t i = 0; i < law.facts().specs.size(); ++i) {
            f.confine(f.law.roles[i], {at[i].value, at[i].value});
        }
    });
    return moment_orders<>{orders, wanted}(time);
}

}  // namespace lifetest::detail
