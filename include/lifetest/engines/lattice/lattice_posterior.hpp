#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/engines/engine.hpp>
#include <lifetest/engines/evidence.hpp>
#include <lifetest/engines/lattice/approximate_law.hpp>
#include <lifetest/engines/lattice/fleet_count.hpp>
#include <lifetest/engines/lattice/marginal_values.hpp>
#include <lifetest/engines/lattice/posterior_sampler.hpp>
#include <lifetest/engines/lattice/predicted_values.hpp>
#include <lifetest/model/log_life.hpp>

namespace lifetest::detail {

/// Answers for a posterior in any number of unknowns. Without `HasParts`, the law has neither parts nor a threshold.
template <bool HasParts>
class lattice_posterior : public posterior_engine {
public:
    /// With `is_proper`, that has been settled in another way than by the verdicts.
    [[gnu::cold]] lattice_posterior(const model_pointer& model, std::shared_ptr<const posterior_verdicts> verdicts,
                                    bool is_proper)
        : model_{*model}, posterior_{share<integrated_posterior<>>(model, std::move(verdicts), is_proper)} {}

    [[nodiscard, gnu::cold]] law_pointer marginal(const estimand& wanted) const override {
        if (is_certain(wanted)) {
            return share<point_mass_law>(wanted.name, wanted.value(posterior_->at_mode()));
        }
        const auto make = [&] {
            unknown_value result = marginal_value<HasParts>(model_, wanted);
            add_shortcuts(result, wanted);
            return law_of(std::move(result));
        };
        const auto* share = wanted.shift.empty() ? wanted.as<life_quantile>() : nullptr;
        return share != nullptr ? quantiles_.get({share->probability()}, make) : make();
    }

    [[nodiscard]] law_pointer predictive(const event& wanted, const regressor_shift& shift) const final {
        require_unknowns(wanted.name);
        unknown_value result = predicted_value(model_, wanted, shift);
        add_shortcuts(result, wanted);
        return law_of(std::move(result));
    }

    [[nodiscard]] std::shared_ptr<const count_source<>> counts(const event& wanted,
                                                               binomial_summation sum) const final {
        require_unknowns(wanted.name);
        return share<fleet_count<>>(posterior_, wanted, sum);
    }

    [[nodiscard, gnu::cold]] law_pointer mixed_life(life_function given, const regressor_shift& shift) const final {
        require_unknowns("the value");
        if (model_.moves_time() && dot(shift, shift) > 0) {
            refuse_at_other_condition("a target of your own");
        }
        return law_of(mixed_value(*posterior_, std::move(given), shift));
    }

    [[gnu::cold]] void draw(std::size_t count, const random_source& random, parameter_draws& result) const final {
        const std::optional<posterior_sampler<>> source =
            model_.dimension() > 0 ? std::optional{posterior_sampler<>{*posterior_}} : std::nullopt;
        result.width += model_.moves_time() ? 1U : 0U;
        while (result.size() < count) {
            result.add(model_.values(source ? (*source)(random) : vector{}));
        }
    }

    [[nodiscard, gnu::cold]] interval log_marginal_likelihood() const override {
        return log_evidence(model_, log_total_of(*posterior_), posterior_->at_mode(), [](const model_pointer& other) {
            return log_total_of({other, other->verdicts(), false});
        });
    }

private:
    /// For what is known of a value without integrating it.
    virtual void add_shortcuts(unknown_value& /*result*/, const estimand& /*wanted*/) const {}
    virtual void add_shortcuts(unknown_value& /*result*/, const event& /*wanted*/) const {}

    /// Whether it is the same all over the posterior.
    [[nodiscard]] bool is_certain(const estimand& wanted) const {
        if (wanted.places.empty()) {
            return true;
        }
        if (const auto* at = wanted.as<reliability>()) {
            return at->time() <= model_.time_range().lower || at->time() >= model_.time_range().upper;
        }
        return model_.law().facts().is_defective && wanted.as<mean_life>() != nullptr &&
               wanted.value(posterior_->at_mode()).log == infinity;
    }

    /// Whether it is a wait from an age at which there is a hazard, so that its lower tail is a power.
    [[nodiscard]] bool can_end_at_once(const unknown_value& wanted) const {
        const std::optional<random_time>& time = wanted.made_of.time;
        return time && time->ages && time->ages->upper > model_.time_range().lower && wanted.line.range().lower == 0 &&
               model_.law().log_hazard(posterior_->at_mode(), time->ages->upper) > -infinity;
    }

    [[nodiscard, gnu::cold]] law_pointer law_of(unknown_value wanted) const {
        if (!wanted.has_moment) {
            wanted.has_moment = [&verdicts = *posterior_->verdicts, made_of = wanted.made_of](const moment& form) {
                return verdicts.of(form, made_of);
            };
        }
        if (can_end_at_once(wanted)) {
            wanted.has_moment = [other = std::move(wanted.has_moment),
                                 least = -wanted.made_of.time->lower_power](const moment& form) {
                return form.is_power() && form.order <= least ? verdict::no("as the wait falls to 0") : other(form);
            };
        }
        return share<approximate_law<>>(share<value_tails<>>(posterior_, std::move(wanted)));
    }

    void require_unknowns(const std::string& name) const {
        if (model_.dimension() == 0) {
            fail<invalid_input>({name,
                                 " cannot be predicted from this posterior: one of its parameters must be unknown. For "
                                 "a known law, use law_of"});
        }
    }

    [[gnu::cold]] static estimate log_total_of(const integrated_posterior<>& posterior) {
        if (posterior.model.dimension() == 0) {
            return {posterior.density({})};
        }
        const rule_ladder<>& ladder = posterior.ladder();
        const estimate found = ladder.log_total(ladder.first_within(posterior.target_error()));
        return {found.value, found.error + posterior.least_error()};
    }

    const statistical_model& model_;
    std::shared_ptr<const integrated_posterior<>> posterior_;
    memo<law_pointer> quantiles_;  ///< of life, which are the costliest laws, and those most often asked for again
};

}  // namespace lifetest::detail
