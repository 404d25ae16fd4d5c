#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include <lifetest/laws/univariate_law.hpp>
#include <lifetest/model/statistical_model.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>
#include <lifetest/numerics/quadrature/tabulated_density.hpp>

namespace lifetest::detail {

using parameter_curve = std::function<double(parameter_view)>;

/// A quantity or something to be predicted: a function of the parameters, and for a prediction also of a pivot whose
/// law is free of them.
struct unknown_value {
    std::string name;
    axis line;
    dependence made_of;
    std::function<number(parameter_view, double log_pivot)> value;
    std::function<verdict(const moment&)> has_moment{};

    std::shared_ptr<const tabulated_density<>> pivot{};  ///< the law of its logarithm; without one, that is 0
    /// For a position, the log pivot at which the value lies there, with the sign of `direction`. A prediction must
    /// have it. A quantity may, if that is smoother than the value itself.
    std::function<parameter_curve(double position)> reached{};
    double direction = 1;  ///< -1 if the value falls as the pivot grows

    double cost = 150;  ///< about the nanoseconds of one evaluation, which limits how fine a rule is taken
    bool may_be_infinite = false;
    bool is_for_drawing = false;  ///< three digits are then enough
    // Shortcuts that need no rule.
    std::function<estimate(double position)> below{};
    std::function<std::optional<expectation>(const moment&)> closed_moment{};
};

}  // namespace lifetest::detail
