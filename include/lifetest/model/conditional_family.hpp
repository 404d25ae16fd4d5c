#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/detail/standard_variable.hpp>
#include <lifetest/model/parameter_space.hpp>
#include <lifetest/numerics/search/newton.hpp>

namespace lifetest::detail {

/// The transform g of a declared law, less its value at a typical time so that close times keep their differences.
class centred_transform {
public:
    /// Empty unless the inner parameter only moves or only stretches one standard variable.
    static std::optional<centred_transform> of(const parameter_space& space) {
        const std::optional<life_structure>& law = space.law().facts().structure;
        if (!law || law->is_adapted() || law->rank != 1 || !space.inner() || space.inner()->is_threshold) {
            return std::nullopt;
        }
        const bool is_threshold_law = law->left_tail() == tail_kind::bounded;
        if (!is_threshold_law && !moves_location(space.role_of(space.inner()->index))) {
            return std::nullopt;
        }
        return centred_transform{law->g, space.data().typical_time};
    }

    centred_transform(const time_transform& g, double typical_time) : g_{g} {
        if (g.kind == time_transform::form::logarithm && is_finite(g(typical_time))) {
            centre_ = g(typical_time);
            g_.unit = typical_time;
        }
        log_unit_ = std::log(g_.unit);
    }

    [[nodiscard]] const time_transform& g() const { return g_; }
    [[nodiscard]] double centre() const { return centre_; }
    [[nodiscard]] double log_unit() const { return log_unit_; }

private:
    time_transform g_;
    double centre_ = 0;
    double log_unit_ = 0;
};

/// The members of a family that share the value of the outer parameter. If the law is declared, they differ only in
/// z = slope (u - shift), where u is the centred transform of the time, and many can be evaluated at once.
template <on_demand = 0>
class conditional_family {
public:
    conditional_family() = default;

    /// The space and the transform must outlive this object.
    conditional_family(const parameter_space& space, const std::optional<centred_transform>& transform,
                       double outer_position)
        : space_{&space}, base_{space.base(outer_position)}, transform_{transform ? &*transform : nullptr} {
        if (transform_ != nullptr) {
            const life_structure& law = *space.law().facts().structure;
            role_ = space.role_of(space.inner()->index);
            place_ = location_and_scale_of(law, {base_.data(), space.law().facts().specs.size()});
            slope_ = 1 / place_.scale;
            if (!is_finite(std::log(slope_))) {
                transform_ = nullptr;
            } else if (law.is_gamma()) {
                const number& shape = base_[space.law().shape_index()];
                gamma_ = law.make_variable(shape);
                offset_ = shape.log;
                slope_ = 1;
            }
        }
    }

    [[nodiscard]] const parameter_space& space() const { return *space_; }

    /// The known values and the outer parameter.
    [[nodiscard]] const point& base() const { return base_; }
    [[nodiscard]] point at(double inner_position) const { return space_->complete(base_, inner_position); }

    /// The members below need that.
    [[nodiscard]] bool is_standardised() const { return transform_ != nullptr; }

    [[nodiscard]] const time_transform& g() const { return transform_->g(); }

    [[nodiscard]] standard_variable<> variable() const {
        return gamma_ ? standard_variable<>{*gamma_} : standard_variable<>{*space_->law().facts().structure->variable};
    }

    /// The shift and the slope of the members at these inner positions.
    void place(std::span<const double> positions, double* shifts, double* slopes) const {
        const axis& line = space_->inner()->line;
        for (std::size_t i = 0; i < positions.size(); ++i) {
            if (moves_location(role_)) {
                shifts[i] = shift_per_term() * location_term(positions[i]) + (offset_ - transform_->centre());
                slopes[i] = slope_;
            } else {
                shifts[i] = place_.location - transform_->centre();
                slopes[i] = line.value(positions[i]).value;
                slopes[i] = role_ == parameter_role::scale ? 1 / slopes[i] : slopes[i];
            }
        }
    }

    /// Whether only the shift depends on the inner position. The members below need that too.
    [[nodiscard]] bool is_location_family() const { return is_standardised() && moves_location(role_); }

    [[nodiscard]] double slope() const { return slope_; }

    /// If g is a logarithm, what it leaves out of that of the time.
    [[nodiscard]] double log_unit() const { return transform_->log_unit(); }

    /// The z at which log H has this value, and its derivative H / h. For one value, a table would cost more than it
    /// saves.
    [[nodiscard]] tangent at_log_cumulative(double log_cumulative) const {
        const double z = gamma_ ? gamma_->at_log_cumulative(log_cumulative)
                                : space_->law().facts().structure->variable->at_log_cumulative(log_cumulative);
        double log_pdf = 0;
        variable().log_pdf(&z, 1, &log_pdf);
        const double slope = std::exp(log_cumulative - std::exp(log_cumulative) - log_pdf);
        return {z,
                slope > 0 && is_finite(slope) && log_cumulative < std::log(largest_cancelled_hazard) ? slope : unknown};
    }

    /// The inner position of the member with this shift, and its derivative. It is infinite if no member has it.
    [[nodiscard]] tangent position_of(double shift) const {
        const axis& line = space_->inner()->line;
        const double term = (shift - (offset_ - transform_->centre())) / shift_per_term();
        if (role_ != parameter_role::location && line.is_logarithmic()) {
            return {term, 1 / shift_per_term()};
        }
        const bool is_plain = role_ == parameter_role::location;
        const double position = line.position(is_plain ? number{term} : number::from_log(term));
        const double log_stretch = (is_plain ? 0 : term) - line.log_slope(position);
        return {position, is_finite(position) ? std::exp(log_stretch) / shift_per_term() : shift_per_term()};
    }

private:
    /// The inner parameter if it is the location, and else its logarithm.
    [[nodiscard]] double location_term(double position) const {
        const axis& line = space_->inner()->line;
        if (role_ == parameter_role::location) {
            return line.value(position).value;
        }
        return line.is_logarithmic() ? position : line.value(position).log;
    }

    /// The location is the inner parameter, its logarithm, or that of a rate times -scale.
    [[nodiscard]] double shift_per_term() const { return role_ == parameter_role::rate ? -place_.scale : 1; }

    const parameter_space* space_ = nullptr;
    point base_{};
    const centred_transform* transform_ = nullptr;
    parameter_role role_ = parameter_role::none;
    location_and_scale place_;
    double slope_ = 1;
    double offset_ = 0;
    std::shared_ptr<const shaped_variable> gamma_;
};

}  // namespace lifetest::detail
