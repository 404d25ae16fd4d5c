#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/engine.hpp>
#include <lifetest/engines/lattice/profile.hpp>
#include <lifetest/engines/lattice/regular_maximum.hpp>
#include <lifetest/numerics/lazy.hpp>

namespace lifetest::detail {

/// The maximum of a likelihood in any number of unknowns. Where it is no point, the figures that the data determine are
/// given.
template <on_demand = 0>
class lattice_maximum final : public maximum_engine {
public:
    /// `start` replaces the model's own starts.
    explicit lattice_maximum(model_pointer model, const std::function<vector()>& start = {})
        : owner_{std::move(model)}, model_{*owner_}, found_{model_.values({}), 0, model_.dimension()} {
        if (model_.data().failures == 0 && model_.dimension() > 0) {
            refuse_without_failures(model_.dimension());
        }
        level_ = model_.find_level_directions();
        if (level_) {
            found_.unknowns -= level_->collinear_count;
            found_.warnings = level_->warnings;
            found_.is_point = false;
        }
        if (model_.dimension() == 0) {
            top_ = {{}, model_.height({}), {}, ascent_result::outcome::maximum};
        } else {
            const surface whole = fitted_surface();
            regular_maximum<> chosen{level_ ? level_->determined_model() : model_, whole,
                                     start ? std::vector<vector>{start()} : starts()};
            top_ = std::move(chosen.best);
            found_.warnings.insert(found_.warnings.end(), chosen.warnings.begin(), chosen.warnings.end());
        }
        if (!is_finite(top_.height)) {
            fail<does_not_exist>({"the likelihood is 0 at the known values of the parameters"});
        }
        settle_ends();
        found_.values = model_.values(top_.position);
        found_.log_likelihood = top_.height;
    }

    [[nodiscard]] const maximum_found& found() const override { return found_; }

    void require_determined(const estimand& wanted) const override {
        if (level_) {
            level_->require_determined(wanted, top_.position);
        }
    }

    [[nodiscard]] linear_estimate linearise(const estimand& wanted) const override {
        require_determined(wanted);
        linear_estimate result{wanted.name, wanted.value(found_.values), wanted.line.range()};
        finite_estimate(result.value, wanted.name);
        if (wanted.places.empty()) {
            return result;
        }
        if (at_end_) {
            fail<does_not_exist>({"the maximum lies at an end of the range of the ", model_.name_of(*at_end_),
                                  ", so it gives no standard error"});
        }
        const axis line = line_for(wanted);
        // The search measured the curvature before its last step.
        const matrix& frame = frame_at_top_.get([this] {
            const surface whole = fitted_surface();
            return ascent<>{whole}.from(top_.position, top_.frame, 1).frame;
        });
        const expansion local = function_of(wanted, line).expand(top_.position, frame, model_.units());
        result.deviations =
            multiple(is_finite(local.value) ? std::exp(line.log_slope(local.value)) : unknown, local.gradient);
        return result;
    }

    [[nodiscard]] interval likelihood_ratio_interval(const estimand& wanted, const wanted_ends& ends) const override {
        using standing = level_directions::standing;
        const standing own_standing = level_ ? level_->standing_of(wanted, top_.position) : standing::determined;
        const bool is_separated = own_standing == standing::separated;
        const double root = std::abs(ends.root());
        if (root < least_root || wanted.places.empty() || own_standing == standing::collinear) {
            require_determined(wanted);
            const double value = finite_estimate(wanted.value(found_.values), wanted.name);
            return {value, value};
        }
        const surface whole = is_separated ? level_->whole_surface() : fitted_surface();
        ascent_result start = top_;
        if (is_separated) {
            start.position = level_->near_supremum(whole, top_.position, top_.height);
        }
        finite_estimate(wanted.value(model_.values(start.position)), wanted.name);
        const axis line = line_for(wanted);
        const sparse_function<> g = function_of(wanted, line);
        double stride = stride_of(g, start);
        if (stride == 0) {  // as a reliability is before the threshold
            start.position = earliest_threshold(whole, root);
            stride = stride_of(g, start);
        }
        const interval range = wanted.line.range();
        const double own = wanted.value(found_.values).value;
        const auto end = [&](double side) {
            const double position = stride == 0 ? g.value(start.position)
                                                : search_for(whole, wanted, g, root).follow(start, side * stride).first;
            if (is_nan(position)) {
                fail<not_converged>({"the likelihood could not be followed to an end of the interval of ", wanted.name,
                                     ". That happens where the data also allow a law with a sharp end, or a spike"});
            }
            const double value = std::clamp(line.value(position).value, range.lower, range.upper);
            return is_separated || side * value > side * own ? value : own;
        };
        return ends.from(end, ends.root() < 0);
    }

private:
    /// Closer to the top, a fall of the log-likelihood is lost in its rounding.
    static constexpr double least_root = 1e-7;

    [[nodiscard]] surface fitted_surface() const { return level_ ? level_->determined_surface() : surface_of(model_); }

    [[nodiscard]] profile_search<> search_for(const surface& whole, const estimand& wanted, const sparse_function<>& g,
                                              double root) const {
        return {whole, g, top_.height, root, [this, follows = wanted.ends_at_limit](vector_view x) {
                    return follows && model_.is_at_search_bound(x);
                }};
    }

    /// The one maximum of long data lies near that of a sample of them, which saves passes over all.
    [[nodiscard]] std::vector<vector> starts() const {
        std::vector<vector> usual = (level_ ? level_->determined_model() : model_).starts();
        if (const model_pointer few = !level_ && usual.size() == 1 ? model_.thinned() : nullptr) {
            const surface rough = surface_of(*few);
            if (const ascent_result top = ascent<>{rough}.from(usual.front()); top.is_maximum()) {
                return {top.position};
            }
        }
        return usual;
    }

    /// Puts a maximum that lies at an end of a range exactly there.
    void settle_ends() {
        constexpr double at_the_end = 1e-7;
        for (std::size_t i = 0; i < model_.dimension(); ++i) {
            const double quarters = std::round(top_.position[i] / (std::numbers::pi / 2));
            const unknown_parameter& each = model_.unknowns()[i];
            const bool is_end = each.is_reflected && (quarters == 0 || is_finite(each.line.range().length()));
            if (is_end && std::abs(top_.position[i] - quarters * std::numbers::pi / 2) < at_the_end) {
                top_.position[i] = quarters * std::numbers::pi / 2;
                at_end_ = each.index;
            }
        }
    }

    /// A value that may take an end of its range is followed as it is.
    [[nodiscard]] axis line_for(const estimand& wanted) const {
        const bool is_reflected =
            wanted.kind == dependence::form::parameter && model_.unknowns()[wanted.places.front()].is_reflected;
        return is_reflected || !is_finite(wanted.line.position(wanted.value(found_.values))) ? axis{} : wanted.line;
    }

    [[nodiscard]] sparse_function<> function_of(const estimand& wanted, const axis& line) const {
        return {[this, &wanted, line](vector_view x) { return line.position(wanted.value(model_.values(x))); },
                wanted.places};
    }

    /// About the standard error, also where a value is reflected and its slope is 0.
    [[nodiscard]] double stride_of(const sparse_function<>& g, const ascent_result& at) const {
        const expansion local = g.expand(at.position, at.frame, model_.units());
        const double size = std::sqrt(dot(local.gradient, local.gradient));
        const double bend = std::sqrt(dot(local.curvature.cells(), local.curvature.cells())) / 2;
        return at_end_ || size == 0 ? std::max(size, bend) : size;
    }

    /// The point of the confidence region at which a threshold is least, or the estimate if there is none.
    [[nodiscard]] vector earliest_threshold(const surface& whole, double root) const {
        for (const unknown_parameter& each : model_.unknowns()) {
            if (each.is_threshold) {
                const estimand threshold = model_.estimand_of(quantity{model_.specs()[each.index].tag}, {});
                const sparse_function<> g = function_of(threshold, axis{});
                return search_for(whole, threshold, g, root).follow(top_, -stride_of(g, top_)).second;
            }
        }
        return top_.position;
    }

    model_pointer owner_;
    const statistical_model& model_;
    maximum_found found_;
    std::shared_ptr<const level_directions> level_;  ///< null if the maximum is a point
    ascent_result top_;
    lazy<matrix> frame_at_top_;
    std::optional<std::size_t> at_end_;  ///< a parameter whose estimate is an end of its range
};

}  // namespace lifetest::detail
