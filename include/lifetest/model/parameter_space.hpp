#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/distributions/accessors.hpp>
#include <lifetest/model/data_summary.hpp>
#include <lifetest/numerics/quadrature/tabulated_density.hpp>

namespace lifetest::detail {

/// What the user has said about one parameter.
struct parameter_setting {
    std::optional<double> known_value{};
    interval support{-infinity, infinity};
    bool as_rate = false;  ///< the value and the support are those of the conjugate rate, in place of the scale
};

using parameter_settings = std::array<parameter_setting, max_parameters>;

/// The place of the parameter that a user's name refers to. `rate` may stand for the scale of which it is a power.
inline std::size_t resolve_parameter(const family& model, std::string_view name) {
    if (parameter{name} == rate && model.facts().conjugate_rate) {
        return model.rate_index();
    }
    if (!model.has(parameter{name})) {
        reject_parameter(name, model.facts().specs);
    }
    return model.index_of(parameter{name});
}

inline void require_given_once(std::string_view name, bool was_given) {
    if (was_given) {
        throw invalid_input{"\"" + std::string{name} + "\" is given twice, but must be given at most once"};
    }
}

inline interval natural_range(const parameter_spec& spec) {
    const bool is_real = spec.range == parameter_range::real || spec.range == parameter_range::threshold;
    return {is_real ? -infinity : 0, spec.range == parameter_range::share ? 1 : infinity};
}

inline interval overlap(const interval& a, const interval& b) {
    return {std::max(a.lower, b.lower), std::min(a.upper, b.upper)};
}

inline bool is_threshold(const parameter_spec& spec) {
    return spec.range == parameter_range::threshold || spec.range == parameter_range::non_negative_threshold;
}

/// A law may square a parameter or its reciprocal, which must stay finite.
inline constexpr double largest_log_parameter = 300;

inline number checked_known(const parameter_spec& spec, parameter called, double value) {
    const bool allows_zero = spec.range == parameter_range::non_negative_threshold;
    if (const interval range = natural_range(spec); !range.contains(value) || (value == range.lower && !allows_zero)) {
        reject("the known " + std::string{called.name()}, value,
               allows_zero              ? "not be negative"
               : is_finite(range.upper) ? "be above 0, and at most 1"
                                        : "be positive");
    }
    return value;
}

/// The values that the prior's support, and for a threshold the first failure, leave to an unknown parameter.
inline interval open_range(const parameter_spec& spec, const interval& support, double first_failure, double offset) {
    interval range = overlap(natural_range(spec), support);
    if (!(range.lower < range.upper)) {
        const bool is_low = support.upper <= range.lower;
        reject((is_low ? "the upper" : "the lower") + (" end of the prior of the " + std::string{spec.tag.name()}),
               is_low ? support.upper : support.lower, is_low ? "be positive" : "be below 1");
    }
    if (is_threshold(spec)) {
        range.upper = std::min(range.upper, first_failure + offset);
        // Rounding must not put the start of the support after the failure.
        if (range.upper - offset > first_failure) {
            range.upper = std::nextafter(range.upper, -infinity);
        }
        if (!(range.lower < range.upper)) {
            throw does_not_exist{"the " + std::string{spec.tag.name()} + " cannot exceed the first failure, " +
                                 show(range.upper) + ", which leaves it no room above " + show(range.lower)};
        }
    }
    return range;
}

/// An unknown parameter, laid on the whole line.
struct coordinate {
    std::size_t index = 0;
    axis line;
    bool is_threshold = false;
    double log_limit = infinity;  ///< beyond it, overflow inside the distribution would pass for a real result

    [[nodiscard]] number value(double position) const {
        const number found = line.value(position);
        return std::abs(found.log) > log_limit ? number{unknown, unknown} : found;
    }
};

/// The unknown parameters of a model. Where it can, the inner one moves the distribution along the time axis, so that
/// for each value of the outer one (a shape or a threshold) the likelihood has a plain peak in it.
class parameter_space {
public:
    parameter_space(std::shared_ptr<const family> model, const parameter_settings& settings, const data_summary& data)
        : model_{std::move(model)}, data_{data} {
        const std::vector<parameter_spec>& specs = model_->facts().specs;
        require_count("the number of parameters of the distribution", specs.size(), 1, max_parameters);
        std::copy_n(model_->facts().prototype.begin(), specs.size(), start_.begin());
        for (std::size_t i = 0; i < specs.size(); ++i) {
            rate_slot_ = settings[i].as_rate ? i : rate_slot_;
            if (settings[i].known_value) {
                start_[i] =
                    checked_known(specs[i], settings[i].as_rate ? rate : specs[i].tag, *settings[i].known_value);
                continue;
            }
            outer_ = make_coordinate(i, settings[i].support);
            if (!inner_ || inner_priority(i) >= inner_priority(inner_->index)) {
                std::swap(inner_, outer_);
            }
        }
        // A declared law keeps the logarithm of the parameter that moves it, however large.
        if (inner_ && model_->facts().structure && model_->orders_hazard(inner_->index)) {
            inner_->log_limit = infinity;
        }
        const auto [one, other] = two_members();
        require_supported(*model_, one, other, data_);
    }

    [[nodiscard]] const family& model() const { return *model_; }
    [[nodiscard]] const std::shared_ptr<const family>& shared_model() const { return model_; }
    [[nodiscard]] const data_summary& data() const { return data_; }
    /// With one unknown parameter there is only an inner one.
    [[nodiscard]] const std::optional<coordinate>& inner() const { return inner_; }
    [[nodiscard]] const std::optional<coordinate>& outer() const { return outer_; }
    [[nodiscard]] std::size_t dimension() const { return outer_ ? 2 : inner_ ? 1 : 0; }
    [[nodiscard]] std::vector<coordinate> unknowns() const {
        return outer_ ? std::vector{*inner_, *outer_} : inner_ ? std::vector{*inner_} : std::vector<coordinate>{};
    }
    [[nodiscard]] bool is_unknown(std::size_t index) const {
        return (inner_ && inner_->index == index) || (outer_ && outer_->index == index);
    }
    /// The values that a parameter may take, or those of the rate that stands for it.
    [[nodiscard]] interval range_of(std::size_t index) const {
        for (const auto& which : {inner_, outer_}) {
            if (which && which->index == index) {
                return which->line.range();
            }
        }
        return {start_[index].value, start_[index].value};
    }
    [[nodiscard]] bool is_rate_alias(std::size_t index) const { return index == rate_slot_; }
    /// For a declared law.
    [[nodiscard]] parameter_role role_of(std::size_t index) const {
        const life_structure& law = *model_->facts().structure;
        return is_rate_alias(index) ? law.conjugate_role() : law.roles[index];
    }

    /// The known values and the outer parameter. It becomes a member of the family through `complete`.
    [[nodiscard]] point base(double outer_position) const {
        point at = start_;
        if (outer_) {
            at[outer_->index] = outer_->value(outer_position);
        }
        return at;
    }

    [[nodiscard]] point complete(point at, double inner_position) const {
        if (inner_) {
            at[inner_->index] = inner_->value(inner_position);
        }
        if (rate_slot_ < max_parameters) {
            at[rate_slot_] = number::from_log(at[rate_slot_].log / model_->rate_power(at));
        }
        return at;
    }

    /// From the model's own value, or for a threshold from just before the first failure.
    [[nodiscard]] search_hints plain_hints(const coordinate& which) const {
        double position = which.line.position(start_[which.index]);
        if (which.is_threshold) {
            const double spread = data_.typical_time - data_.first_failure;
            constexpr double fallback_share = 1.0 / 8;  // of the time, where equal failures give no scale
            const double gap = spread > 0 ? spread / data_.failures : std::abs(data_.typical_time) * fallback_share;
            position = which.line.position(which.line.range().upper - gap);
        }
        return {is_finite(position) ? position : 0, first_step};
    }

    [[nodiscard]] search_hints outer_hints() const { return plain_hints(*outer_); }

    /// The positions at which a threshold passes the given times, in rising order. None for another parameter.
    [[nodiscard]] std::vector<double> corners(const coordinate& which, const std::vector<double>& times) const {
        std::vector<double> positions;
        for (std::size_t i = 0; which.is_threshold && i < times.size(); ++i) {
            if (const double position = which.line.position(times[i] + model_->facts().clock_offset);
                is_finite(position)) {
                positions.push_back(position);
            }
        }
        std::sort(positions.begin(), positions.end());
        return positions;
    }

    /// The range of the lives that any member of the model can give.
    [[nodiscard]] interval time_range() const {
        const auto [one, other] = two_members();
        interval range = fixed_ends(model_->support(one), model_->support(other));
        for (const auto& which : {inner_, outer_}) {
            if (which && which->is_threshold) {
                const double offset = model_->facts().clock_offset;
                range.lower =
                    offset > 0 ? std::max(which->line.range().lower - offset, 0.0) : which->line.range().lower;
            }
        }
        return range;
    }

private:
    /// The first step of a search, in the logarithm of a shape: the spread that about five failures leave.
    static constexpr double first_step = 0.4;

    [[nodiscard]] coordinate make_coordinate(std::size_t index, const interval& support) const {
        const parameter_spec& spec = model_->facts().specs[index];
        coordinate result{index, axis{open_range(spec, support, data_.first_failure, model_->facts().clock_offset)},
                          is_threshold(spec)};
        if (spec.range == parameter_range::positive) {
            result.log_limit = largest_log_parameter;
        }
        return result;
    }

    /// Either order gives the same answers, so where nothing is declared, names and ranges may suggest the quicker.
    [[nodiscard]] int inner_priority(std::size_t index) const {
        enum priority { of_threshold, of_shape, of_other, of_scale, of_real, of_rate, of_declared, of_conjugate };
        const parameter_spec& spec = model_->facts().specs[index];
        if (model_->orders_hazard(index)) {
            return model_->facts().conjugate_rate && index == model_->rate_index() ? of_conjugate : of_declared;
        }
        if (spec.range != parameter_range::positive) {
            return is_threshold(spec) ? of_threshold : spec.range == parameter_range::real ? of_real : of_other;
        }
        return spec.tag == rate ? of_rate : spec.tag == scale ? of_scale : spec.tag == shape ? of_shape : of_other;
    }

    /// Members that differ in every unknown parameter.
    [[nodiscard]] std::array<point, 2> two_members() const {
        const auto member = [this](double offset) {
            return complete(base(outer_ ? outer_hints().start + offset : 0),
                            inner_ ? plain_hints(*inner_).start + offset : 0);
        };
        return {member(first_step), member(-first_step)};
    }

    std::shared_ptr<const family> model_;
    data_summary data_;
    point start_{};
    std::optional<coordinate> inner_;
    std::optional<coordinate> outer_;
    std::size_t rate_slot_ = max_parameters;
};

}  // namespace lifetest::detail
