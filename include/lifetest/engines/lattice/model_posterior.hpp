#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/engines/lattice/approximate_law.hpp>
#include <lifetest/engines/lattice/fleet_count.hpp>
#include <lifetest/engines/lattice/mode_posteriors.hpp>
#include <lifetest/engines/lattice/posterior_sampler.hpp>
#include <lifetest/engines/lattice/predicted_values.hpp>
#include <lifetest/engines/nested/evidence.hpp>
#include <lifetest/laws/empirical_law.hpp>

namespace lifetest::detail {

/// Answers for a posterior in any number of unknowns.
class model_posterior final : public multivariate_posterior {
public:
    model_posterior(const any_distribution& law, const estimation_data& data, const prior_set& priors)
        : law_{law}, priors_{priors} {
        const auto by_modes = [this](const life_model& model) {
            modes_ = std::make_shared<const mode_posteriors>(model);
            return !modes_->empty();
        };
        posterior_ = std::make_shared<const integrated_posterior>(law, data, priors, by_modes);
        prior_description = model().priors.description();
        range_of_lives = model().time_range();
    }

    [[nodiscard]] regressor_shift shift_to(const condition& other) const override { return model().shift_to(other); }

    [[nodiscard]] law_pointer marginal(const quantity_request& wanted, const regressor_shift& shift) const override {
        return named_marginal(wanted, shift, std::nullopt);
    }

    [[nodiscard]] law_pointer named_marginal(const quantity_request& wanted, const regressor_shift& shift,
                                             const std::optional<std::string>& name) const {
        model_estimand target = make_estimand(model(), wanted, shift);
        target.name = name.value_or(target.name);
        const dependence& made_of = target.made_of;
        if (made_of.kind == dependence::form::parameter && !modes_->empty()) {
            const likelihood_block& block = model().block_of(made_of.index);
            return modes_->marginal(static_cast<std::size_t>(&block - model().blocks.data()),
                                    block.law.facts().specs[made_of.index - block.offset].tag);
        }
        if (is_certain(target)) {
            return std::make_shared<const point_mass_law>(target.name, target.value(model(), posterior_->at_mode()));
        }
        unknown_value result{
            target.name,
            target.line,
            made_of,
            [&owner = model(), target](parameter_view at, double /*log_pivot*/) { return target.value(owner, at); },
            {}};
        std::optional<double> own_quantile;
        if (const auto* share = target.built_in ? std::get_if<life_quantile>(&*target.built_in) : nullptr) {
            own_quantile = std::log(-std::log1p(-share->probability()));
            if (is_defective()) {  // the quantile has a pole where the fraction falls to its probability
                result.reached = reaching(*own_quantile, target);
            }
        }
        result.cost *= evaluations_for(wanted, target);
        result.may_be_infinite = made_of.kind == dependence::form::time;
        result.has_moment = [&existence = posterior_->existence, made_of, own_quantile](const moment& form) {
            return existence.of(form, made_of, own_quantile);
        };
        if (!modes_->empty() && target.built_in) {
            declare_by_modes(*target.built_in, result);
        }
        if (const auto* first = std::get_if<mode_probability>(&wanted); first != nullptr && !modes_->empty()) {
            result.closed_moment = [modes = modes_,
                                    mode = model().law->index_of_mode(first->mode())](const moment& form) {
                return form.is_power() && form.order == 1 ? modes->mean_probability(mode) : std::nullopt;
            };
        }
        return law_of(std::move(result));
    }

    [[nodiscard]] law_pointer predictive(const event& wanted, const regressor_shift& shift) const override {
        require_unknowns(wanted.name);
        unknown_value result = predicted_value(model(), wanted, shift);
        result.has_moment = [&existence = posterior_->existence, modes = modes_,
                             made_of = result.made_of](const moment& form) {
            if (modes->empty()) {
                return existence.of(form, made_of);
            }
            // Any order statistic, record or wait is long if one new life is, and then has no moment if that has none
            // at all.
            constexpr double vanishing_order = 1e-9;
            const verdict found =
                modes->of_first({form.kind, vanishing_order}, [&](std::size_t mode) { return modes->life(mode); });
            return form.order > 0 && found.is_no() ? found : verdict{};
        };
        return law_of(std::move(result));
    }

    [[nodiscard]] law_pointer count(const event& fleet) const override {
        require_unknowns(fleet.name);
        return std::make_shared<const listed_count_law>(std::make_shared<const fleet_count>(posterior_, fleet));
    }

    [[nodiscard]] law_pointer mixed_life(std::function<any_distribution(parameter_view)> given,
                                         const regressor_shift& shift) const override {
        require_unknowns("the value");
        unknown_value result = detail::mixed_life(*posterior_, std::move(given), shift);
        result.has_moment = [](const moment& /*form*/) { return verdict{}; };
        return law_of(std::move(result));
    }

    [[nodiscard]] parameter_draws draw(std::size_t count, const random_source& random,
                                       const regressor_shift& shift) const override {
        parameter_draws result{model().specs.size()};
        const std::optional<posterior_sampler> source =
            model().dimension() > 0 ? std::optional{posterior_sampler{*posterior_}} : std::nullopt;
        while (result.size() < count) {
            parameter_values at = shifted(model(), model().values(source ? (*source)(random) : vector{}), shift);
            result.values.insert(result.values.end(), at.all().begin(), at.all().end());
        }
        return result;
    }

    void move_draw(std::span<number> at, const regressor_shift& by) const override { model().shift(at, by); }

    [[nodiscard]] law_pointer empirical(const parameter_draws& draws, const quantity_request& wanted,
                                        const regressor_shift& shift) const override {
        const model_estimand target = make_estimand(model(), wanted, shift);
        std::vector<number> values;
        while (values.size() < draws.size()) {
            values.push_back(target.of_law(draws[values.size()]));
        }
        return std::make_shared<const empirical_law>(std::move(values), marginal(wanted, shift));
    }

    [[nodiscard]] interval log_marginal_likelihood() const override {
        if (!modes_->empty()) {
            return modes_->log_marginal_likelihood();
        }
        const estimate prior = log_prior_total();
        const estimate total = log_total_of(*posterior_);
        return {total.value - prior.value - total.error - prior.error,
                total.value - prior.value + total.error + prior.error};
    }

private:
    [[nodiscard]] const life_model& model() const { return posterior_->model; }

    [[nodiscard]] bool is_defective() const { return model().law->facts().made_as == composition::defective; }

    /// Whether it is the same all over the posterior.
    [[nodiscard]] bool is_certain(const model_estimand& target) const {
        if (target.made_of.places.empty() || !target.built_in) {
            return target.made_of.places.empty();
        }
        if (const auto* at = std::get_if<reliability>(&*target.built_in)) {
            return at->time() <= range_of_lives.lower || at->time() >= range_of_lives.upper;
        }
        return is_defective() && std::holds_alternative<mean_life>(*target.built_in) &&
               target.value(model(), posterior_->at_mode()).log == infinity;
    }

    [[nodiscard]] law_pointer law_of(unknown_value wanted) const {
        return std::make_shared<const approximate_law>(
            std::make_shared<const value_integrals>(posterior_, std::move(wanted)));
    }

    void require_unknowns(const std::string& name) const {
        if (model().dimension() == 0) {
            throw invalid_input{name +
                                " cannot be predicted from this posterior: one of its parameters must be unknown. For "
                                "a known law, use law_of"};
        }
    }

    /// About how many of the law's functions one value takes.
    [[nodiscard]] double evaluations_for(const quantity_request& wanted, const model_estimand& target) const {
        constexpr double of_a_search = 5;
        const family& law = *model().law;
        const double of_an_integral = is_stretchable(law) ? 8 : 500;
        const auto parts = static_cast<double>(std::max<std::size_t>(law.facts().parts.size(), 1));
        if (std::holds_alternative<mode_probability>(wanted)) {
            return of_an_integral * parts;
        }
        if (target.made_of.kind != dependence::form::time) {
            return target.built_in ? parts : 1;
        }
        if (std::holds_alternative<mean_life>(*target.built_in)) {
            return is_nan(law.closed_log_mean(posterior_->at_mode())) ? of_an_integral * parts : parts;
        }
        return parts > 1 ? of_a_search * parts : 1;
    }

    /// A quantile is at most x where log H(x) is at least its own.
    [[nodiscard]] std::function<parameter_curve(double)> reaching(double log_cumulative,
                                                                  const model_estimand& target) const {
        return [&owner = model(), log_cumulative, shift = target.shift,
                line = target.line](double position) -> parameter_curve {
            return [&owner, log_cumulative, shift, x = line.value(position).value](parameter_view at) {
                return owner.law->log_cumulative_hazard(shifted(owner, at, shift), x) - log_cumulative;
            };
        };
    }

    void declare_by_modes(const quantity& wanted, unknown_value& result) const {
        if (const auto below = modes_->distribution_of(wanted, result.line)) {
            result.below = [owner = modes_, below](double position) { return below(position); };
        }
        if (const auto* time = std::get_if<reliability>(&wanted)) {
            result.closed_moment = [modes = modes_, at = *time](const moment& form) {
                return modes->moment_of_reliability(at, form);
            };
            return;
        }
        result.has_moment = [modes = modes_, wanted](const moment& form) {
            if (!std::holds_alternative<hazard_rate>(wanted)) {
                return modes->of_first(form, [&](std::size_t mode) { return modes->marginal(mode, wanted); });
            }
            return form.order > 0 ? modes->of_sum(form, wanted) : verdict{};
        };
    }

    static estimate log_total_of(const integrated_posterior& posterior) {
        if (posterior.model.dimension() == 0) {
            return {posterior.density({})};
        }
        const rule_ladder& ladder = posterior.ladder();
        const estimate found = ladder.log_total(ladder.first_within(posterior.target_error()));
        return {found.value, found.error + posterior.least_error()};
    }

    [[nodiscard]] estimate log_prior_total() const {
        estimate sum{0};
        const parameter_values mode = posterior_->at_mode();
        if (model().priors.is_product()) {
            for (const unknown_parameter& each : model().unknowns) {
                sum.value += detail::log_prior_total(model().priors.entry(each.index), model().specs[each.index],
                                                     parameter_view{mode}[each.index].value);
            }
        }
        // Coupled priors, and those that the order of the labels cuts, are integrated together.
        if (sum.value < infinity &&
            (!model().priors.is_product() || model().law->facts().made_as == composition::mixture)) {
            estimation_data nothing{likelihood_terms{}, {}, model().data.design, model().data.use};
            try {
                sum = log_total_of(
                    {member_at(law_, mode), nothing, priors_, [](const life_model& /*model*/) { return false; }});
            } catch (const does_not_exist&) {
                sum.value = infinity;
            }
        }
        require_normalised(sum.value);
        return sum;
    }

    any_distribution law_;
    prior_set priors_;
    std::shared_ptr<const mode_posteriors> modes_;
    std::shared_ptr<const integrated_posterior> posterior_;
};

}  // namespace lifetest::detail
