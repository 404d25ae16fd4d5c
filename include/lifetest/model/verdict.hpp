#pragma once

#include <array>
#include <string>
#include <utility>

#include <lifetest/core/errors.hpp>
#include <lifetest/core/interval.hpp>
#include <lifetest/numerics/growth.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest::detail {

/// Whether something exists, as far as the parts' declarations settle it.
struct verdict {
    enum class outcome { exists, does_not_exist, undecided };

    outcome answer = outcome::undecided;
    std::string reason{};  ///< why it does not exist

    static verdict yes() { return {outcome::exists}; }
    static verdict no(std::string reason) { return {outcome::does_not_exist, std::move(reason)}; }

    [[nodiscard]] bool is_yes() const { return answer == outcome::exists; }
    [[nodiscard]] bool is_no() const { return answer == outcome::does_not_exist; }
};

/// The expectation of |x|^order, or of e^(order x).
struct moment {
    enum class form { power, exponential };

    form kind = form::power;
    double order = 1;

    static moment power(double order) { return {form::power, order}; }
    static moment exponential(double order) { return {form::exponential, order}; }

    [[nodiscard]] bool is_power() const { return kind == form::power; }
    /// Its function grows as fast as this power of a large value.
    [[nodiscard]] double power_at_infinity() const {
        if (is_power() || order <= 0) {
            return order;
        }
        return infinity;
    }

    /// What a `memo` keeps it under.
    [[nodiscard]] std::array<double, 2> key() const { return {is_power() ? 0.0 : 1.0, order}; }
    [[nodiscard]] tail_orders tails() const {
        return is_power() ? tail_orders::of_power(order) : tail_orders::of_exponential(order);
    }

    /// Whether the function is bounded on a range, so that any law there has this moment.
    [[nodiscard]] bool is_bounded_on(const interval& range) const {
        if (is_power()) {
            return order > 0 ? is_finite(range.length()) : order == 0 || range.lower > 0;
        }
        return is_finite(order > 0 ? range.upper : range.lower);
    }
};

}  // namespace lifetest::detail
