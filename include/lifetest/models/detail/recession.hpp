#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/models/detail/block_model.hpp>
#include <lifetest/numerics/linear/cone.hpp>

namespace lifetest::detail {

/// The directions in which the likelihood of a regression never falls. Each row has z = (log time - location) / spread,
/// which is linear in (location / spread, 1 / spread). A direction there costs nothing if it leaves z alone at each
/// exact failure, raises it at no survivor, and lowers it at no unit found failed: a question of linear inequalities.
template <on_demand = 0>
class recession {
public:
    bool fits_exactly = false;  ///< the spread can fall to 0 along one
    /// The rest hold the spread. Directions are in the location at the use condition and the coefficients.
    matrix collinear;                   ///< those that change no row
    matrix undetermined;                ///< those that change no row but the separated ones
    vector direction;                   ///< in which the probability of every separated row rises to 1
    trivial_vector<bool> is_separated;  ///< for each entry of the design; empty if none is

    /// A known parameter may not move, nor one that `is_held`.
    [[gnu::cold]] explicit recession(const block_model<>& model, trivial_vector<bool> is_held = {})
        : model_{model}, block_{model.blocks.front()} {
        is_held.resize(model.specs().size());
        for (std::size_t i = 0; i < is_held.size(); ++i) {
            is_held[i] = is_held[i] || !model.place_of(i);
        }
        const row_origin& origin = block_.origin;
        const std::size_t width = origin.width();
        collinear = undetermined = matrix{0, width - 1};
        scales_.assign(width, 1);
        std::transform(origin.spreads.begin(), origin.spreads.end(), scales_.begin() + 1,
                       [](double x) { return 1 / x; });
        scales_.back() = origin.adds ? 1 / spread_of_times() : 1;
        matrix equalities = scaled(block_.of(term_kind::density).gram(origin));
        const double size = std::max(equalities[0][0], 1.0);
        add_held(is_held, size, equalities);
        const matrix open = null_space(equalities);
        if (open.rows() > 0) {
            search(open);
        }
    }

    [[nodiscard]] bool is_empty() const { return !fits_exactly && undetermined.rows() == 0; }

    /// Such as "no unit failed at supplier = new".
    [[nodiscard]] const std::string& separation_in_words() const { return separation_; }

    [[nodiscard, gnu::cold]] std::string collinearity_in_words() const {
        std::vector<std::string> names;
        const covariate_design& design = *model_.design();
        for (std::size_t i = 0; i < design.covariates.size(); ++i) {
            bool is_involved = false;
            for (std::size_t k = 0; k < collinear.rows(); ++k) {
                is_involved = is_involved || involves(collinear[k], i);
            }
            if (is_involved) {
                names.push_back('"' + design.covariates[i].name + '"');
            }
        }
        if (names.size() < 2) {
            return concat({(names.empty() ? "a covariate" : "the covariate " + names.front()),
                           " has the same value in all the data, so nothing shows its effect"});
        }
        return concat(
            {"the covariates ", listed_with_and(names), " are collinear, so the data cannot tell their effects apart"});
    }

    /// A direction as a change of the positions, for a model without bounds on these parameters.
    [[nodiscard, gnu::cold]] vector in_positions(vector_view step) const {
        vector result(model_.dimension());
        const auto set = [&](std::size_t index, double change) {
            if (const auto& place = model_.place_of(index)) {
                result[*place] = change;
            }
        };
        for (const log_life_part& part : model_.parts) {
            const double of_scale = model_.has_rate_for_scale() ? model_.law().rate_power(model_.values({})) : 1;
            set(part.location, part.role_of(part.location) == parameter_role::rate ? -step[0] : of_scale * step[0]);
        }
        for (std::size_t j = 1; j < step.size(); ++j) {
            set(model_.law_size() + j - 1, step[j]);
        }
        return result;
    }

private:
    struct bound {
        std::uint32_t entry;
        bool is_survivor;
    };

    [[nodiscard]] matrix scaled(const matrix& gram) const { return congruent(matrix::diagonal(scales_), gram); }

    /// Their range, or 1 if they are all equal.
    [[nodiscard]] double spread_of_times() const {
        const data_summary& seen = block_.summary;
        const double range = std::abs(seen.last_alive - seen.first_failure);
        return range > 0 && is_finite(range) ? range : 1;
    }

    /// The direction c changes z by c . row. A held parameter is one more row whose z it may not change.
    [[gnu::cold]] void add_held(const trivial_vector<bool>& is_held, double size, matrix& equalities) const {
        const row_origin& origin = block_.origin;
        const std::size_t last = origin.width() - 1;
        const auto add = [&](vector row) {
            std::transform(row.begin(), row.end(), scales_.begin(), row.begin(), std::multiplies{});
            for (std::size_t i = 0; i < row.size(); ++i) {
                add_multiple(equalities[i], size * row[i] / dot(row, row), row);
            }
        };
        const auto unit_row = [&](std::size_t column, double of_time) {
            vector row(last + 1);
            row[last] = of_time;
            row[column] = 1;
            return row;
        };
        const auto hold_use_condition = [&](double log_time) {
            vector row = unit_row(0, log_time - origin.log_time);
            std::copy(origin.use.begin(), origin.use.end(), row.begin() + 1);
            add(row);
        };
        if (model_.parts.empty()) {  // only the coefficients are known to move the law
            add(unit_row(last, 1));
            hold_use_condition(origin.log_time);
        }
        for (const log_life_part& part : model_.parts) {
            // With several populations, one can fit exactly whatever the data: that is for the search to avoid.
            if (!part.spread || is_held[*part.spread] || model_.parts.size() > 1) {
                add(unit_row(last, 1));
            }
            if (is_held[part.location]) {
                // A held rate fixes z at the time 1, and a held scale at the scale.
                hold_use_condition(model_.has_rate_for_scale() ? 0 : part.location_at(model_.values({})));
            }
        }
        for (std::size_t j = 0; j < origin.regressors(); ++j) {
            if (const std::size_t index = model_.law_size() + j; is_held[index]) {
                add(unit_row(j + 1, model_.values({})[index].value));
            }
        }
    }

    [[gnu::cold]] void search(const matrix& open) {
        const std::size_t width = open.columns();
        const matrix unscaled = open * matrix::diagonal(scales_);
        matrix bounds{0, open.rows()};
        trivial_vector<bound> sources;
        const auto add = [&](const vector& row, double sign) {
            const vector within = unscaled * row;
            const double length = std::sqrt(dot(within, within));
            // The null space itself is right to about 1e-6.
            bounds.add_row(multiple(length > 1e-5 ? sign / length : 0, within));
        };
        for (const term_rows<>* rows : {&block_.of(term_kind::survival), &block_.interval_starts,
                                        &block_.of(term_kind::cdf), &block_.interval_ends}) {
            const bool is_survivor = rows == &block_.of(term_kind::survival) || rows == &block_.interval_starts;
            for (std::size_t i = 0; i < rows->size(); ++i) {
                add(rows->row(i), is_survivor ? -1 : 1);
                sources.push_back({rows->entries[i], is_survivor});
            }
        }
        vector sharper(width);
        sharper.back() = 1;
        add(sharper, 1);
        const cone_direction widest = widest_direction(bounds);
        fits_exactly = widest.is_strict.back();
        if (fits_exactly || !model_.design()) {
            return;
        }
        const auto directions_across = [&](bool with_strict) {
            matrix gram{open.rows(), open.rows()};
            for (std::size_t row = 0; row < bounds.rows(); ++row) {
                for (std::size_t i = 0; (with_strict || !widest.is_strict[row]) && i < gram.rows(); ++i) {
                    add_multiple(gram[i], bounds[row][i], bounds[row]);
                }
            }
            const matrix found = null_space(gram) * unscaled;
            matrix result{0, width - 1};
            for (std::size_t i = 0; i < found.rows(); ++i) {
                result.add_row(in_parameters(found[i]));
            }
            return result;
        };
        collinear = directions_across(true);
        undetermined = directions_across(false);
        direction = in_parameters(unscaled.combine(widest.direction));
        for (std::size_t row = 0; row < sources.size(); ++row) {
            if (widest.is_strict[row]) {
                if (is_separated.empty()) {
                    describe(sources[row]);
                }
                is_separated.resize(model_.design()->covariates.front().values.size());
                is_separated[sources[row].entry] = true;
            }
        }
    }

    [[nodiscard]] vector in_parameters(vector_view change_of_z) const {
        vector result = multiple(-1, change_of_z.first(change_of_z.size() - 1));
        for (std::size_t j = 1; j < result.size(); ++j) {
            result[0] += result[j] * block_.origin.use[j - 1];
        }
        return result;
    }

    [[nodiscard]] bool involves(vector_view step, std::size_t covariate) const {
        constexpr double rounding = 1e-5;
        for (std::size_t j = 1; j < step.size(); ++j) {
            if (model_.design()->regressors[j - 1].covariate == covariate &&
                std::abs(step[j]) > rounding * scales_[j]) {
                return true;
            }
        }
        return false;
    }

    [[gnu::cold]] void describe(const bound& example) {
        const covariate_design& design = *model_.design();
        std::string where;
        for (std::size_t i = 0; i < design.covariates.size(); ++i) {
            if (involves(direction, i)) {
                where += (where.empty() ? " at " : ", ") + design.covariates[i].name + " = " +
                         design.covariates[i].value_of(example.entry).text();
            }
        }
        separation_ = example.is_survivor ? "no unit failed" + where
                                          : "every unit" + where + " had failed when it was first seen";
    }

    const block_model<>& model_;
    const likelihood_block<>& block_;
    vector scales_;  ///< that bring the columns to one size
    std::string separation_;
};

/// Why the spread of a regression has no estimate.
inline constexpr const char* exact_fit_in_words =
    "the coefficients can be chosen so that one time at each condition agrees with every observation, as when there "
    "are no more failures than coefficients";

}  // namespace lifetest::detail
