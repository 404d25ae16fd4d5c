#pragma once

#include <cstddef>
#include <limits>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/models/detail/recession.hpp>

namespace lifetest::detail {

/// Whether a posterior exists, and which of its moments, as far as the declarations of the law and the priors say.
///
/// As the spread s of the log lives grows, r failures give a likelihood of the order s^-r, over locations and
/// coefficients that range over s each. With p of those flat beforehand, s has the tail of its prior times s^(p - r).
template <on_demand = 0>
class general_verdicts final : public posterior_verdicts {
public:
    /// The model must outlive this object. Throws `does_not_exist` if the posterior is improper.
    [[gnu::cold]] explicit general_verdicts(const block_model<>& model) : model_{model}, priors_{model.priors()} {
        require_proper_populations();
        for (const log_life_part& part : model.parts) {
            require_no_plateau(part);
            require_no_pole(part);
        }
        if (model.design() != nullptr || is_one_plain_law()) {
            settle_regression();
        }
    }

    [[nodiscard, gnu::cold]] verdict of(const moment& wanted, const dependence& what) const override {
        // The rules below are for priors on the location and the spread, and one on the rate ties the two.
        if (model_.has_rate_for_scale()) {
            return {};
        }
        switch (what.kind) {
            case dependence::form::parameter:
                return of_parameter(wanted, *what.only_parameter, what.location);
            case dependence::form::acceleration:
                return of_exponential(wanted, what.location);
            case dependence::form::time:
                return of_time(wanted, what.as<life_quantile>(), what.location);
            default:
                return {};
        }
    }

    [[nodiscard, gnu::cold]] bool grows_moderately(const dependence& what, double power) const override {
        const auto is_declared = [](const family& law, std::size_t /*offset*/) {
            return law.facts().log_life.has_value();
        };
        if (!holds_for_each_law(model_.law(), is_declared)) {
            return false;
        }
        // The likelihood holds the hazard up to the time that some unit has reached.
        if (const auto* surviving = what.as<reliability>()) {
            return model_.design() == nullptr && !model_.data().truncated &&
                   surviving->time() < model_.data().last_alive;
        }
        const auto holds_for_no_part = [this](const auto& test) {
            return std::none_of(model_.parts.begin(), model_.parts.end(), test);
        };
        const auto follows_flat_location = [&](const log_life_part& part) {
            return part.location == what.only_parameter && part.role_of(part.location) != parameter_role::location &&
                   !(model_.is_mixture() && priors_.is_product());
        };
        const auto can_widen = [this](const log_life_part& part) {
            return part.form().limits != nullptr ||
                   (!part.form().plain.is_gamma() && (!spread_prior(part) || has_long_tail(part)));
        };
        return power != 0 && is_finite(power) &&
               (what.as<hazard_rate>() != nullptr ||
                (what.kind == dependence::form::parameter && holds_for_no_part(follows_flat_location)) ||
                (what.kind == dependence::form::time && power > 0 && holds_for_no_part(can_widen)));
    }

private:
    [[noreturn]] static void refuse(message_parts why, std::vector<remedy> remedies) {
        refuse_with(concat({"the posterior does not exist: ", concat(why)}), std::move(remedies));
    }

    /// It may be defective.
    [[nodiscard]] bool is_one_plain_law() const {
        const bool is_whole = model_.law().facts().log_life.has_value();
        return model_.parts.size() == 1 && model_.parts[0].form().kind == extension::none &&
               (is_whole || (model_.law().facts().made_as == composition::defective &&
                             model_.has_proper_prior(model_.law_size() - 1)));
    }

    /// Flat in a real parameter, or in the logarithm of a positive one.
    [[nodiscard, gnu::cold]] bool is_flat(std::size_t index) const {
        const unknown_parameter* which = model_.unknown_at(index);
        const prior_entry& prior = priors_.entry(index);
        if (which == nullptr || !prior.tails || !priors_.is_product()) {
            return false;
        }
        if (model_.specs()[index].range == parameter_range::positive) {
            return is_flat_in_logarithm(prior);
        }
        return which->is_real_line() && prior.tails->at_infinity.trend() == 0 &&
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
    [[nodiscard, gnu::cold]] std::optional<growth> spread_prior(const log_life_part& part) const {
        if (!part.spread || !model_.place_of(*part.spread)) {
            return growth{.vanishes = true};
        }
        const std::optional<tail_orders>& tails = priors_.entry(*part.spread).tails;
        const interval range = model_.range_of(*part.spread);
        if (!tails || !priors_.is_product()) {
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

    /// Whether its tail is longer than any normal one, while the moments of the life grow as e to its square.
    [[nodiscard]] bool is_outgrown_by_mean(const log_life_part& part) const {
        const std::optional<growth> order = spread_prior(part);
        return part.form().kind == extension::none && part.form().plain.right_tail() == tail_kind::gaussian && order &&
               (*order + growth{.square = std::numeric_limits<double>::min()}).trend() > 0;
    }

    /// Whether that quantile of the standard variable has this sign, for some value of any third parameter.
    [[nodiscard, gnu::cold]] bool lies_to_one_side(const log_life_part& part, const life_quantile& share,
                                                   double side) const {
        const extended_structure& form = part.form();
        if (form.kind == extension::power_of_cdf || form.kind == extension::power_of_survival) {
            const unknown_parameter* third = model_.unknown_at(part.third());
            return third != nullptr && third->line.is_logarithmic();
        }
        return form.kind == extension::none &&
               (form.plain.is_gamma() ? -1 : form.plain.variable->at_log_cumulative(log_cumulative_at(share))) * side >
                   0;
    }

    [[nodiscard]] std::string spread_growing(const log_life_part& part) const {
        return concat({"as the ", model_.name_of(*part.spread), part.spread_sign() > 0 ? " grows" : " falls to 0"});
    }

    /// The moment of the parameter for the location that this power of a life has.
    [[nodiscard]] static moment of_location(const log_life_part& part, double order) {
        const parameter_role role = part.role_of(part.location);
        if (role == parameter_role::location) {
            return moment::exponential(order);
        }
        return moment::power(role == parameter_role::rate ? -order * part.form().plain.fixed_scale : order);
    }

    /// `share` is null for a predicted time or a mean.
    [[nodiscard, gnu::cold]] verdict of_time(const moment& wanted, const life_quantile* share,
                                             const vector& multiples) const {
        const bool is_late = wanted.order > 0;
        if (model_.law().facts().is_defective && is_late &&
            model_.range_of(model_.law_size() - 1).lower <
                (share != nullptr ? -std::expm1(-std::exp(log_cumulative_at(*share))) : 1)) {
            return verdict::no("since it is infinite if too few of the units can fail");
        }
        if (model_.law().facts().made_as == composition::competing || model_.adds_to_time()) {
            return {};
        }
        if (is_late && model_.is_mixture() && model_.parts.size() == 2 && wanted.is_power()) {
            const log_life_part& last = model_.parts[1];
            if (verdict own = of_population(of_location(last, wanted.order), last.location); own.is_no()) {
                return verdict::no(concat({"with the ", model_.name_of(last.location), ", ", own.reason}));
            }
        }
        for (const log_life_part& part : model_.parts) {
            const bool is_outgrown = has_long_tail(part) || (is_late && share == nullptr && is_outgrown_by_mean(part));
            if (is_outgrown && follows_spread(part, share, is_flat(part, multiples), is_late)) {
                return verdict::no(spread_growing(part));
            }
        }
        return {};
    }

    /// Whether the logarithm of a time can rise, or else fall, in proportion to the spread.
    [[nodiscard, gnu::cold]] bool follows_spread(const log_life_part& part, const life_quantile* share,
                                                 bool has_flat_location, bool is_late) const {
        const bool is_alone = model_.parts.size() == 1;
        const bool is_plain_quantile = share != nullptr && is_alone && part.form().kind != extension::threshold;
        if (!is_late) {
            return is_plain_quantile && (has_flat_location || lies_to_one_side(part, *share, -1));
        }
        if (has_flat_location) {
            return is_alone || share == nullptr;
        }
        return !part.form().plain.is_gamma() &&
               (share == nullptr || (is_plain_quantile && lies_to_one_side(part, *share, 1)));
    }

    /// Of e to a combination of the location and the coefficients.
    [[nodiscard]] verdict of_exponential(const moment& wanted, const vector& multiples, double sign = 1) const {
        if (model_.parts.size() != 1) {
            return {};
        }
        const log_life_part& part = model_.parts.front();
        const bool is_two_sided = !part.form().plain.is_gamma() || (wanted.order * sign > 0 && multiples[0] != 0);
        const bool can_be_large = wanted.is_power() || wanted.order > 0;
        const bool diverges = has_long_tail(part) && is_flat(part, multiples) && is_two_sided && can_be_large;
        return diverges ? verdict::no(spread_growing(part)) : verdict{};
    }

    [[nodiscard, gnu::cold]] verdict of_parameter(const moment& wanted, std::size_t index,
                                                  const vector& multiples) const {
        if (model_.parts.size() != 1) {
            return model_.is_mixture() ? of_population(wanted, index) : verdict{};
        }
        const log_life_part& part = model_.parts.front();
        if (index == part.spread && wanted.is_power() && diverges_at_sharp_end(part, wanted.order)) {
            return verdict::no(concat(
                {"as the ", model_.name_of(index), " grows and the law becomes ", part.form().limits->front().name}));
        }
        if (index == part.location && part.role_of(index) != parameter_role::location) {
            return of_exponential(wanted, multiples, part.role_of(index) == parameter_role::rate ? -1 : 1);
        }
        const bool is_spread = index == part.spread;
        if (!is_spread && !is_flat(part, multiples)) {
            return {};
        }
        if (!wanted.is_power()) {
            const bool grows_with_spread = !is_spread || (part.spread_sign() > 0 && wanted.order > 0);
            return has_long_tail(part) && grows_with_spread && !part.form().plain.is_gamma()
                       ? verdict::no(spread_growing(part))
                       : verdict{};
        }
        if (!spread_tail_ || (!is_spread && wanted.order < 0)) {
            return {};
        }
        const double order = is_spread ? part.spread_sign() * wanted.order : wanted.order;
        if ((*spread_tail_ + growth{.log_x = order}).trend() >= 0) {
            return verdict::no(spread_growing(part));
        }
        return is_proper ? verdict::yes() : verdict{};
    }

    /// The likelihood is level where a shape k grows and the power falls as 1 / k, so only the priors hold k back.
    [[nodiscard, gnu::cold]] bool diverges_at_sharp_end(const log_life_part& part, double order) const {
        const extension kind = part.form().kind;
        if ((kind != extension::power_of_cdf && kind != extension::power_of_survival) || !priors_.is_product() ||
            !is_flat(part.location) || model_.range_of(*part.spread).upper < infinity ||
            model_.range_of(part.third()).lower > 0) {
            return false;
        }
        const std::optional<tail_orders>& shape = priors_.entry(*part.spread).tails;
        const std::optional<tail_orders>& power = priors_.entry(part.third()).tails;
        return shape && power && (shape->at_infinity + power->at_zero + growth{.log_x = order}).trend() >= 0;
    }

    /// One population can explain all the data, and leave the other to its prior. The first one's median may then be
    /// as short as it likes, and the second one's as long.
    [[nodiscard, gnu::cold]] verdict of_population(const moment& wanted, std::size_t index) const {
        const unknown_parameter* which = model_.unknown_at(index);
        const std::optional<tail_orders>& prior = priors_.entry(index).tails;
        if (which == nullptr || !prior || !priors_.is_product() || model_.parts.size() != 2 ||
            model_.design() != nullptr) {
            return {};
        }
        const tail_orders product = *prior + wanted.tails();
        const auto is_in_order = [&](double position) {
            vector positions = model_.starts().front();
            positions[*model_.place_of(index)] = position;
            return model_.label_disorder(model_.values(positions)) < 0;
        };
        constexpr double far_out = 30;  // in the logarithm, beyond where the other population lies
        const interval& range = which->line.range();
        const bool diverges =
            (range.lower == 0 && (product.at_zero + growth{.log_x = -1}).trend() >= 0 && is_in_order(-far_out)) ||
            (range.upper == infinity && (product.at_infinity + growth{.log_x = 1}).trend() >= 0 &&
             is_in_order(far_out));
        return diverges
                   ? verdict::no(
                         "under its prior, which is all that holds it where the other population explains the data")
                   : verdict{};
    }

    [[gnu::cold]] void require_proper_populations() const {
        for (const unknown_parameter& each : model_.unknowns()) {
            if (model_.is_mixture() && each.index < model_.law_size() && priors_.is_product() &&
                prior_is_proper(priors_.entry(each.index), each.line.range()) == verdict::outcome::does_not_exist) {
                refuse(
                    {"one population can explain all the data, and the other is then left to its prior. That of the ",
                     model_.name_of(each.index), " is improper"},
                    {model_.proper_priors_where([this](std::size_t index) { return index < model_.law_size(); })});
            }
        }
    }

    /// The likelihood levels off where the law becomes another, and the other two parameters follow.
    void require_no_plateau(const log_life_part& part) const {
        if (part.form().limits != nullptr && is_flat(part.third()) && is_flat(part.location) && is_flat(*part.spread)) {
            refuse({"as the ", model_.name_of(part.third()), " grows, the law becomes ",
                    part.form().limits->back().name, " and the likelihood levels off, so the integral diverges"},
                   {model_.proper_prior_for(part.third())});
        }
    }

    /// With m failures at the first time, the likelihood grows as the gap to the power m (shape - 1).
    [[gnu::cold]] void require_no_pole(const log_life_part& part) const {
        if (part.form().kind != extension::threshold || !model_.place_of(part.third())) {
            return;
        }
        const double end = model_.range_of(part.third()).upper;
        double ties = 0;
        for (const auto& [time, weight] : model_.block_of(part.third()).data.terms().densities) {
            ties += time == end ? weight : 0;
        }
        const double least = model_.range_of(*part.spread).lower;
        if (ties > 1 && (model_.place_of(*part.spread) ? least < 1 - 1 / ties : least <= 1 - 1 / ties)) {
            refuse(
                {ties, " units failed at the first time, ", end, ", so the integral diverges as the ",
                 model_.name_of(part.third()), " nears it with a shape up to ", 1 - 1 / ties,
                 ". It does not if rounded times are entered as intervals, or if the shape's prior starts above that"},
                {});
        }
    }

    [[gnu::cold]] void settle_regression() {
        trivial_vector<bool> is_held(model_.specs().size(), true);
        bool is_declared = !model_.has_rate_for_scale();
        double flat_count = 0;
        for (std::size_t i = 0; i < is_held.size(); ++i) {
            if (i >= model_.law_size() || model_.is_location(i)) {
                is_held[i] = !is_flat(i);
                flat_count += is_held[i] ? 0 : 1;
                is_declared = is_declared && (is_flat(i) || model_.has_proper_prior(i));
            }
        }
        if (flat_count > 0) {
            require_no_level_direction(is_held);
        }
        if (model_.parts.empty()) {
            return;
        }
        const log_life_part& part = model_.parts.front();
        const likelihood_block<>& block = model_.blocks.front();
        const bool is_plain_law = is_one_plain_law() && !(part.form().plain.is_gamma() && is_held[part.location]);
        const bool are_plain_data = !block.summary.truncated && !block.is_pooled() &&
                                    (model_.design() != nullptr || block.summary.failures > 0);
        if (const std::optional<growth> prior = spread_prior(part);
            prior && is_declared && is_plain_law && are_plain_data) {
            settle_spread(part, *prior, flat_count);
        }
    }

    [[gnu::cold]] void require_no_level_direction(const trivial_vector<bool>& is_held) const {
        const recession<> level{model_, is_held};
        const remedy for_flat = model_.proper_priors_where([&is_held](std::size_t index) { return !is_held[index]; });
        if (level.collinear.rows() > 0) {
            refuse({level.collinearity_in_words()}, {{remedy::action::fewer_covariates}, for_flat});
        }
        if (!level.is_separated.empty()) {
            refuse({level.separation_in_words(), ", so the likelihood levels off as the lives there move away"},
                   {for_flat});
        }
    }

    [[gnu::cold]] void settle_spread(const log_life_part& part, const growth& prior, double flat_count) {
        const likelihood_block<>& block = model_.blocks.front();
        const double failures = std::accumulate(block.interval_starts.weights.begin(),
                                                block.interval_starts.weights.end(), block.exact_failures());
        const growth tail = prior + growth{.log_x = flat_count - failures};
        if (tail.trend() >= 0) {
            refuse({"the integral diverges ", spread_growing(part), ", since ", failures,
                    " failures with known times or intervals are too few for ", flat_count,
                    " flat priors on the location and the coefficients"},
                   {model_.proper_prior_for(*part.spread)});
        }
        if (model_.law().facts().is_defective) {  // whose survivors need not fit a narrow law, so that end stays open
            spread_tail_ = tail;
        } else if (!recession<>{model_}.fits_exactly) {
            is_proper = true;
            spread_tail_ = tail;
        } else if (is_flat(*part.spread)) {
            refuse({"the integral diverges as the spread of the lives falls to 0, since ", exact_fit_in_words},
                   {model_.proper_prior_for(*part.spread)});
        }
    }

    const block_model<>& model_;
    const matched_priors<>& priors_;
    std::optional<growth> spread_tail_;  ///< of the posterior. If that `is_proper`, the other end falls exponentially
};

}  // namespace lifetest::detail
