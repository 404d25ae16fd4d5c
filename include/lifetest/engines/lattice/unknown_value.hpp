#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include <lifetest/engines/lattice/node_values.hpp>
#include <lifetest/laws/univariate_law.hpp>
#include <lifetest/numerics/cubature/tail_table.hpp>
#include <lifetest/numerics/quadrature/tabulated_density.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// A quantity or something to be predicted: a function of the parameters, and for a prediction also of a pivot whose
/// law is free of them.
struct unknown_value {
    static constexpr double drawing_error = 1e-2;  ///< less than a pixel

    std::string name;
    axis line;
    dependence made_of;
    shared_function<number(parameter_view, double log_pivot)> value;
    shared_function<verdict(const moment&)> has_moment{};

    node_function positions{};           ///< of a quantity
    std::optional<std::size_t> place{};  ///< set if they are those of this unknown

    std::shared_ptr<const tabulated_density<>> pivot{};  ///< the law of its logarithm; without one, that is 0
    /// For a position, the log pivot at which the value lies there, with the sign of `direction`. A prediction must
    /// have it. A quantity may, if that is smoother than the value itself.
    node_curves reached{};
    detail::pivot pivot_form{};
    double direction = 1;  ///< -1 if the value falls as the pivot grows

    // About the nanoseconds at one node, which limit how fine a rule is taken.
    double cost = 100;
    double reached_cost = 150;

    bool may_be_infinite = false;
    double copies = 1;  ///< how many such laws one figure needs, which share its time
    double enough = 0;  ///< an error, in standard deviations, that takes the place of the usual target
    // Shortcuts that need no rule.
    summed_tails below{};
    shared_function<std::optional<expectation>(const moment&)> closed_moment{};

    [[nodiscard]] bool is_for_drawing() const { return enough >= drawing_error; }
};

}  // namespace lifetest::detail
