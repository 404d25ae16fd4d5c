#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/likelihood/likelihood_block.hpp>
#include <lifetest/model/statistical_model.hpp>
#include <lifetest/numerics/insertion_sort.hpp>

namespace lifetest::detail {

/// Any law, also one made of others, with its data and any coefficients. Its log-likelihood is a sum of blocks. Third
/// parameters and spreads come first among the unknowns and the coefficients last, so that the law at the use condition
/// depends on the first few alone.
template <on_demand = 0>
class block_model : public statistical_model {
public:
    model_request request;
    trivial_vector<log_life_part> parts;       ///< empty unless all are declared, and any covariates move them
    stable_vector<likelihood_block<>> blocks;  ///< one for each failure mode that the data name, or else one in all

    block_model(model_request wanted, const entry_filter& keeps)
        : statistical_model{wanted}, request{std::move(wanted)} {
        const auto is_declared = [this](const family& each, std::size_t /*offset*/) {
            return each.facts().log_life && !(each.facts().is_delayed() && design() != nullptr);
        };
        if (holds_for_each_law(law(), is_declared)) {
            parts = log_life_parts(law());
        }
        make_blocks(keeps);
        data_ = blocks.size() == 1 ? blocks.front().summary : data_summary{request.data.whole.terms()};
        for (std::size_t i = 0; i < specs().size(); ++i) {
            add_parameter(i);
        }
        insertion_sort(unknowns_, [this](const auto& a, const auto& b) { return rank_of(a.index) < rank_of(b.index); });
        for (const likelihood_block<>& block : blocks) {
            settle(block);
        }
    }
    block_model(const block_model&) = delete;
    block_model& operator=(const block_model&) = delete;

    /// Null without covariates.
    [[nodiscard]] const covariate_design* design() const { return request.data.design.get(); }

    [[nodiscard]] bool adds_to_time() const { return blocks.front().origin.adds; }

    [[nodiscard]] bool is_mixture() const { return law().facts().made_as == composition::mixture; }
    [[nodiscard]] bool has_named_modes() const {
        return law().facts().made_as == composition::competing && !request.data.modes.empty();
    }
    [[nodiscard]] bool has_rate_for_scale() const { return is_rate_alias(law().rate_index()); }

    [[nodiscard]] bool is_location(std::size_t index) const {
        return std::any_of(parts.begin(), parts.end(), [index](const auto& part) { return part.location == index; });
    }

    [[nodiscard]] const likelihood_block<>& block_of(std::size_t index) const {
        std::size_t place = blocks.size() - 1;
        while (blocks[place].offset > index) {
            --place;
        }
        return blocks[place];
    }

    [[nodiscard]] double log_likelihood(parameter_view at, vector_view positions) const final {
        double sum = 0;
        for (std::size_t i = 0; i < blocks.size(); ++i) {
            sum += blocks[i].log_likelihood(at.subspan(blocks[i].offset), start_of(i, positions));
        }
        return sum;
    }

    void add_log_likelihoods(const parameter_draws& nodes, vector_view positions, double* result) const final {
        constexpr std::size_t fewest_nodes = 4;
        const auto takes_nodes = [](const likelihood_block<>& block) { return block.takes_nodes(); };
        if (nodes.size() < fewest_nodes || moves_time() || !std::all_of(blocks.begin(), blocks.end(), takes_nodes)) {
            statistical_model::add_log_likelihoods(nodes, positions, result);
            return;
        }
        for (std::size_t i = 0; i < blocks.size(); ++i) {
            trivial_vector<threshold_gap> starts(thresholds_[i] ? nodes.size() : 0);
            for (std::size_t node = 0; node < starts.size(); ++node) {
                const vector_view own = positions.subspan(node * dimension(), dimension());
                const bool is_as_before =
                    node > 0 && own[*thresholds_[i]] == (own.data() - dimension())[*thresholds_[i]];
                starts[node] = is_as_before ? starts[node - 1] : start_of(i, own);
            }
            blocks[i].add_log_likelihoods(nodes, starts.empty() ? nullptr : starts.data(), result);
        }
    }

    [[nodiscard]] regressor_shift shift_to(const condition& other) const final {
        return design() != nullptr ? plus_multiple(design()->row(other), -1, request.data.use)
                                   : statistical_model::shift_to(other);
    }

    [[nodiscard, gnu::cold]] regressor_shift shift_to_entry(std::uint32_t entry) const final {
        return shift_to(design()->condition_of(entry));
    }

    void shift(std::span<number> at, vector_view by) const final {
        double stretch = 0;
        for (std::size_t j = 0; j < by.size(); ++j) {
            stretch += by[j] * at[law_size() + j].value;
        }
        if (stretch != 0 && moves_time()) {
            at.back() = time_shift(at.back().value + stretch);
        }
        for (std::size_t i = 0; stretch != 0 && i < parts.size(); ++i) {
            parts[i].stretch(at, stretch);
        }
    }

    [[gnu::cold]] void add_condition(dependence& made_of, const regressor_shift* by) const final {
        made_of.location.assign(specs().size() - law_size() + 1, 0);
        made_of.location.front() = 1;
        if (by != nullptr) {
            std::copy(by->begin(), by->end(), made_of.location.begin() + 1);
        }
        for (std::size_t place = 0; place < dimension(); ++place) {
            const std::size_t index = unknowns_[place].index;
            if (index >= law_size() && (by == nullptr || made_of.location[index - law_size() + 1] != 0)) {
                made_of.places.push_back(place);
            }
        }
    }

private:
    [[nodiscard]] threshold_gap start_of(std::size_t block, vector_view positions) const {
        const std::optional<std::size_t>& place = thresholds_[block];
        return place && !positions.empty()
                   ? threshold_gap{unknowns_[*place].line.range().upper, unknowns_[*place].gap(positions[*place])}
                   : threshold_gap{};
    }

    [[gnu::cold]] void make_blocks(const entry_filter& keeps) {
        const estimation_data& observed = request.data;
        if (!has_named_modes()) {
            blocks.emplace_back(law(), std::size_t{0}, observed.whole, design(), observed.use, keeps);
            return;
        }
        for (const auto& [label, terms] : observed.modes) {
            static_cast<void>(law().index_of_mode(label));
        }
        for (const family_part& mode : law().facts().parts) {
            const auto own = std::find_if(observed.modes.begin(), observed.modes.end(),
                                          [&mode](const auto& each) { return each.first == mode.label; });
            likelihood_terms terms = (own != observed.modes.end() ? own->second : observed.whole).terms();
            if (own == observed.modes.end()) {  // no unit has failed in this mode yet
                terms.survivals.insert(terms.survivals.end(), terms.densities.begin(), terms.densities.end());
                terms.densities.clear();
            }
            terms.log_constant = blocks.empty() ? observed.whole.terms().log_constant : 0;
            blocks.emplace_back(*mode.law, mode.offset, std::move(terms), nullptr, vector{});
        }
    }

    void add_parameter(std::size_t index) {
        const parameter_range range = specs()[index].range;
        const likelihood_block<>& block = block_of(index);
        const data_summary& own = block.summary;
        const double offset = block.law.facts().clock_offset;
        if (range == parameter_range::non_negative_threshold && offset == 0 && !request.settings[index].known_value) {
            block.require_positive_failures();
        }
        unknown_parameter* const each = add(index, request.settings[index], own, offset);
        if (each == nullptr) {
            return;
        }
        if (index >= law_size()) {
            each->unit = each->is_real_line() ? 1 / block.origin.spreads[index - law_size()] : 1;
        } else if (is_location(index)) {
            each->bounds = {-infinity, infinity};
        } else if (!is_for_posterior()) {
            close_range(*each, own);
        }
    }

    /// A maximum may lie at a closed end of a range, or in a limiting law. A posterior has no mass there.
    void close_range(unknown_parameter& each, const data_summary& own) const {
        if (each.is_threshold) {
            each.is_reflected = is_finite(each.line.range().upper);
            each.length = own.typical_time > own.first_failure ? own.typical_time - own.first_failure : 1;
        } else if (specs()[each.index].range == parameter_range::share) {
            each.is_reflected = !is_mixture();  // a mixture with a share of 1 is no mixture
        }
        each.start = each.is_reflected ? 0 : each.start;
        for (const log_life_part& part : parts) {
            if (part.form().limits != nullptr && each.index == part.third()) {
                each.limits = part.form().limits;
                each.bounds = {-infinity, infinity};
            }
        }
    }

    [[nodiscard]] int rank_of(std::size_t index) const {
        enum rank { of_form, of_spread, of_other, of_location, of_coefficient };
        for (const log_life_part& part : parts) {
            if (part.form().kind != extension::none && part.third() == index) {
                return of_form;
            }
            if (part.spread == index || part.location == index) {
                return part.spread == index ? of_spread : of_location;
            }
        }
        return index < law_size() ? of_other : of_coefficient;
    }

    /// Finds the block's unknown threshold, and refuses data that its law cannot produce.
    [[gnu::cold]] void settle(const likelihood_block<>& block) {
        std::optional<std::size_t>& threshold = thresholds_.push_back({});
        for (std::size_t i = block.offset; i < block.offset + block.law.facts().specs.size(); ++i) {
            if (const unknown_parameter* each = unknown_at(i); each != nullptr && each->is_threshold) {
                if (threshold || block.law.facts().parts.size() > 1) {
                    fail<invalid_input>(
                        {"the ", name_of(i),
                         " is a threshold, but must then be known: the data do not say which failure bounds it"});
                }
                threshold = is_finite(each->line.range().upper) ? place_of(i) : std::nullopt;
            }
        }
        if (!block.origin.has_columns()) {
            const auto [one, other] = two_members();
            require_supported(block.law, parameter_view{one}.subspan(block.offset),
                              parameter_view{other}.subspan(block.offset), block.summary);
        }
    }

    trivial_vector<std::optional<std::size_t>> thresholds_;  ///< for each block, the place of its unknown one
};

}  // namespace lifetest::detail
