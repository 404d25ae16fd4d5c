#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/engines/engine.hpp>
#include <lifetest/engines/evidence.hpp>
#include <lifetest/engines/lattice/approximate_law.hpp>
#include <lifetest/engines/lattice/fleet_count.hpp>
#include <lifetest/engines/lattice/posterior_sampler.hpp>
#include <lifetest/engines/lattice/predicted_values.hpp>
#include <lifetest/model/log_life.hpp>

namespace lifetest::detail {

/// Answers for a posterior in any number of unknowns.
template <on_demand = 0>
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
        unknown_value result{wanted.name, wanted.line, wanted,
                             [value = wanted.value](parameter_view at, double /*log_pivot*/) { return value(at); }};
        // The quantile has a pole where the share of the units that can fail falls to its probability.
        if (const auto* share = wanted.as<life_quantile>(); share != nullptr && model_.law().facts().is_defective) {
            result.reached = reaching(log_cumulative_at(*share), wanted);
        }
        result.cost *= wanted.cost;
        result.may_be_infinite = wanted.kind == dependence::form::time;
        return law_of(std::move(result), wanted.first_mode);
    }

    [[nodiscard]] law_pointer predictive(const event& wanted, const regressor_shift& shift) const final {
        require_unknowns(wanted.name);
        return law_of(predicted_value(model_, wanted, shift));
    }

    [[nodiscard]] law_pointer count(const event& wanted) const final {
        require_unknowns(wanted.name);
        return share<listed_count_law<>>(share<fleet_count<>>(posterior_, wanted));
    }

    [[nodiscard, gnu::cold]] law_pointer mixed_life(life_function given, const regressor_shift& shift) const final {
        require_unknowns("the value");
        if (model_.moves_time() && dot(shift, shift) > 0) {
            refuse_at_other_condition("a target of your own");
        }
        return law_of(mixed_value(*posterior_, std::move(given), shift));
    }

    void draw(std::size_t count, const random_source& random, parameter_draws& result) const final {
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
    [[gnu::cold]] virtual void add_shortcuts(unknown_value& /*result*/,
                                             const std::optional<std::size_t>& /*first_mode*/) const {}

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

    [[nodiscard, gnu::cold]] law_pointer law_of(unknown_value wanted,
                                                const std::optional<std::size_t>& first_mode = std::nullopt) const {
        wanted.has_moment = [&verdicts = *posterior_->verdicts, made_of = wanted.made_of](const moment& form) {
            return verdicts.of(form, made_of);
        };
        add_shortcuts(wanted, first_mode);
        return share<approximate_law<>>(share<value_integrals<>>(posterior_, std::move(wanted)));
    }

    void require_unknowns(const std::string& name) const {
        if (model_.dimension() == 0) {
            fail<invalid_input>({name,
                                 " cannot be predicted from this posterior: one of its parameters must be unknown. For "
                                 "a known law, use law_of"});
        }
    }

    /// A quantile is at most x where log H(x) is at least its own.
    std::function<parameter_curve(double)> reaching(double log_cumulative, const estimand& wanted) const {
        return [&model = model_, log_cumulative, shift = wanted.shift,
                line = wanted.line](double position) -> parameter_curve {
            return [&model, log_cumulative, shift, x = line.value(position).value](parameter_view at) {
                return model.law().log_cumulative_hazard(model.shifted(at, shift), x) - log_cumulative;
            };
        };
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
};

}  // namespace lifetest::detail
