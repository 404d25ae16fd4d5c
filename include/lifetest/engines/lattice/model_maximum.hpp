#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numbers>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/engines/lattice/profile.hpp>
#include <lifetest/engines/lattice/regular_maximum.hpp>
#include <lifetest/engines/lattice/separate_modes.hpp>
#include <lifetest/estimation/detail/fit_seam.hpp>
#include <lifetest/estimation/detail/multivariate_interface.hpp>
#include <lifetest/models/detail/life_model_derivatives.hpp>
#include <lifetest/models/detail/model_estimand.hpp>
#include <lifetest/models/detail/recession.hpp>
#include <lifetest/models/detail/starting_points.hpp>
#include <lifetest/numerics/lazy.hpp>

namespace lifetest::detail {

/// The maximum of a likelihood in any number of unknowns. Where a regression has none, because some rows can be made
/// certain or some covariates are collinear, it is that of the other rows, and gives the figures that they determine.
class model_maximum final : public multivariate_maximum {
public:
    model_maximum(const any_distribution& law, const estimation_data& data, const prior_set& fixed)
        : model_{law.family({}), data, fixed, purpose::maximum} {
        const data_summary summary =
            model_.blocks.size() == 1 ? model_.blocks.front().summary : data_summary{data.whole.terms()};
        sample_size = summary.failures + summary.survivors;
        unknowns = model_.dimension();
        if (summary.failures == 0 && unknowns > 0) {
            refuse_without_failures(unknowns);
        }
        if (data.design) {
            settle_recession(fixed);
        }
        if (unknowns == 0) {
            top_ = {{}, model_.log_likelihood({}), {}, ascent_result::outcome::maximum};
        } else {
            const surface whole = fitted_surface();
            regular_maximum found{
                fitted(), whole, has_separate_modes(model_) ? std::vector<vector>{best_of_each_mode()} : starts(fixed)};
            top_ = std::move(found.best);
            warnings.insert(warnings.end(), found.warnings.begin(), found.warnings.end());
        }
        if (!is_finite(top_.height)) {
            throw does_not_exist{"the likelihood is 0 at the known values of the parameters"};
        }
        log_likelihood = top_.height;
        settle_folds();
    }

    [[nodiscard]] regressor_shift shift_to(const condition& other) const override { return model_.shift_to(other); }

    [[nodiscard]] std::vector<std::string> estimated_names() const override {
        std::vector<std::string> names;
        for (std::size_t i = 0; i < model_.specs.size(); ++i) {
            if (model_.place_of(i)) {
                names.push_back(model_.name_of(i));
            }
        }
        return names;
    }

    [[nodiscard]] std::vector<number> best(const regressor_shift& shift) const override {
        for (const log_life_part& part : model_.parts) {
            require_determined(make_estimand(model_, quantity{model_.specs[part.location].tag}, shift));
        }
        parameter_values at = model_.values(top_.position);
        model_.shift(at.all(), shift);
        return {at.all().begin(), at.all().end()};
    }

    [[nodiscard]] double estimate(const quantity_request& wanted, const regressor_shift& shift) const override {
        const model_estimand target = make_estimand(model_, wanted, shift);
        require_determined(target);
        return finite_estimate(value_at(target, top_.position), target.name);
    }

    [[nodiscard]] linear_estimate linearise(const quantity_request& wanted,
                                            const regressor_shift& shift) const override {
        const model_estimand target = make_estimand(model_, wanted, shift);
        require_determined(target);
        linear_estimate result{target.name, value_at(target, top_.position), target.line.range(),
                               is_probability(wanted, *model_.law)};
        finite_estimate(result.value, target.name);
        if (target.made_of.places.empty()) {
            return result;
        }
        if (at_end_) {
            throw does_not_exist{"the maximum lies at an end of the range of the " + model_.name_of(*at_end_) +
                                 ", so it gives no standard error"};
        }
        const axis line = line_for(target);
        const sparse_function g = function_of(target, line);
        // The search measured the curvature before its last step.
        const matrix& frame = frame_at_top_.get([this] {
            const surface whole = fitted_surface();
            return ascent{whole}.from(top_.position, top_.frame, 1).frame;
        });
        const expansion local = g.expand(top_.position, frame, model_.units);
        result.deviations = multiple(std::exp(line.log_slope(local.value)), local.gradient);
        if (!is_finite(result.standard_error() + local.value)) {
            throw does_not_exist{
                target.name +
                " is not a smooth function of the parameters at their estimates, so it has no standard error"};
        }
        return result;
    }

    [[nodiscard]] interval likelihood_ratio_interval(const quantity_request& wanted, const regressor_shift& shift,
                                                     const wanted_ends& ends) const override {
        const model_estimand target = make_estimand(model_, wanted, shift);
        const bool is_separated = recession_ && changes_along(target, recession_->undetermined);
        const double root = std::abs(ends.root());
        if (root < least_root || target.made_of.places.empty() ||
            (recession_ && changes_along(target, recession_->collinear))) {
            const double value = estimate(wanted, shift);
            return {value, value};
        }
        const surface whole = is_separated ? pinned(model_, recession_->collinear) : fitted_surface();
        ascent_result start = is_separated ? beyond_separation(whole) : top_;
        finite_estimate(value_at(target, start.position), target.name);
        const axis line = line_for(target);
        const sparse_function g = function_of(target, line);
        double stride = stride_of(g, start);
        if (stride == 0) {  // as a reliability is before the threshold
            start.position = earliest_threshold(whole, root);
            stride = stride_of(g, start);
        }
        const interval range = target.line.range();
        const double own = value_at(target, top_.position).value;
        const auto end = [&](double side) {
            const double found = stride == 0 ? g.value(start.position)
                                             : search_for(whole, target, g, root).follow(start, side * stride).first;
            if (is_nan(found)) {
                throw not_converged{"the likelihood could not be followed to an end of the interval of " + target.name +
                                    ". That happens where the data also allow a law with a sharp end, or a spike"};
            }
            const double value = std::clamp(line.value(found).value, range.lower, range.upper);
            return is_separated || side * value > side * own ? value : own;
        };
        return ends.from(end, ends.root() < 0);
    }

private:
    /// Closer to the top, a fall of the log-likelihood is lost in its rounding.
    static constexpr double least_root = 1e-7;

    [[nodiscard]] const life_model& fitted() const { return reduced_ ? *reduced_ : model_; }

    [[nodiscard]] surface fitted_surface() const {
        return pinned(fitted(), recession_ ? recession_->undetermined : matrix{});
    }

    /// In a limiting law the third parameter and the spread are 0 or infinite, and other figures may be anything.
    [[nodiscard]] profile_search search_for(const surface& whole, const model_estimand& target,
                                            const sparse_function& g, double root) const {
        const auto is_its_location = [&target](const log_life_part& part) {
            return part.location == target.made_of.index;
        };
        const bool follows = target.made_of.kind == dependence::form::parameter &&
                             target.made_of.index < model_.law_size() &&
                             std::none_of(model_.parts.begin(), model_.parts.end(), is_its_location);
        return {whole, g, top_.height, root,
                [this, follows](vector_view x) { return follows && model_.is_at_search_bound(x); }};
    }

    [[nodiscard]] number value_at(const model_estimand& target, vector_view positions) const {
        return target.value(model_, model_.values(positions));
    }

    void settle_recession(const prior_set& fixed) {
        std::vector<bool> is_known(model_.specs.size());
        for (std::size_t i = 0; i < is_known.size(); ++i) {
            is_known[i] = !model_.place_of(i);
        }
        recession_.emplace(model_, is_known);
        if (recession_->fits_exactly) {
            refuse_with(std::string{"the likelihood has no finite maximum: it keeps rising as the spread of "
                                    "the lives falls to 0, since "} +
                            exact_fit_in_words,
                        {{remedy::action::known_value}, {remedy::action::fewer_covariates}});
        }
        if (recession_->is_empty()) {
            recession_.reset();
            return;
        }
        unknowns -= recession_->collinear.rows();
        if (recession_->collinear.rows() > 0) {
            warnings.push_back("Some figures have no estimate: " + recession_->collinearity_in_words() + '.');
        }
        if (!recession_->is_separated.empty()) {
            warnings.push_back(
                "Some figures have no estimate, and at most one bound: " + recession_->separation_in_words() + '.');
            reduced_.emplace(model_.law, model_.data, fixed, purpose::maximum,
                             [this](std::uint32_t entry) { return !recession_->is_separated[entry]; });
        }
    }

    /// The log-likelihood with a parabola across each direction in which it is level, which picks one of its maxima.
    [[nodiscard]] surface pinned(const life_model& model, const matrix& directions) const {
        if (directions.rows() == 0) {
            return surface_of(model);
        }
        matrix pins{0, model.dimension()};
        for (std::size_t i = 0; i < directions.rows(); ++i) {
            vector row = unit_step(directions[i]);
            std::transform(row.begin(), row.end(), model.units.begin(), row.begin(),
                           [](double x, double unit) { return x / (unit * unit); });
            // Only the coefficients are drawn to 0, which leaves the location where the data put it.
            for (std::size_t k = 0; k < row.size(); ++k) {
                row[k] = model.unknowns[k].index < model.law_size() ? 0 : row[k];
            }
            pins.add_row(multiple(1 / std::sqrt(dot(row, unit_step(directions[i]))), row));
        }
        const auto height = [&model, pins](vector_view x) {
            const vector across = pins * x;
            return model.log_likelihood(x) - dot(across, across) / 2;
        };
        const auto expand = [&model, pins](vector_view x, const matrix& frame) {
            const vector across = pins * x;
            expansion whole = expand_likelihood(model, x, frame);
            whole.add(
                expansion{-dot(across, across) / 2, multiple(-1, pins.combine(across)), pins.transposed() * pins}.in(
                    frame));
            return whole;
        };
        return {height, expand, model.units};
    }

    [[nodiscard]] vector unit_step(vector_view direction) const {
        const vector step = recession_->in_positions(direction);
        return multiple(1 / scaled_norm(step, model_.units), step);
    }

    [[nodiscard]] bool changes_along(const model_estimand& target, const matrix& directions) const {
        constexpr double rounding = 1e-6;  // of the directions themselves
        const number own = value_at(target, top_.position);
        const vector& multiples = target.made_of.location;
        for (std::size_t i = 0; i < directions.rows() && !target.made_of.places.empty(); ++i) {
            if (target.built_in || target.made_of.kind != dependence::form::other) {
                double size = std::abs(multiples[0]);
                for (std::size_t j = 1; j < multiples.size(); ++j) {
                    size += std::abs(multiples[j]) / model_.blocks.front().origin.spreads[j - 1];
                }
                if (std::abs(dot(multiples, directions[i])) > rounding * size) {
                    return true;
                }
            } else if (const number other = value_at(target, plus_multiple(top_.position, 1, unit_step(directions[i])));
                       !(std::abs(other.value - own.value) <= rounding * std::abs(own.value))) {
                return true;
            }
        }
        return false;
    }

    void require_determined(const model_estimand& target) const {
        if (recession_ && changes_along(target, recession_->collinear)) {
            refuse_with(target.name + " has no estimate: " + recession_->collinearity_in_words(),
                        {{remedy::action::fewer_covariates}});
        }
        if (recession_ && changes_along(target, recession_->undetermined)) {
            throw does_not_exist{target.name + " has no estimate: " + recession_->separation_in_words() +
                                 ", so the likelihood keeps rising as the lives there move away"};
        }
    }

    /// A point so far along the separating direction that its likelihood is nearly the supremum.
    [[nodiscard]] ascent_result beyond_separation(const surface& whole) const {
        constexpr double near_the_top = 0.01;
        constexpr double farthest = 1e6;
        const vector step = unit_step(recession_->direction);
        const auto falls_short = [&](double length) {
            return !(whole.height(plus_multiple(top_.position, length, step)) > top_.height - near_the_top);
        };
        const double spread = model_.parts.front().spread_at(model_.values(top_.position));
        const auto sign = [&](double length) { return falls_short(length) ? -1.0 : 1.0; };
        const std::optional<double> length = root_of_increasing<double>(sign, 0.0, spread, spread / 4);
        ascent_result start = top_;
        add_multiple(start.position, std::min(length.value_or(0), farthest) + spread / 4, step);
        return start;
    }

    /// The one maximum of a long regression lies near that of a sample of its rows, which saves passes over all.
    [[nodiscard]] std::vector<vector> starts(const prior_set& fixed) const {
        constexpr std::uint32_t stride = 31;  // a prime, so that it seldom falls in with a pattern of the rows
        constexpr std::size_t enough_failures = 2000;
        std::vector<vector> usual = starting_points{fitted()}.all();
        if (model_.data.design && !recession_ && usual.size() == 1 && has_exact_derivatives(model_) &&
            model_.blocks.front().of(term_kind::density).size() > stride * enough_failures) {
            const life_model few{model_.law, model_.data, fixed, purpose::maximum,
                                 [](std::uint32_t entry) { return entry % stride == 0; }};
            const surface rough = surface_of(few);
            if (const ascent_result top = ascent{rough}.from(usual.front()); top.is_maximum()) {
                return {top.position};
            }
        }
        return usual;
    }

    [[nodiscard]] vector best_of_each_mode() {
        std::vector<number> at;
        for (std::size_t i = 0; i < model_.blocks.size(); ++i) {
            const separate_mode mode{model_, i};
            std::vector<number> own = mode.solve([&]() -> std::vector<number> {
                if (is_multivariate(mode.law, mode.data, mode.priors)) {
                    return model_maximum{mode.law, mode.data, mode.priors}.best({});
                }
                std::vector<parameter_binding<known>> fixed;
                for (const prior_entry& entry : mode.priors.entries({})) {
                    if (entry.known_value) {
                        fixed.push_back({entry.name, known{*entry.known_value}});
                    }
                }
                const point found = maximise_likelihood(mode.law, mode.data.whole, fixed).best;
                return {found.begin(), found.end()};
            });
            own.resize(model_.blocks[i].law.facts().specs.size());
            at.insert(at.end(), own.begin(), own.end());
        }
        return model_.positions(at);
    }

    /// Puts a maximum that lies at an end of a range exactly there.
    void settle_folds() {
        constexpr double at_the_fold = 1e-7;
        for (std::size_t i = 0; i < model_.dimension(); ++i) {
            const double quarters = std::round(top_.position[i] / (std::numbers::pi / 2));
            const unknown_parameter& each = model_.unknowns[i];
            const bool is_fold = each.is_reflected && (quarters == 0 || is_finite(each.line.range().length()));
            if (is_fold && std::abs(top_.position[i] - quarters * std::numbers::pi / 2) < at_the_fold) {
                top_.position[i] = quarters * std::numbers::pi / 2;
                at_end_ = each.index;
            }
        }
    }

    /// A value that may reach an end of its range is followed as it is.
    [[nodiscard]] axis line_for(const model_estimand& target) const {
        const dependence& made_of = target.made_of;
        const bool is_reflected =
            made_of.kind == dependence::form::parameter && model_.unknowns[made_of.places.front()].is_reflected;
        return is_reflected || !is_finite(target.line.position(value_at(target, top_.position))) ? axis{} : target.line;
    }

    [[nodiscard]] sparse_function function_of(const model_estimand& target, const axis& line) const {
        return {[this, &target, line](vector_view x) { return line.position(value_at(target, x)); },
                target.made_of.places};
    }

    /// About the standard error, also at a fold, where the slope is 0.
    [[nodiscard]] double stride_of(const sparse_function& g, const ascent_result& at) const {
        const expansion local = g.expand(at.position, at.frame, model_.units);
        const double size = std::sqrt(dot(local.gradient, local.gradient));
        const double bend = std::sqrt(dot(local.curvature.cells(), local.curvature.cells())) / 2;
        return at_end_ || size == 0 ? std::max(size, bend) : size;
    }

    /// The point of the confidence region at which a threshold is least, or the estimate if there is none.
    [[nodiscard]] vector earliest_threshold(const surface& whole, double root) const {
        for (const unknown_parameter& each : model_.unknowns) {
            if (is_threshold(model_.specs[each.index])) {
                const model_estimand threshold = make_estimand(model_, quantity{model_.specs[each.index].tag}, {});
                const sparse_function g = function_of(threshold, axis{});
                return search_for(whole, threshold, g, root).follow(top_, -stride_of(g, top_)).second;
            }
        }
        return top_.position;
    }

    life_model model_;
    std::optional<recession> recession_;  ///< empty if the maximum is a point
    std::optional<life_model> reduced_;   ///< without the separated rows
    ascent_result top_;
    lazy<matrix> frame_at_top_;
    std::optional<std::size_t> at_end_;  ///< a parameter whose estimate is an end of its range
};

}  // namespace lifetest::detail
