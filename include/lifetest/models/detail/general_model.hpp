#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/likelihood/binned_times.hpp>
#include <lifetest/likelihood/life_integrals.hpp>
#include <lifetest/likelihood/units_at_risk.hpp>
#include <lifetest/models/detail/block_derivatives.hpp>
#include <lifetest/models/detail/general_verdicts.hpp>
#include <lifetest/models/detail/label_order.hpp>
#include <lifetest/models/detail/mixture_spikes.hpp>
#include <lifetest/models/detail/regression_directions.hpp>
#include <lifetest/models/detail/standard_coordinates.hpp>
#include <lifetest/models/detail/starting_points.hpp>

namespace lifetest::detail {

/// A `block_model` with the optional members that regressions, mixtures and failure modes declare. It compiles
/// those of a maximum only if `IsMaximised`, and those of a law that is undeclared, or made of
/// others, only if `TakesAnyLaw`.
template <bool IsMaximised, bool TakesAnyLaw>
class general_model final : public block_model<> {
public:
    explicit general_model(model_request wanted, const entry_filter& keeps = {})
        : block_model<>{std::move(wanted), keeps} {
        if constexpr (TakesAnyLaw) {
            if (design() != nullptr && parts.empty()) {
                require_movable();
                move_time_with(moved_family<>::over_values(request.law, specs().size() + 1));
            }
            find_units();
        }
        facts_.needs_general_search = true;
        facts_.sample_size = data().failures + data().survivors;
        facts_.cost = cost();
        facts_.has_independent_modes = has_named_modes() && (!is_for_posterior() || priors().is_product());
        facts_.has_labels = is_mixture();
        facts_.are_labels_alike = TakesAnyLaw && !IsMaximised && is_mixture() && have_one_prior(*this);
        facts_.has_one_branch = law().facts().log_life && parts.size() == 1 && parts[0].form().kind == extension::none;
        if (is_mixture() && is_stretchable(law()) && parts.size() == 2) {
            const unknown_parameter* second = unknown_at(parts[1].location);
            if (second != nullptr && (!IsMaximised || second->line.is_logarithmic() || second->is_real_line())) {
                facts_.label_place = place_of(second->index);
                facts_.label_sign = parts[1].role_of(second->index) == parameter_role::rate ? -1 : 1;
            }
        }
    }

    [[nodiscard, gnu::cold]] model_pointer without_data() const override {
        model_request alone = request;
        alone.data = {likelihood_terms{}, {}, request.data.design, request.data.use};
        return share<general_model, statistical_model>(std::move(alone));
    }

    [[nodiscard]] estimand estimand_of(const quantity_request& wanted, const regressor_shift& by) const override {
        if (wanted.factor != nullptr && design() != nullptr) {
            return acceleration(wanted.factor->test(), by);
        }
        if (TakesAnyLaw && wanted.first_mode != nullptr) {
            return probability_of(wanted.first_mode->mode());
        }
        estimand result = estimand_builder<>{*this, wanted}.result;
        if (result.as<mean_life>() != nullptr) {
            result.value = [rules = life_integrals<>{law()}](parameter_view at) { return rules.mean(at); };
            result.cost = std::min(result.cost, integral_cost());
        }
        move_to_condition(result, by);
        return result;
    }

    [[nodiscard]] std::shared_ptr<const posterior_verdicts> verdicts() const override {
        if constexpr (!IsMaximised) {
            return share<general_verdicts<>>(*this);
        }
        return nullptr;
    }

    void explain_missing_maximum() const override {
        if (IsMaximised && blocks.size() == 1 && design() == nullptr && !(data().last_alive > data().first_failure)) {
            refuse_with("the likelihood has no finite maximum: one time agrees with every observation",
                        remedies_for_maximum(dimension()));
        }
        if (IsMaximised && is_mixture()) {
            refuse_with(
                "the likelihood of the mixture has no regular maximum: every search ends in one population, or in a "
                "spike on a few failures. The data do not show two",
                {{remedy::action::one_population}, {remedy::action::use_posterior}});
        }
    }

    [[nodiscard]] std::vector<vector> starts() const override { return starting_points<TakesAnyLaw>{*this}.all(); }

    [[nodiscard]] model_pointer thinned() const override {
        constexpr std::uint32_t stride = 31;  // a prime, so that it seldom falls in with a pattern of the rows
        constexpr std::size_t enough_failures = 2000;
        if constexpr (IsMaximised) {
            if (design() == nullptr) {
                return binned();
            }
        }
        if (!IsMaximised || !has_exact_derivatives(*this) ||
            blocks.front().of(term_kind::density).size() <= stride * enough_failures) {
            return nullptr;
        }
        return share<general_model, statistical_model>(request,
                                                       [](std::uint32_t entry) { return entry % stride == 0; });
    }

    [[nodiscard]] std::optional<expansion> derivatives(vector_view at) const override {
        return has_exact_derivatives(*this) ? std::optional{exact_derivatives(*this, at)} : std::nullopt;
    }

    [[nodiscard]] std::shared_ptr<const level_directions> find_level_directions() const override {
        if constexpr (IsMaximised) {
            return design() != nullptr ? regression_levels() : nullptr;
        }
        return nullptr;
    }

    [[nodiscard]] bool is_spurious(vector_view at) const override {
        return IsMaximised && TakesAnyLaw && is_mixture() && is_spike(*this, at);
    }
    [[nodiscard]] std::shared_ptr<const spike_layout> spikes(vector_view estimate) const override {
        if constexpr (IsMaximised && TakesAnyLaw) {
            return is_mixture() ? share<spike_layout>(spikes_of_mixture(*this, estimate)) : nullptr;
        }
        return nullptr;
    }
    void shear(std::span<double> x, double direction) const override { standardise_parts(*this, x, direction); }
    [[nodiscard]] double edge_width(vector_view at) const override {
        return IsMaximised ? narrowest_edge(*this, at) : infinity;
    }
    [[nodiscard]] double label_disorder(parameter_view at) const override {
        return TakesAnyLaw ? log_median_ratio(law(), at) : 0;
    }
    double to_log_gap(std::span<double> at, bool is_centred) const override {
        return TakesAnyLaw ? ordered_locations<>{*this, is_centred}.from(at) : 0;
    }
    double from_log_gap(std::span<double> at, double log_gap, bool is_centred) const override {
        return TakesAnyLaw ? ordered_locations<>{*this, is_centred}.to(at, log_gap) : 0;
    }
    [[nodiscard]] std::optional<vector> relabelled(vector_view at) const override {
        return TakesAnyLaw ? with_other_labels(*this, at) : std::nullopt;
    }

    [[nodiscard]] stable_vector<scale_group> scale_groups() const override {
        stable_vector<scale_group> groups;
        for (const likelihood_block<>& block : blocks) {
            if (std::optional<scale_group> own = scale_group_of(block)) {
                groups.emplace_back(*std::move(own));
            }
        }
        return groups;
    }

    [[nodiscard]] std::shared_ptr<const fleet_hazards> fleet(const event& wanted) const override {
        return share<units_at_risk<>>(*request.law, request.data, wanted);
    }

    /// Each has the names that its law has alone.
    [[nodiscard, gnu::cold]] std::vector<independent_mode> modes() const override {
        std::vector<independent_mode> all;
        while (TakesAnyLaw && all.size() < law().facts().parts.size()) {
            const family_part& part = law().facts().parts[all.size()];
            model_request own{part.law, {blocks[all.size()].data}, part.law->facts().specs};
            prior_set own_priors;
            for (std::size_t i = 0; i < own.specs.size(); ++i) {
                own.settings.push_back(request.settings[part.offset + i]);
                if (is_for_posterior()) {
                    access::inside(own_priors).entries.emplace_back(priors().entry(part.offset + i)).name =
                        own.specs[i].tag.name();
                }
            }
            own.priors = is_for_posterior() ? share<matched_priors<>>(*part.law, own.specs, own_priors) : nullptr;
            all.push_back({part.label, part.offset, std::move(own)});
        }
        return all;
    }

private:
    /// A covariate would move any other end of the support, and the likelihood would jump as that passed a failure.
    [[gnu::cold]] void require_movable() const {
        const interval needed{adds_to_time() ? -infinity : 0, infinity};
        const auto members = two_members();
        holds_for_each_law(law(), [&](const family& each, std::size_t offset) {
            const interval one = each.support(parameter_view{members[0]}.subspan(offset));
            const interval ends = fixed_ends(one, each.support(parameter_view{members[1]}.subspan(offset)));
            const char* rule = "the data have covariates, so the law must live on 0 to infinity, or on the whole line";
            if (is_finite(one.upper)) {
                fail<invalid_input>({rule, ", but it has an upper end, which a stretch of the time would move"});
            }
            if (one.lower != needed.lower || ends.lower != needed.lower) {
                fail<invalid_input>({rule,
                                     ", but it has a threshold, which a stretch of the time would move. Fix that "
                                     "at 0; if it is known to be later, subtract it from the times"});
            }
            return true;
        });
    }

    /// The same failures and survivors in bins. Null if they are few.
    [[nodiscard, gnu::cold]] model_pointer binned() const {
        constexpr std::size_t bins = 100;
        constexpr std::size_t many_rows = 5 * bins;
        const likelihood_terms& whole = request.data.whole.terms();
        if (blocks.size() > 1 || data().truncated || blocks.front().is_pooled() ||
            whole.densities.size() + whole.survivals.size() < many_rows) {
            return nullptr;
        }
        likelihood_terms fewer = whole;
        fewer.densities = in_bins(whole.densities, 2 * bins);
        fewer.survivals = in_bins(whole.survivals, bins);
        model_request rough = request;
        rough.data.whole = std::move(fewer);
        return share<general_model, statistical_model>(std::move(rough));
    }

    [[gnu::cold]] void find_units() {
        const starting_points<TakesAnyLaw> points{*this};
        const auto has_any_size = [&points](const unknown_parameter& each) { return points.has_any_size(each); };
        if (std::any_of(unknowns().begin(), unknowns().end(), has_any_size)) {
            const vector found = points.units_at(values(points.all().front()));
            for (std::size_t place = 0; place < dimension(); ++place) {
                unknowns_[place].unit = found[place];
            }
        }
    }

    [[nodiscard]] std::shared_ptr<const level_directions> regression_levels() const {
        recession<> found{*this};
        if (found.fits_exactly) {
            refuse_with(concat({"the likelihood has no finite maximum: it keeps rising as the spread of the lives "
                                "falls to 0, since ",
                                exact_fit_in_words}),
                        {{remedy::action::known_value}, {remedy::action::fewer_covariates}});
        }
        if (found.is_empty()) {
            return nullptr;
        }
        const auto is_uncertain = [&found](std::uint32_t entry) { return !found.is_separated[entry]; };
        model_pointer reduced =
            found.is_separated.empty() ? nullptr : share<general_model, statistical_model>(request, is_uncertain);
        return share<regression_directions<>>(*this, std::move(found), std::move(reduced));
    }

    [[nodiscard, gnu::cold]] double cost() const {
        constexpr double vector_term = 2;
        constexpr double gamma_tail = 12;
        constexpr double scalar_term = 60;
        double sum = 0;
        for (const likelihood_block<>& block : blocks) {
            const auto tails =
                static_cast<double>(block.rows[1].size() + block.rows[2].size() + 4 * block.interval_starts.size());
            const double terms = static_cast<double>(block.rows[0].size()) + tails;
            const trivial_vector<log_life_part> laws = log_life_parts(block.law);
            sum += (block.takes_nodes() ? 30 : 200) +
                   terms * (laws.empty() ? scalar_term : static_cast<double>(block.origin.regressors()) / 4);
            for (const log_life_part& part : laws) {
                const bool is_gamma = part.form().plain.log_gamma != nullptr;
                const bool is_plain = laws.size() == 1 && part.form().kind == extension::none;
                sum += terms * (is_plain ? 1 : 2) * vector_term + (is_gamma ? tails * gamma_tail : 0);
            }
        }
        return sum;
    }

    /// Of an integral over the life, in the units of `estimand::cost`.
    [[nodiscard]] double integral_cost() const {
        constexpr double by_trapezoids = 8;
        return (is_stretchable(law()) ? by_trapezoids : estimand_builder<>::integral_cost) * law().facts().cost();
    }

    [[gnu::cold]] void move_to_condition(estimand& result, const regressor_shift& by) const {
        const bool is_shifted = std::any_of(by.begin(), by.end(), [](double x) { return x != 0; });
        if (TakesAnyLaw && is_shifted && moves_time() && result.only_parameter.value_or(law_size()) < law_size() &&
            specs()[*result.only_parameter].tag != fraction) {
            result.value = [name = result.name](parameter_view /*at*/) -> number { refuse_at_other_condition(name); };
            result.coordinate.reset();
            add_condition(result, &by);
            return;
        }
        if (result.coordinate && !is_location(*result.coordinate)) {  // it is the same at every condition
            const std::size_t index = *result.coordinate;
            result.location.resize(specs().size() - law_size() + 1);
            if (index >= law_size()) {
                result.location[index - law_size() + 1] = 1;
            }
            return;
        }
        if (result.coordinate && is_shifted) {
            result.line = axis{natural_range(specs()[*result.coordinate])};
            if (has_rate_for_scale()) {  // the rate at another condition changes with the shape too
                result.kind = dependence::form::other;
                result.places.clear();
                result.on_law(*this);
            }
            result.coordinate.reset();
        }
        add_condition(result, &by);
        if (is_shifted) {
            result.shift = by;
            result.value = [this, by, at_use = std::move(result.value)](parameter_view at) {
                return at_use(shifted(at, by));
            };
        }
    }

    [[nodiscard, gnu::cold]] estimand acceleration(const condition& test, const regressor_shift& by) const {
        if (TakesAnyLaw && adds_to_time()) {
            fail<invalid_input>(
                {"an acceleration factor is asked for, but the law must live on 0 to infinity for "
                 "that: on the whole line, a covariate adds to the life. Ask for its coefficient"});
        }
        vector contrast = multiple(-1, shift_to(test));
        add_multiple(contrast, 1, by);
        estimand result;
        result.kind = dependence::form::acceleration;
        result.name = "the acceleration factor at";
        for (std::size_t i = 0; i < test.size(); ++i) {
            result.name += concat({i == 0 ? " " : ", ", design()->covariates[i].name, " = ", test[i].text()});
        }
        result.line = axis{{0, infinity}};
        result.value = [contrast, first = law_size()](parameter_view at) {
            double sum = 0;
            for (std::size_t j = 0; j < contrast.size(); ++j) {
                sum += contrast[j] * at[first + j].value;
            }
            return number::from_log(sum);
        };
        add_condition(result, &contrast);
        result.location.front() = 0;
        return result;
    }

    [[nodiscard, gnu::cold]] estimand probability_of(const std::string& label) const {
        const std::size_t mode = law().index_of_mode(label);
        const bool is_certain = law().facts().parts.size() == 1;
        estimand result;
        result.name = concat({"the probability of mode ", label});
        result.line = axis{{0, 1}};
        result.is_probability = true;
        result.first_mode = mode;
        result.cost = integral_cost();
        result.value = [rules = life_integrals<>{law()}, mode, is_certain](parameter_view at) {
            return number::from_log(is_certain ? 0 : rules.log_probability(at, mode));
        };
        if (!is_certain) {
            result.on_law(*this);
        }
        return result;
    }

    /// With a third parameter, the location's width is that of another ridge. Between bounds, a position does not
    /// widen.
    [[nodiscard, gnu::cold]] std::optional<scale_group> scale_group_of(const likelihood_block<>& block) const {
        if (!block.law.facts().log_life || !priors().is_product() || has_rate_for_scale()) {
            return std::nullopt;
        }
        const log_life_part part = log_life_parts(block.law, block.offset).front();
        const unknown_parameter* spread = part.spread ? unknown_at(*part.spread) : nullptr;
        if (part.form().kind != extension::none || spread == nullptr || !spread->line.is_logarithmic()) {
            return std::nullopt;
        }
        scale_group group{*place_of(spread->index), part.spread_sign()};
        for (std::size_t place = 0; place < dimension(); ++place) {
            const unknown_parameter& each = unknowns()[place];
            if (each.index == part.location || each.index >= law_size()) {
                if (!each.is_real_line() && !each.line.is_logarithmic()) {
                    return std::nullopt;
                }
                group.members.push_back(place);
            }
        }
        return group.members.empty() ? std::nullopt : std::optional{group};
    }
};

}  // namespace lifetest::detail
