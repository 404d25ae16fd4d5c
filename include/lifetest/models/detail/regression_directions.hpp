#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/models/detail/recession.hpp>
#include <lifetest/numerics/search/roots.hpp>

namespace lifetest::detail {

/// The level directions of a regression whose covariates are collinear, or some of whose rows can be made certain.
template <on_demand = 0>
class regression_directions final : public level_directions {
public:
    /// The model must outlive this object. `reduced` lacks the separated rows, and is null if there are none.
    [[gnu::cold]] regression_directions(const block_model<>& model, recession<> found, model_pointer reduced)
        : model_{model}, found_{std::move(found)}, reduced_{std::move(reduced)} {
        collinear_count = found_.collinear.rows();
        if (collinear_count > 0) {
            warnings.push_back(concat({"Some figures have no estimate: ", found_.collinearity_in_words(), "."}));
        }
        if (reduced_) {
            warnings.push_back(
                concat({"Some figures have no estimate, and at most one bound: ", found_.separation_in_words(), "."}));
        }
    }

    [[nodiscard]] const statistical_model& determined_model() const override { return reduced_ ? *reduced_ : model_; }
    [[nodiscard]] surface determined_surface() const override {
        return pinned(determined_model(), found_.undetermined);
    }
    [[nodiscard]] surface whole_surface() const override { return pinned(model_, found_.collinear); }

    [[nodiscard, gnu::cold]] vector near_supremum(const surface& whole, const vector& top,
                                                  double height) const override {
        constexpr double farthest = 1e6;
        const vector step = unit_step(found_.direction);
        const auto sign = [&](double length) {
            return whole.height(plus_multiple(top, length, step)) > height ? 1.0 : -1.0;
        };
        const bool is_on_logarithm = !model_.parts.empty() && !model_.adds_to_time();
        const double spread = is_on_logarithm ? model_.parts.front().spread_at(model_.values(top)) : 1;
        const std::optional<double> length = root_of_increasing<double>(sign, 0.0, spread, spread / 4);
        return plus_multiple(top, std::min(length.value_or(0), farthest) + spread / 4, step);
    }

    [[nodiscard]] standing standing_of(const estimand& wanted, const vector& top) const override {
        if (changes_along(wanted, top, found_.collinear)) {
            return standing::collinear;
        }
        return changes_along(wanted, top, found_.undetermined) ? standing::separated : standing::determined;
    }

    [[gnu::cold]] void require_determined(const estimand& wanted, const vector& top) const override {
        const standing own = standing_of(wanted, top);
        if (own == standing::collinear) {
            refuse_with(concat({wanted.name, " has no estimate: ", found_.collinearity_in_words()}),
                        {{remedy::action::fewer_covariates}});
        }
        if (own == standing::separated) {
            fail<does_not_exist>({wanted.name, " has no estimate: ", found_.separation_in_words(),
                                  ", so the likelihood keeps rising as the lives there move away"});
        }
    }

private:
    [[nodiscard, gnu::cold]] surface pinned(const statistical_model& model, const matrix& directions) const {
        if (directions.rows() == 0) {
            return surface_of(model);
        }
        matrix pins{0, model.dimension()};
        for (std::size_t i = 0; i < directions.rows(); ++i) {
            vector row = unit_step(directions[i]);
            // Only the coefficients are drawn to 0, which leaves the location where the data put it.
            for (std::size_t k = 0; k < row.size(); ++k) {
                const unknown_parameter& each = model.unknowns()[k];
                row[k] = each.index < model.law_size() ? 0 : row[k] / (each.unit * each.unit);
            }
            pins.add_row(multiple(1 / std::sqrt(dot(row, unit_step(directions[i]))), row));
        }
        const auto height = [&model, pins](vector_view x) {
            const vector across = pins * x;
            return model.height(x) - dot(across, across) / 2;
        };
        const auto expand = [&model, pins](vector_view x, const matrix& frame) {
            const vector across = pins * x;
            expansion whole = expand_likelihood(model, x, frame);
            whole.add(
                expansion{-dot(across, across) / 2, multiple(-1, pins.combine(across)), pins.transposed() * pins}.in(
                    frame));
            return whole;
        };
        return {height, expand, model.units()};
    }

    [[nodiscard]] vector unit_step(vector_view direction) const {
        const vector step = found_.in_positions(direction);
        return multiple(1 / scaled_norm(step, model_.units()), step);
    }

    [[nodiscard, gnu::cold]] bool changes_along(const estimand& wanted, const vector& top,
                                                const matrix& directions) const {
        constexpr double rounding = 1e-6;  // of the directions themselves
        const auto value_at = [&](const vector& x) { return wanted.value(model_.values(x)).value; };
        const vector& multiples = wanted.location;
        for (std::size_t i = 0; i < directions.rows() && !wanted.places.empty(); ++i) {
            if (wanted.built_in || wanted.kind != dependence::form::other) {
                double size = std::abs(multiples[0]);
                for (std::size_t j = 1; j < multiples.size(); ++j) {
                    size += std::abs(multiples[j]) / model_.blocks.front().origin.spreads[j - 1];
                }
                if (std::abs(dot(multiples, directions[i])) > rounding * size) {
                    return true;
                }
            } else if (const double own = value_at(top);
                       !(std::abs(value_at(plus_multiple(top, 1, unit_step(directions[i]))) - own) <=
                         rounding * std::abs(own))) {
                return true;
            }
        }
        return false;
    }

    const block_model<>& model_;
    recession<> found_;
    model_pointer reduced_;
};

}  // namespace lifetest::detail
