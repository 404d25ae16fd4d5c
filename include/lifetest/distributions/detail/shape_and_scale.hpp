#pragma once

#include <array>

#include <lifetest/core/parameter.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest::detail {

/// The parameters of a distribution on the positive line with a shape and a scale, in Boost.Math's order.
template <real_number Real>
class shape_and_scale {
public:
    shape_and_scale(const wide<Real>& shape, const wide<Real>& scale)
        : shape_{require_positive("shape", shape)}, scale_{require_positive("scale", scale)} {}

    static constexpr auto parameter_list() {
        return std::array{parameter_spec{lifetest::shape}, parameter_spec{lifetest::scale}};
    }
    [[nodiscard]] std::array<Real, 2> parameters() const { return {shape(), scale()}; }
    [[nodiscard]] Real shape() const { return shape_.value; }
    [[nodiscard]] Real scale() const { return scale_.value; }

protected:
    [[nodiscard]] const Real& log_shape() const { return shape_.log; }
    [[nodiscard]] const Real& log_scale() const { return scale_.log; }
    [[nodiscard]] wide<Real> scaled(const Real& x) const { return scale_.divide(x); }

    /// For a density that starts as (x / scale)^(shape - 1) / scale.
    [[nodiscard]] Real log_density_at_zero() const {
        return times_log<Real>(shape() - 1, -infinite<Real>()) - log_scale();
    }

private:
    wide<Real> shape_;
    wide<Real> scale_;
};

/// The same with a power.
template <real_number Real>
class shape_scale_and_power : public shape_and_scale<Real> {
public:
    shape_scale_and_power(const wide<Real>& shape, const wide<Real>& scale, const wide<Real>& power)
        : shape_and_scale<Real>{shape, scale}, power_{require_positive("power", power)} {}

    static constexpr auto parameter_list() {
        return std::array{parameter_spec{lifetest::shape}, parameter_spec{lifetest::scale},
                          parameter_spec{lifetest::power}};
    }
    [[nodiscard]] std::array<Real, 3> parameters() const { return {this->shape(), this->scale(), power()}; }
    [[nodiscard]] Real power() const { return power_.value; }

protected:
    [[nodiscard]] const Real& log_power() const { return power_.log; }

private:
    wide<Real> power_;
};

}  // namespace lifetest::detail
