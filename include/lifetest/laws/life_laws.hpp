#pragma once

#include <optional>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/existence/existence.hpp>
#include <lifetest/laws/continuous_law.hpp>
#include <lifetest/model/any_distribution.hpp>
#include <lifetest/numerics/quadrature/log_gamma_law.hpp>

namespace lifetest::detail {

inline tails life_tails(const any_distribution& life, const axis& line, double position) {
    const double x = line.value(position).value;
    const double log_s = life.log_survival(x);
    const double density = std::exp(life.log_pdf(x) + line.log_slope(position));
    return {-std::expm1(log_s), std::exp(log_s), density == infinity ? 0 : density};
}

template <on_demand = 0>
signed_log life_expectation(const any_distribution& life, const transform& f) {
    if (const double index = life.tail_index(); is_finite(index) && f.power >= index) {
        return {infinity};
    }
    const auto at = [&](double log_cumulative, const density_node& /*node*/) {
        return f(member_in(life).wide_time(log_cumulative));
    };
    return log_exponential_law().expect(node_by_node(at), f.facts.with(smoothness::general));
}

/// The position of the median, and its distance from the quantile at one normal standard deviation above.
template <on_demand = 0>
rough_law rough_life(const any_distribution& life, const axis& line) {
    const auto position = [&](double z) {
        return line.position(member_in(life).wide_time(std::log(-normal_log_survival(z))));
    };
    return {position(0), position(1) - position(0)};
}

/// One fully specified distribution.
template <on_demand = 0>
class life_law final : public continuous_law<> {
public:
    explicit life_law(const any_distribution& life) : continuous_law<>{"the life", axis{life.support()}}, life_{life} {
        expect_mass_near(rough_life(life, line()));
    }

    [[nodiscard]] signed_log expect(const transform& f) const override { return life_expectation(life_, f); }

    tails operator()(double position, const accuracy& /*wanted*/) const override {
        return life_tails(life_, line(), position);
    }

private:
    [[nodiscard]] verdict has_unbounded_moment(const moment& wanted) const override {
        return moment_of_member(*family_in(life_), values_in(life_), wanted, random_time{});
    }

    any_distribution life_;
};

/// Empty where the user's function refuses the parameters.
template <on_demand = 0>
std::optional<any_distribution> where_defined(const life_function& given, parameter_view at) {
    try {
        return given(at);
    } catch (const model_error&) {
        throw;
    } catch (const invalid_input&) {
        return std::nullopt;
    }
}

}  // namespace lifetest::detail
