#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/existence/existence.hpp>
#include <lifetest/models/detail/model_estimand.hpp>
#include <lifetest/models/detail/recession.hpp>

namespace lifetest::detail {

/// Whether a posterior exists, and which of its moments, as far as the declarations of the law and the priors say.
///
/// As the spread s of the log lives grows, r failures give a likelihood of the order s^-r, over locations and
/// coefficients that range over s each. With p of those flat beforehand, s has the tail of its prior times s^(p - r).
class declared_existence {
public:
    /// The model must outlive this object. Throws `does_not_exist` if the posterior is improper.
    explicit declared_existence(const life_model& model) : model_{model} {
        require_proper_populations();
        for (const log_life_part& part : model.parts) {
            require_no_plateau(part);
            require_no_pole(part);
        }
        const auto is_unknown_proper = [this](const unknown_parameter& each) { return has_proper_prior(each.index); };
        is_proper_ = std::all_of(model.unknowns.begin(), model.unknowns.end(), is_unknown_proper);
        if (model.data.design || (model.law->facts().log_life && model.parts[0].form().kind == extension::none)) {
            settle_regression();
        }
    }

    /// If not, it is undecided.
    [[nodiscard]] bool is_proper() const { return is_proper_; }

    [[nodiscard]] bool has_proper_prior(std::size_t index) const {
        const std::optional<std::size_t>& place = model_.place_of(index);
        return !place || (model_.priors.is_product() &&
                          prior_is_proper(model_.priors.entry(index), model_.unknowns[*place].line.range()).is_yes());
    }

    /// If this parameter has one already, it is for all that lack one.
    [[nodiscard]] remedy proper_prior_for(std::size_t suspect) const {
        return proper_priors_where([&](std::size_t index) { return index == suspect || has_proper_prior(suspect); });
    }

    /// `own_quantile` is the log H of a quantile of life; for a predicted time or a mean there is none.
    [[nodiscard]] verdict of(const moment& wanted, const dependence& made_of,
                             std::optional<double> own_quantile = {}) const {
        using form = dependence::form;
        if (made_of.kind == form::parameter) {
            return of_parameter(wanted, made_of);
        }
        if (made_of.kind == form::acceleration) {
            return of_exponential(wanted, made_of.location);
        }
        if (made_of.kind != form::time) {
            return {};
        }
        const bool is_late = wanted.order > 0;
        if (model_.law->facts().made_as == composition::defective && is_late) {
            const std::size_t last = model_.law_size() - 1;
            const double least = model_.place_of(last) ? model_.unknowns[*model_.place_of(last)].line.range().lower
                                                       : model_.prototype[last].value;
            if (least < (own_quantile ? -std::expm1(-std::exp(*own_quantile)) : 1)) {
                return verdict::no("since it is infinite if too few of the units can fail");
            }
        }
        if (model_.law->facts().made_as == composition::competing) {
            return {};
        }
        for (const log_life_part& part : model_.parts) {
            const bool is_plain = part.form().kind != extension::threshold && model_.parts.size() == 1;
            const bool reaches_far =
                is_late ? is_flat(part, made_of.location)
                              ? model_.parts.size() == 1 || !own_quantile
                              : !part.form().plain.is_gamma() &&
                                    (!own_quantile || (is_plain && lies_to_one_side(part, *own_quantile, 1)))
                        : own_quantile && is_plain &&
                              (is_flat(part, made_of.location) || lies_to_one_side(part, *own_quantile, -1));
            if (has_long_tail(part) && reaches_far) {
                return no_for_long_tail(part);
            }
        }
        return {};
    }

private:
    [[noreturn]] static void refuse(const std::string& why, std::vector<remedy> remedies) {
        refuse_with("the posterior does not exist: " + why, std::move(remedies));
    }

    [[nodiscard]] remedy proper_priors_where(function_ref<bool(std::size_t)> is_suspect) const {
        remedy needed{remedy::action::proper_prior};
        for (const unknown_parameter& each : model_.unknowns) {
            if (is_suspect(each.index) && !has_proper_prior(each.index)) {
                needed.parameters.push_back(model_.name_of(each.index));
            }
        }
        return needed;
    }

    /// Flat in a real parameter, or in the logarithm of a positive one.
    [[nodiscard]] bool is_flat(std::size_t index) const {
        const std::optional<std::size_t>& place = model_.place_of(index);
        const prior_entry& prior = model_.priors.entry(index);
        if (!place || !prior.tails || !model_.priors.is_product()) {
            return false;
        }
        const unknown_parameter& which = model_.unknowns[*place];
        return model_.specs[index].range == parameter_range::positive
                   ? prior.as_gamma && prior.as_gamma->shape == 0 && prior.as_gamma->exposure == 0
                   : which.is_real_line() && prior.tails->at_infinity.trend() == 0 &&
                         prior.tails->at_minus_infinity.trend() == 0;
    }

    /// Whether a combination of the location and the coefficients has a term with a flat prior.
    [[nodiscard]] bool is_flat(const log_life_part& part, const vector& multiples) const {
        for (std::size_t j = 0; j < multiples.size(); ++j) {
            if (multiples[j] != 0 && is_flat(j == 0 ? part.location : model_.law_size() + j - 1)) {
                return true;
            }
        }
        return false;
    }

    /// The order of the prior's mass in the logarithm of the spread, as that grows. Empty if it is not declared.
    [[nodiscard]] std::optional<growth> spread_prior(const log_life_part& part) const {
        if (!part.spread || !model_.place_of(*part.spread)) {
            return growth{.vanishes = true};
        }
        const std::optional<tail_orders>& tails = model_.priors.entry(*part.spread).tails;
        const interval& range = model_.unknowns[*model_.place_of(*part.spread)].line.range();
        if (!tails || !model_.priors.is_product()) {
            return std::nullopt;
        }
        growth order = part.spread_sign() > 0 ? tails->at_infinity : tails->at_zero;
        order.vanishes = part.spread_sign() > 0 ? range.upper < infinity : range.lower > 0;
        return order + growth{.log_x = part.spread_sign()};
    }

    /// Whether the spread's tail is longer than any exponential.
    [[nodiscard]] bool has_long_tail(const log_life_part& part) const {
        const std::optional<growth> order = spread_prior(part);
        return order && (*order + growth{.linear = std::numeric_limits<double>::min()}).trend() > 0;
    }

    /// Whether that quantile of the standard variable has this sign, for some value of any third parameter.
    [[nodiscard]] bool lies_to_one_side(const log_life_part& part, double log_cumulative, double side) const {
        const extended_structure& form = part.form();
        if (form.kind == extension::power_of_cdf || form.kind == extension::power_of_survival) {
            const std::optional<std::size_t>& place = model_.place_of(part.third());
            return place && model_.unknowns[*place].line.is_logarithmic();
        }
        return form.kind == extension::none &&
               (form.plain.is_gamma() ? -1 : form.plain.variable->at_log_cumulative(log_cumulative)) * side > 0;
    }

    [[nodiscard]] std::string spread_growing(const log_life_part& part) const {
        return "as the " + model_.name_of(*part.spread) + (part.spread_sign() > 0 ? " grows" : " falls to 0");
    }

    [[nodiscard]] verdict no_for_long_tail(const log_life_part& part) const {
        return verdict::no(spread_growing(part));
    }

    /// Of e to a combination of the location and the coefficients.
    [[nodiscard]] verdict of_exponential(const moment& wanted, const vector& multiples, double sign = 1) const {
        const log_life_part& part = model_.parts.front();
        const bool is_two_sided = !part.form().plain.is_gamma() || (wanted.order * sign > 0 && multiples[0] != 0);
        const bool can_be_large = wanted.is_power() || wanted.order > 0;
        return has_long_tail(part) && is_flat(part, multiples) && is_two_sided && can_be_large &&
                       model_.parts.size() == 1
                   ? no_for_long_tail(part)
                   : verdict{};
    }

    [[nodiscard]] verdict of_parameter(const moment& wanted, const dependence& made_of) const {
        if (model_.parts.size() != 1) {
            return {};
        }
        const log_life_part& part = model_.parts.front();
        const bool is_location = made_of.index == part.location;
        if (is_location && part.role_of(part.location) != parameter_role::location) {
            return of_exponential(wanted, made_of.location,
                                  part.role_of(part.location) == parameter_role::rate ? -1 : 1);
        }
        const bool is_spread = made_of.index == part.spread;
        if (!is_spread && !is_flat(part, made_of.location)) {
            return {};
        }
        if (!wanted.is_power()) {
            return has_long_tail(part) && (!is_spread || (part.spread_sign() > 0 && wanted.order > 0)) &&
                           !part.form().plain.is_gamma()
                       ? no_for_long_tail(part)
                       : verdict{};
        }
        if (!spread_tail_ || (!is_spread && wanted.order < 0)) {
            return {};
        }
        const double order = is_spread ? part.spread_sign() * wanted.order : wanted.order;
        return (*spread_tail_ + growth{.log_x = order}).trend() < 0 ? verdict::yes() : no_for_long_tail(part);
    }

    void require_proper_populations() const {
        if (model_.law->facts().made_as != composition::mixture) {
            return;
        }
        for (const unknown_parameter& each : model_.unknowns) {
            if (each.index < model_.law_size() &&
                prior_is_proper(model_.priors.entry(each.index), each.line.range()).is_no() &&
                model_.priors.is_product()) {
                refuse(
                    "one population can explain all the data, and the other is then left to its prior. That of the " +
                        model_.name_of(each.index) + " is improper",
                    {proper_priors_where([this](std::size_t index) { return index < model_.law_size(); })});
            }
        }
    }

    /// The likelihood levels off where the law becomes another, and the other two parameters follow.
    void require_no_plateau(const log_life_part& part) const {
        if (!part.form().limits[1].empty() && is_flat(part.third()) && is_flat(part.location) &&
            is_flat(*part.spread)) {
            refuse("as the " + model_.name_of(part.third()) + " grows, the law becomes " +
                       std::string{part.form().limits[1]} + " and the likelihood levels off, so the integral diverges",
                   {proper_prior_for(part.third())});
        }
    }

    /// With m failures at the first time, the likelihood grows as the gap to the power m (shape - 1).
    void require_no_pole(const log_life_part& part) const {
        if (part.form().kind != extension::threshold || !model_.place_of(part.third())) {
            return;
        }
        const double end = model_.unknowns[*model_.place_of(part.third())].line.range().upper;
        double ties = 0;
        for (const auto& [time, weight] : model_.block_of(part.third()).data.terms().densities) {
            ties += time == end ? weight : 0;
        }
        const std::optional<std::size_t>& place = model_.place_of(*part.spread);
        const double least = place ? model_.unknowns[*place].line.range().lower : model_.prototype[*part.spread].value;
        if (ties > 1 && (place ? least < 1 - 1 / ties : least <= 1 - 1 / ties)) {
            refuse(show(ties) + " units failed at the first time, " + show(end) + ", so the integral diverges as the " +
                       model_.name_of(part.third()) + " nears it with a shape up to " + show(1 - 1 / ties) +
                       ". It does not if rounded times are entered as intervals, or if the shape's prior starts above "
                       "that",
                   {});
        }
    }

    void settle_regression() {
        const log_life_part& part = model_.parts.front();
        const likelihood_block& block = model_.blocks.front();
        std::vector<bool> is_known(model_.specs.size());
        std::vector<bool> is_held(model_.specs.size(), true);
        bool is_declared = true;
        double flat_count = 0;
        for (std::size_t i = 0; i < is_known.size(); ++i) {
            is_known[i] = !model_.place_of(i);
            const auto is_its_location = [i](const log_life_part& each) { return each.location == i; };
            if (i >= model_.law_size() || std::any_of(model_.parts.begin(), model_.parts.end(), is_its_location)) {
                is_held[i] = !is_flat(i);
                flat_count += is_held[i] ? 0 : 1;
                is_declared = is_declared && (is_flat(i) || has_proper_prior(i));
            }
        }
        if (flat_count > 0) {
            const recession level{model_, is_held};
            const remedy for_flat = proper_priors_where([&is_held](std::size_t index) { return !is_held[index]; });
            if (level.collinear.rows() > 0) {
                refuse(level.collinearity_in_words(), {{remedy::action::fewer_covariates}, for_flat});
            }
            if (!level.is_separated.empty()) {
                refuse(level.separation_in_words() + ", so the likelihood levels off as the lives there move away",
                       {for_flat});
            }
        }
        const std::optional<growth> prior = spread_prior(part);
        if (!model_.law->facts().log_life || part.form().kind != extension::none || block.summary.truncated ||
            block.is_pooled() || !is_declared || !prior || (part.form().plain.is_gamma() && is_held[part.location]) ||
            (!model_.data.design && block.summary.failures == 0)) {
            return;
        }
        double failures = block.exact_failures();
        std::for_each(block.interval_starts.weights.begin(), block.interval_starts.weights.end(),
                      [&](double weight) { failures += weight; });
        const growth tail = *prior + growth{.log_x = flat_count - failures};
        if (tail.trend() >= 0) {
            refuse("the integral diverges " + spread_growing(part) + ", since " + show(failures) +
                       " failures with known times or intervals are too few for " + show(flat_count) +
                       " flat priors on the location and the coefficients",
                   {proper_prior_for(*part.spread)});
        }
        if (recession{model_, is_known}.fits_exactly) {
            if (is_flat(*part.spread)) {
                refuse("the integral diverges as the spread of the lives falls to 0, since " +
                           std::string{exact_fit_in_words},
                       {proper_prior_for(*part.spread)});
            }
            return;
        }
        is_proper_ = true;
        spread_tail_ = tail;
    }

    const life_model& model_;
    bool is_proper_ = false;
    std::optional<growth> spread_tail_;  ///< of the posterior, where the other end is known to fall exponentially
};

}  // namespace lifetest::detail
