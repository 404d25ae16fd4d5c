#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/data_summary.hpp>
#include <lifetest/model/model_request.hpp>
#include <lifetest/model/parameter_values.hpp>
#include <lifetest/model/unknown_parameter.hpp>
#include <lifetest/numerics/search/peak.hpp>

namespace lifetest::detail {

/// The parameters of a model: which are known, and the position on the whole line of each that is not.
class parameter_space {
public:
    /// The law of life, over the first `law_size` parameters.
    [[nodiscard]] const family& law() const { return *law_; }
    [[nodiscard]] const family_pointer& shared_law() const { return law_; }
    [[nodiscard]] std::size_t law_size() const { return law_size_; }
    /// Whether covariates move the time, and no parameter. The values then end with one more, the shift.
    [[nodiscard]] bool moves_time() const { return law_->facts().specs.size() > law_size_; }
    [[nodiscard]] const data_summary& data() const { return data_; }

    [[nodiscard]] const std::vector<parameter_spec>& specs() const { return specs_; }
    [[nodiscard]] std::string name_of(std::size_t index) const { return std::string{specs_[index].tag.name()}; }

    [[nodiscard]] const trivial_vector<unknown_parameter>& unknowns() const { return unknowns_; }
    [[nodiscard]] std::size_t dimension() const { return unknowns_.size(); }

    /// Of a parameter among the unknowns.
    [[nodiscard]] std::optional<std::size_t> place_of(std::size_t index) const {
        for (std::size_t place = 0; place < dimension(); ++place) {
            if (unknowns_[place].index == index) {
                return place;
            }
        }
        return std::nullopt;
    }

    /// Null if the parameter is known.
    [[nodiscard]] const unknown_parameter* unknown_at(std::size_t index) const {
        const std::optional<std::size_t> place = place_of(index);
        return place ? &unknowns_[*place] : nullptr;
    }

    /// Whether the conjugate rate stands in for this parameter, as an unknown or as a known value.
    [[nodiscard]] bool is_rate_alias(std::size_t index) const { return index == rate_slot_; }

    /// The values that a parameter may take, or those of the rate that stands in for it.
    [[nodiscard]] interval range_of(std::size_t index) const {
        const unknown_parameter* which = unknown_at(index);
        const double own = parameter_view{stated_}[index].value;
        return which != nullptr ? which->line.range() : interval{own, own};
    }

    /// For a declared law.
    [[nodiscard]] parameter_role role_of(std::size_t index) const {
        const life_structure& form = *law_->facts().structure;
        return is_rate_alias(index) ? form.conjugate_role() : form.roles[index];
    }

    [[nodiscard]] std::vector<double> units() const {
        std::vector<double> all(dimension());
        std::transform(unknowns_.begin(), unknowns_.end(), all.begin(), [](const auto& each) { return each.unit; });
        return all;
    }

    /// The values as the priors see them, with any rate in the place of the scale. Given only the first few positions,
    /// the other unknowns keep the values of the law's prototype.
    [[nodiscard]] parameter_values stated(std::span<const double> positions) const {
        parameter_values at{stated_};
        for (std::size_t i = 0; i < positions.size(); ++i) {
            at[unknowns_[i].index] = unknowns_[i].value(positions[i]);
        }
        return at;
    }

    /// Turns stated values into the law's own.
    [[gnu::noinline]] void restore_scale(std::span<number> at) const {
        if (rate_slot_ < at.size()) {
            at[rate_slot_] = number::from_log(at[rate_slot_].log / law_->rate_power(at));
        }
    }

    [[nodiscard]] parameter_values values(std::span<const double> positions) const {
        parameter_values at = stated(positions);
        restore_scale(at.all());
        return at;
    }

    [[nodiscard]] std::vector<double> positions(parameter_view at) const {
        std::vector<double> result(dimension());
        std::transform(unknowns_.begin(), unknowns_.end(), result.begin(), [&](const unknown_parameter& each) {
            return each.position(is_rate_alias(each.index) ? number::from_log(law_->log_rate(at)) : at[each.index]);
        });
        return result;
    }

    [[nodiscard]] bool is_at_search_bound(std::span<const double> positions) const {
        return !std::equal(unknowns_.begin(), unknowns_.end(), positions.begin(),
                           [](const auto& each, double x) { return !each.is_at_search_bound(x); });
    }

    // Of at most two unknowns, the inner one moves the law along the time axis where it can, so that the likelihood has
    // a plain peak in it for each value of the outer one. One alone is inner. Each is null if there is none.
    [[nodiscard]] const unknown_parameter* inner() const { return dimension() > 0 ? unknowns_.data() : nullptr; }
    [[nodiscard]] const unknown_parameter* outer() const { return dimension() > 1 ? &unknowns_[1] : nullptr; }

    /// The stated values with the outer parameter. It becomes a member of the family through `complete`.
    [[nodiscard]] point base(double outer_position) const {
        point at = stated_.first_few();
        if (outer() != nullptr) {
            at[outer()->index] = outer()->value(outer_position);
        }
        return at;
    }

    [[nodiscard, gnu::noinline]] point complete(point at, double inner_position) const {
        if (inner() != nullptr) {
            at[inner()->index] = inner()->value(inner_position);
        }
        restore_scale(at);
        return at;
    }

    /// The range of the lives that any member of the model can give.
    [[nodiscard, gnu::cold]] interval time_range() const {
        const auto [one, other] = two_members();
        interval range = fixed_ends(law_->support(one), law_->support(other));
        double earliest = infinity;
        for (const unknown_parameter& each : unknowns_) {
            if (const double offset = law_->facts().clock_offset; each.is_threshold) {
                earliest = std::min(
                    earliest, offset > 0 ? std::max(each.line.range().lower - offset, 0.0) : each.line.range().lower);
            }
        }
        range.lower = earliest < infinity ? std::min(earliest, law_->support(one).lower) : range.lower;
        return range;
    }

protected:
    parameter_space(family_pointer life, std::vector<parameter_spec> all)
        : law_{std::move(life)},
          law_size_{law_->facts().specs.size()},
          specs_{std::move(all)},
          stated_{law_->facts().prototype, specs_.size()} {
        require_count("the number of parameters of the distribution", law_size());
        unknowns_.reserve(specs_.size());
    }

    /// `moved` is the same law over all the values and the shift.
    template <on_demand = 0>
    void move_time_with(family_pointer moved) {
        law_ = std::move(moved);
        stated_ = {stated_, specs_.size() + 1};
    }

    /// Makes a parameter known, or else unknown, and then gives it. `own` are the data that bound a threshold.
    template <on_demand = 0>
    unknown_parameter* add(std::size_t index, const parameter_setting& setting, const data_summary& own,
                           double offset) {
        const parameter_spec& spec = specs_[index];
        rate_slot_ = setting.as_rate ? index : rate_slot_;
        if (setting.known_value) {
            stated_[index] = checked_known(spec, setting.as_rate ? rate.name() : spec.tag.name(), *setting.known_value);
            return nullptr;
        }
        unknown_parameter each{index, axis{open_range(spec, setting.support, own.first_failure, offset)},
                               is_threshold(spec)};
        if (spec.range == parameter_range::positive) {
            each.bounds = {each.line.position(number::from_log(-largest_parameter_log)),
                           each.line.position(number::from_log(largest_parameter_log))};
        }
        const double start =
            each.line.position(each.is_threshold ? each.line.range().upper - usual_gap(own) : stated_[index]);
        each.start = is_finite(start) ? start : 0;
        return &unknowns_.push_back(each);
    }

    /// Either order gives the same answers, so where nothing is declared, names and ranges may suggest the quicker.
    void choose_inner() {
        if (dimension() == 2 && inner_priority(unknowns_[1].index) >= inner_priority(unknowns_[0].index)) {
            std::swap(unknowns_[0], unknowns_[1]);
        }
    }

    /// Members that differ in every unknown parameter.
    [[nodiscard]] std::array<parameter_values, 2> two_members() const {
        const auto member = [this](double units) {
            parameter_values at{stated_};
            for (const unknown_parameter& each : unknowns_) {
                at[each.index] = each.value(each.start + units * each.unit);
            }
            restore_scale(at.all());
            return at;
        };
        return {member(0.1), member(0.3)};
    }

    trivial_vector<unknown_parameter> unknowns_;
    data_summary data_;

private:
    /// How far before the first failure the search for a threshold starts.
    static double usual_gap(const data_summary& own) {
        constexpr double fallback_share = 1.0 / 8;  // of the time, where equal failures give no scale
        const double spread = own.typical_time - own.first_failure;
        return spread > 0 ? spread / own.failures : std::abs(own.typical_time) * fallback_share;
    }

    /// The values that the prior's support, and for a threshold the first failure, leave to an unknown parameter.
    static interval open_range(const parameter_spec& spec, const interval& support, double first_failure,
                               double offset) {
        interval range = overlap(natural_range(spec), support);
        if (!(range.lower < range.upper)) {
            const bool is_low = support.upper <= range.lower;
            reject(concat({is_low ? "the upper" : "the lower", " end of the prior of the ", spec.tag.name()}),
                   is_low ? support.upper : support.lower, is_low ? "be positive" : "be below 1");
        }
        if (is_threshold(spec)) {
            range.upper = std::min(range.upper, first_failure + offset);
            // Rounding must not put the start of the support after the failure.
            if (range.upper - offset > first_failure) {
                range.upper = std::nextafter(range.upper, -infinity);
            }
            if (!(range.lower < range.upper)) {
                fail<does_not_exist>({"the ", spec.tag.name(), " cannot exceed the first failure, ", range.upper,
                                      ", which leaves it no room above ", range.lower});
            }
        }
        return range;
    }

    [[nodiscard, gnu::noinline]] int inner_priority(std::size_t index) const {
        enum priority { of_threshold, of_shape, of_other, of_scale, of_real, of_rate, of_declared, of_conjugate };
        const parameter_spec& spec = specs_[index];
        if (law_->orders_hazard(index)) {
            return law_->facts().conjugate_rate && index == law_->rate_index() ? of_conjugate : of_declared;
        }
        if (is_threshold(spec)) {
            return of_threshold;
        }
        if (spec.range != parameter_range::positive) {
            return spec.range == parameter_range::real ? of_real : of_other;
        }
        if (index == law_->rate_index()) {
            return spec.tag == rate ? of_rate : of_scale;
        }
        return index == law_->shape_index() ? of_shape : of_other;
    }

    family_pointer law_;
    std::size_t law_size_;
    std::vector<parameter_spec> specs_;
    parameter_values stated_;  ///< the prototype, with the known values
    std::size_t rate_slot_ = std::numeric_limits<std::size_t>::max();
};

}  // namespace lifetest::detail
