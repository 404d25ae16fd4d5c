#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/estimation/detail/multivariate_interface.hpp>
#include <lifetest/likelihood/likelihood_block.hpp>
#include <lifetest/model/estimation_data.hpp>
#include <lifetest/model/matched_priors.hpp>
#include <lifetest/model/parameter_values.hpp>
#include <lifetest/model/unknown_parameter.hpp>

namespace lifetest::detail {

/// A maximum may lie at a closed end of a range, and a posterior has no mass there.
enum class purpose { maximum, posterior };

/// A law, its data and its coefficients, as a function of the positions of the unknowns. The spreads come first and the
/// coefficients last, so that the law at the use condition depends on the first few alone.
class life_model {
public:
    std::shared_ptr<const family> law;
    estimation_data data;
    std::vector<std::string> coefficient_names;
    std::vector<parameter_spec> specs;
    matched_priors priors;
    std::vector<log_life_part> parts;
    std::vector<likelihood_block> blocks;  ///< one for each failure mode that the data name, or else one in all
    std::vector<unknown_parameter> unknowns;
    std::vector<number> prototype;  ///< with the known values
    vector units;

    life_model(std::shared_ptr<const family> model, estimation_data observed, const prior_set& settings, purpose goal,
               const entry_filter& keeps = {})
        : law{std::move(model)},
          data{std::move(observed)},
          coefficient_names{data.design ? data.design->coefficient_names() : std::vector<std::string>{}},
          specs{with_coefficients(*law, coefficient_names)},
          priors{*law, specs, settings},
          parts{log_life_parts(*law)},
          prototype{law->facts().prototype} {
        require_count("the number of parameters of the distribution", law->facts().specs.size());
        prototype.resize(specs.size(), 0.0);
        make_blocks(keeps);
        for (std::size_t i = 0; i < specs.size(); ++i) {
            add_parameter(i, goal);
        }
        std::stable_sort(unknowns.begin(), unknowns.end(),
                         [this](const auto& a, const auto& b) { return rank_of(a.index) < rank_of(b.index); });
        places_.resize(specs.size());
        for (const unknown_parameter& each : unknowns) {
            places_[each.index] = units.size();
            units.push_back(each.unit);
        }
        for (const likelihood_block& block : blocks) {
            settle(block);
        }
    }

    life_model(const life_model&) = delete;
    life_model& operator=(const life_model&) = delete;

    [[nodiscard]] std::size_t dimension() const { return unknowns.size(); }
    [[nodiscard]] std::size_t law_size() const { return law->facts().specs.size(); }
    [[nodiscard]] std::string name_of(std::size_t index) const { return std::string{specs[index].tag.name()}; }
    /// Of a parameter among the unknowns.
    [[nodiscard]] const std::optional<std::size_t>& place_of(std::size_t index) const { return places_[index]; }
    [[nodiscard]] bool has_named_modes() const {
        return law->facts().made_as == composition::competing && !data.modes.empty();
    }

    [[nodiscard]] const likelihood_block& block_of(std::size_t index) const {
        return *std::find_if(blocks.rbegin(), blocks.rend(),
                             [index](const auto& block) { return block.offset <= index; });
    }

    /// Given only the first few positions, the other unknowns keep the prototype's values.
    [[nodiscard]] parameter_values values(vector_view positions) const {
        parameter_values at{prototype};
        for (std::size_t i = 0; i < positions.size(); ++i) {
            at[unknowns[i].index] = unknowns[i].value(positions[i]);
        }
        return at;
    }

    [[nodiscard]] vector positions(parameter_view at) const {
        vector result;
        result.reserve(unknowns.size());
        for (const unknown_parameter& each : unknowns) {
            result.push_back(each.position(at[each.index]));
        }
        return result;
    }

    [[nodiscard]] bool is_at_search_bound(vector_view positions) const {
        return !std::equal(unknowns.begin(), unknowns.end(), positions.begin(),
                           [](const auto& each, double x) { return !each.is_at_search_bound(x); });
    }

    /// Takes the law to another condition.
    void shift(std::span<number> at, vector_view regressors) const {
        double stretch = 0;
        for (std::size_t j = 0; j < regressors.size(); ++j) {
            stretch += regressors[j] * at[law_size() + j].value;
        }
        for (std::size_t i = 0; stretch != 0 && i < parts.size(); ++i) {
            parts[i].stretch(at, stretch);
        }
    }

    [[nodiscard]] vector shift_to(const condition& other) const {
        if (!data.design) {
            refuse_condition();
        }
        return plus_multiple(data.design->row(other), -1, data.use);
    }

    /// `at` are the values at these positions.
    [[nodiscard]] double log_likelihood(vector_view positions, parameter_view at) const {
        double sum = 0;
        for (std::size_t i = 0; i < blocks.size(); ++i) {
            threshold_gap start;
            if (const std::optional<std::size_t>& place = thresholds_[i]) {
                start = {unknowns[*place].line.range().upper, unknowns[*place].gap(positions[*place])};
            }
            sum += blocks[i].log_likelihood(at.subspan(blocks[i].offset), start);
        }
        return sum;
    }

    [[nodiscard]] double log_likelihood(vector_view positions) const {
        return log_likelihood(positions, values(positions));
    }

    /// The range of the lives that any member of the model can give.
    [[nodiscard]] interval time_range() const {
        const auto [one, other] = two_members();
        interval range = fixed_ends(law->support(one), law->support(other));
        double earliest = infinity;
        for (const unknown_parameter& each : unknowns) {
            if (is_threshold(specs[each.index])) {
                const double offset = law->facts().clock_offset;
                earliest = std::min(
                    earliest, offset > 0 ? std::max(each.line.range().lower - offset, 0.0) : each.line.range().lower);
            }
        }
        range.lower = earliest < infinity ? std::min(earliest, law->support(one).lower) : range.lower;
        return range;
    }

private:
    void make_blocks(const entry_filter& keeps) {
        if (data.design && !is_stretchable(*law)) {
            throw invalid_input{
                "the data have covariates, so the law must be one whose scale they can move: the exponential, inverse "
                "exponential, Rayleigh, Weibull, lognormal, loglogistic, gamma, Burr, exponentiated Weibull or "
                "generalized gamma, with no age"};
        }
        if (!has_named_modes()) {
            blocks.emplace_back(*law, 0, data.whole, data.design.get(), data.use, keeps);
            return;
        }
        for (const auto& [label, terms] : data.modes) {
            static_cast<void>(law->index_of_mode(label));
        }
        for (const family_part& mode : law->facts().parts) {
            const auto own = std::find_if(data.modes.begin(), data.modes.end(),
                                          [&mode](const auto& each) { return each.first == mode.label; });
            likelihood_terms terms = (own != data.modes.end() ? own->second : data.whole).terms();
            if (own == data.modes.end()) {  // no unit has failed in this mode yet
                terms.survivals.insert(terms.survivals.end(), terms.densities.begin(), terms.densities.end());
                terms.densities.clear();
            }
            terms.log_constant = blocks.empty() ? data.whole.terms().log_constant : 0;
            blocks.emplace_back(*mode.law, mode.offset, std::move(terms), nullptr, vector{});
        }
    }

    void add_parameter(std::size_t index, purpose goal) {
        const parameter_spec& spec = specs[index];
        const prior_entry& prior = priors.entry(index);
        if (prior.name != spec.tag.name()) {
            throw invalid_input{"a prior or a value is given for the " + prior.name +
                                ", but with covariates, parts or a third unknown it must be given for the " +
                                name_of(index)};
        }
        if (prior.known_value) {
            prototype[index] = checked_known(spec, spec.tag, *prior.known_value);
            return;
        }
        const likelihood_block& block = block_of(index);
        const data_summary& summary = block.summary;
        if (spec.range == parameter_range::non_negative_threshold && block.law.facts().clock_offset == 0) {
            block.require_positive_failures();
        }
        unknown_parameter each{
            index, axis{open_range(spec, prior.support, summary.first_failure, block.law.facts().clock_offset)}};
        const bool is_location =
            std::any_of(parts.begin(), parts.end(), [index](const auto& part) { return part.location == index; });
        if (index >= law_size()) {
            each.unit = each.is_real_line() ? 1 / block.origin.spreads[index - law_size()] : 1;
        } else if (spec.range == parameter_range::positive && !is_location) {
            each.reach = {-largest_log_parameter, largest_log_parameter};
        } else if (is_threshold(spec)) {
            each.is_reflected = goal == purpose::maximum && is_finite(each.line.range().upper);
            each.length =
                summary.typical_time > summary.first_failure ? summary.typical_time - summary.first_failure : 1;
        } else if (spec.range == parameter_range::share) {
            // A mixture with a share of 1 is no mixture.
            each.is_reflected = goal == purpose::maximum && law->facts().made_as != composition::mixture;
        }
        // Towards a law with a sharp end, the likelihood is a ridge too narrow for differences. Here it is within a
        // thousandth of that law's.
        constexpr double farthest_skew = 40;
        for (const log_life_part& part : parts) {
            if (goal == purpose::maximum && !part.form().limits[0].empty() && index == part.third()) {
                each.reach = each.is_real_line() ? interval{-farthest_skew, farthest_skew}
                                                 : interval{-2 * std::log(farthest_skew), each.reach.upper};
            }
        }
        unknowns.push_back(each);
    }

    [[nodiscard]] int rank_of(std::size_t index) const {
        enum rank { of_spread, of_other, of_location, of_coefficient };
        for (const log_life_part& part : parts) {
            if (part.spread == index || part.location == index) {
                return part.spread == index ? of_spread : of_location;
            }
        }
        return index < law_size() ? of_other : of_coefficient;
    }

    /// Finds the block's unknown threshold, and refuses data that its law cannot produce.
    void settle(const likelihood_block& block) {
        std::optional<std::size_t>& threshold = thresholds_.emplace_back();
        for (std::size_t i = block.offset; i < block.offset + block.law.facts().specs.size(); ++i) {
            if (is_threshold(specs[i]) && places_[i]) {
                if (threshold || block.law.facts().parts.size() > 1) {
                    throw invalid_input{"the " + name_of(i) +
                                        " is a threshold, but must then be known: the data do not say which failure "
                                        "bounds it"};
                }
                threshold = is_finite(unknowns[*places_[i]].line.range().upper) ? places_[i] : std::nullopt;
            }
        }
        if (!block.origin.takes_logs) {
            const auto [one, other] = two_members();
            require_supported(block.law, parameter_view{one}.subspan(block.offset),
                              parameter_view{other}.subspan(block.offset), block.summary);
        }
    }

    /// Members that differ in every unknown parameter.
    [[nodiscard]] std::array<parameter_values, 2> two_members() const {
        const vector start = positions(prototype);
        return {values(plus_multiple(start, 0.1, units)), values(plus_multiple(start, 0.3, units))};
    }

    std::vector<std::optional<std::size_t>> places_;
    std::vector<std::optional<std::size_t>> thresholds_;  ///< for each block, the place of its unknown one
};

}  // namespace lifetest::detail
