#pragma once

#include <array>
#include <cmath>

#include <lifetest/lifetest.hpp>

// The hazard is rate * exp(growth * x).
class gompertz : public lifetest::hazard_model<gompertz> {
public:
    static constexpr lifetest::parameter growth{"growth"};

    gompertz(double rate, double speed) : rate_{rate}, growth_{speed} {}

    static constexpr auto parameter_list() {
        return std::array{lifetest::parameter_spec{lifetest::rate}, lifetest::parameter_spec{growth}};
    }
    [[nodiscard]] std::array<double, 2> parameters() const { return {rate_, growth_}; }

    static constexpr lifetest::parameter proportional_hazard() { return lifetest::rate; }

    [[nodiscard]] double log_hazard(double x) const { return std::log(rate_) + growth_ * x; }
    [[nodiscard]] double log_cumulative_hazard(double x) const {
        return log_hazard(x) + std::log(-std::expm1(-growth_ * x) / growth_);
    }

private:
    double rate_;
    double growth_;
};
