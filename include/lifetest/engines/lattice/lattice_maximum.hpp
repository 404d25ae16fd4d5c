#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <numbers>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/engine.hpp>
#include <lifetest/engines/lattice/confidence_region.hpp>
#include <lifetest/engines/lattice/regular_maximum.hpp>
#include <lifetest/numerics/lazy.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// The maximum of a likelihood in any number of unknowns. Where it is no point, the figures that the data determine are
/// given. Without `HasBranches`, every model must have one branch, and the code that looks for others is left out.
template <bool HasBranches>
class lattice_maximum final : public maximum_engine {
public:
    /// `start` replaces the model's own starts.
    explicit lattice_maximum(model_pointer model, const shared_function<vector()>& start = {})
        : owner_{std::move(model)}, model_{*owner_}, found_{model_.values({}), 0, model_.dimension()} {
        if (model_.data().failures == 0 && model_.dimension() > 0) {
            refuse_without_failures(model_.dimension());
        }
        level_ = model_.find_level_directions();
        if (level_) {
            found_.unknowns -= level_->collinear_count;
            warnings_ = level_->warnings;
            found_.is_point = false;
        }
        chart_.emplace(model_, fitted_surface());
        if (model_.dimension() == 0) {
            top_ = {{}, model_.height({}), {}, ascent_result::outcome::maximum};
            maxima_.emplace_back();
        } else {
            regular_maximum<HasBranches> chosen{level_ ? level_->determined_model() : model_, *chart_,
                                                start ? std::vector<vector>{start()} : starts()};
            chosen.choose();
            top_ = std::move(chosen.best);
            maxima_ = std::move(chosen.maxima);
            warnings_.insert(warnings_.end(), chosen.warnings.begin(), chosen.warnings.end());
        }
        if (!is_finite(top_.height)) {
            fail<does_not_exist>({"the likelihood is 0 at the known values of the parameters"});
        }
        settle_ends();
        found_.values = model_.values(estimate());
        found_.log_likelihood = top_.height;
    }

    [[nodiscard]] const maximum_found& found() const override { return found_; }

    [[nodiscard, gnu::cold]] std::vector<std::string> warnings() const override {
        std::vector<std::string> all = warnings_;
        if constexpr (HasBranches) {
            if (!model_.facts().has_one_branch && model_.dimension() > 0) {
                regions(false).add_warnings(all);
            }
        }
        return all;
    }

    void require_determined(const estimand& wanted) const override {
        if (level_) {
            level_->require_determined(wanted, estimate());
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
        const axis line = is_finite(wanted.line.position(wanted.value(found_.values))) ? line_for(wanted) : axis{};
        // The search measured the curvature before its last step.
        const matrix& frame =
            frame_at_top_.get([this] { return ascent<>{chart_->likelihood}.from(top_.position, top_.frame, 1).frame; });
        const sparse_function<> g = function_of(wanted, line, 1);
        const expansion local = chart_->over(g).expand(top_.position, frame, model_.units());
        result.deviations =
            multiple(is_finite(local.value) ? std::exp(line.log_slope(local.value)) : unknown, local.gradient);
        return result;
    }

    [[nodiscard]] interval likelihood_ratio_interval(const estimand& wanted, const wanted_ends& ends) const override {
        using standing = level_directions::standing;
        const standing own_standing = level_ ? level_->standing_of(wanted, estimate()) : standing::determined;
        const bool is_separated = own_standing == standing::separated;
        if (std::abs(ends.root()) < least_root || wanted.places.empty() || own_standing == standing::collinear) {
            require_determined(wanted);
            const double value = finite_estimate(wanted.value(found_.values), wanted.name);
            return {value, value};
        }
        const number own = wanted.value(found_.values);
        if (!is_separated && own.log < infinity) {
            finite_estimate(own, wanted.name);
        }
        const axis line = line_for(wanted);
        const interval range = wanted.line.range();
        const auto end = [&](double side) {
            const auto is_at_end = [&](double reached) {
                return line.value(side * reached).value == (side < 0 ? range.lower : range.upper);
            };
            const double position =
                side * greatest(function_of(wanted, line, side), ends.fall(), is_separated, is_at_end);
            if (is_nan(position)) {
                fail<not_converged>({"the likelihood could not be followed to an end of the interval of ", wanted.name,
                                     ". That happens where it, or the likelihood, is not smooth"});
            }
            if (side < 0 && position == infinity && range.upper == infinity) {
                fail<infinite_value>({wanted.name, " is infinite for every law that the data allow"});
            }
            const double value = std::clamp(line.value(position).value, range.lower, range.upper);
            return is_separated || side * value > side * own.value ? value : own.value;
        };
        return ends.from(end, ends.root() < 0);
    }

private:
    /// Closer to the top, a fall of the log-likelihood is lost in its rounding.
    static constexpr double least_root = 1e-7;

    [[nodiscard]] surface fitted_surface() const { return level_ ? level_->determined_surface() : surface_of(model_); }

    [[nodiscard]] const vector& estimate() const { return maxima_.front(); }

    /// Of a quantity that changes along a separating direction, the likelihood is that of all the data.
    [[nodiscard]] surface surface_for(bool is_separated) const {
        return is_separated ? level_->whole_surface() : fitted_surface();
    }

    [[nodiscard]] vector start_for(bool is_separated) const {
        constexpr double near_the_top = 1e-6;  // and so inside the region of any level above 0.002
        return is_separated ? level_->near_supremum(surface_for(true), estimate(), top_.height - near_the_top)
                            : estimate();
    }

    [[nodiscard]] const confidence_regions<>& regions(bool is_separated) const {
        return regions_[is_separated ? 1 : 0].get([&] {
            return confidence_regions<>{model_, surface_for(is_separated),
                                        is_separated ? std::vector<vector>{start_for(true)} : maxima_, top_.height};
        });
    }

    /// Over the points at which the log-likelihood has fallen by no more than this. Unknown if the search is lost
    /// before the value rounds to the end of its range.
    [[nodiscard]] double greatest(const sparse_function<>& g, double fall, bool is_separated,
                                  function_ref<bool(double)> is_at_end) const {
        if constexpr (HasBranches) {
            if (!model_.facts().has_one_branch) {
                return regions(is_separated).greatest(g, fall);
            }
        }
        const surface whole = surface_for(is_separated);
        const vector start = start_for(is_separated);
        const auto search = [&](const sparse_function<>& f) {
            return extreme_search<>{whole, start, top_.height - fall, f}.from(start, top_.frame);
        };
        const extreme_value found = search(g);
        if (!found.is_lost || is_at_end(found.value)) {
            return found.value;
        }
        // It may jump or have a pole where a shape passes 1, like a hazard at time 0 or a mean life.
        double most = -infinity;
        for (std::size_t i = 0; i < 2 * g.places.size(); ++i) {
            const std::size_t place = g.places[i / 2];
            const auto outward = [place, side = i % 2 == 0 ? -1 : 1](vector_view x) { return side * x[place]; };
            most = larger(most, g.value(search({outward, {place}}).position));
        }
        return most == infinity || found.value == -infinity ? most : unknown;
    }

    /// The maxima of long data lie near those of a sample of them, which saves passes over all.
    [[nodiscard]] std::vector<vector> starts() const {
        std::vector<vector> usual = (level_ ? level_->determined_model() : model_).starts();
        const model_pointer few = level_ ? nullptr : model_.thinned();
        if (!few) {
            return usual;
        }
        const likelihood_chart<> rough{*few, surface_of(*few)};
        const regular_maximum<HasBranches> found{*few, rough, usual};
        const std::vector<vector> ends = found.ends();
        return found.is_highest_regular() || (usual.size() > 1 && !ends.empty()) ? ends : usual;
    }

    /// Puts a maximum that lies at an end of a range exactly there. The search stops short of it by a share of the
    /// standard error, which is large where the likelihood is nearly level.
    void settle_ends() {
        constexpr double nearly = 1e-3;     // a millionth of the range
        constexpr double rounding = 1e-13;  // of the log-likelihood, as a share of it
        for (std::size_t i = 0; i < model_.dimension(); ++i) {
            const unknown_parameter& each = model_.unknowns()[i];
            const double quarters = std::round(top_.position[i] / (std::numbers::pi / 2));
            const double end = quarters * std::numbers::pi / 2;
            const bool is_end = each.is_reflected && (quarters == 0 || is_finite(each.line.range().length()));
            if (!(is_end && std::abs(top_.position[i] - end) < nearly)) {
                continue;
            }
            vector moved = top_.position;
            moved[i] = end;
            if (chart_->likelihood.height(moved) >=
                chart_->likelihood.height(top_.position) - rounding * (1 + std::abs(top_.height))) {
                maxima_.front()[i] = top_.position[i] = end;
                at_end_ = each.index;
            }
        }
    }

    /// A value that may take an end of its range is followed as it is.
    [[nodiscard]] axis line_for(const estimand& wanted) const {
        const bool is_reflected =
            wanted.kind == dependence::form::parameter && model_.unknowns()[wanted.places.front()].is_reflected;
        return is_reflected ? axis{} : wanted.line;
    }

    [[nodiscard]] sparse_function<> function_of(const estimand& wanted, const axis& line, double side) const {
        return {
            [this, &wanted, line, side](vector_view x) { return side * line.position(wanted.value(model_.values(x))); },
            wanted.places};
    }

    model_pointer owner_;
    const statistical_model& model_;
    maximum_found found_;
    std::shared_ptr<const level_directions> level_;  ///< null if the maximum is a point
    std::optional<likelihood_chart<>> chart_;
    ascent_result top_;           ///< in the coordinates of the chart
    std::vector<vector> maxima_;  ///< positions, with the estimate first
    std::vector<std::string> warnings_;
    std::array<lazy<confidence_regions<>>, HasBranches ? 2 : 0> regions_;
    lazy<matrix> frame_at_top_;
    std::optional<std::size_t> at_end_;  ///< a parameter whose estimate is an end of its range
};

}  // namespace lifetest::detail
