#pragma once

#include <cmath>
#include <functional>
#include <memory>
#include <string>
#include <utility>

#include <lifetest/estimation/any_distribution.hpp>
#include <lifetest/estimation/detail/continuous_law.hpp>
#include <lifetest/estimation/detail/joint_posterior.hpp>

namespace lifetest::detail {

inline tails life_tails(const any_distribution& life, const axis& line, double position) {
    const double x = line.value(position).value;
    const double log_s = life.log_survival(x);
    const double density = std::exp(life.log_pdf(x) + line.log_slope(position));
    return {-std::expm1(log_s), std::exp(log_s), density == infinity ? 0 : density};
}

inline signed_log life_expectation(const any_distribution& life, const transform& f) {
    return log_exponential_law().expect(
        [&](double log_cumulative, const plain_node& /*node*/) { return f.apply(life.wide_time({}, log_cumulative)); });
}

/// One fully specified distribution.
class life_law final : public continuous_law {
public:
    explicit life_law(const any_distribution& life) : continuous_law{"the life", axis{life.support()}}, life_{life} {
        const double centre = line().position(life.wide_time({}, -0.37));
        expect_mass_near(centre, line().position(life.wide_time({}, 0.61)) - centre);
    }

    [[nodiscard]] signed_log expect(const transform& f) const override { return life_expectation(life_, f); }

private:
    [[nodiscard]] tails on_axis(double position, const accuracy& /*wanted*/) const override {
        return life_tails(life_, line(), position);
    }

    any_distribution life_;
};

/// The predictive law of anything whose law, given the parameters, the user supplies.
class mixed_life_law final : public continuous_law {
public:
    using conditional = std::function<any_distribution(const point&)>;

    mixed_life_law(std::shared_ptr<const joint_posterior> posterior, conditional given)
        : continuous_law{"the predicted value", axis{common_support(*posterior, given)}},
          posterior_{std::move(posterior)},
          given_{std::move(given)} {
        const auto position = [this](const point& at, double log_cumulative) {
            return line().position(given_(at).wide_time({}, log_cumulative));
        };
        const rough_law rough = posterior_->roughly([&](const point& at) { return position(at, -0.37); });
        const double own = position(posterior_->typical_point(posterior_->central(), 0), 0.61) - rough.centre;
        expect_mass_near(rough.centre, std::hypot(rough.spread, own));
    }

    [[nodiscard]] signed_log expect(const transform& f) const override {
        const auto at = [&](const point& where) {
            return where_defined(where, signed_log{unknown},
                                 [&](const any_distribution& life) { return life_expectation(life, f); });
        };
        return posterior_->expect(at, smoothness::smooth);
    }

private:
    static interval common_support(const joint_posterior& posterior, const conditional& given) {
        const interval one = given(posterior.typical_point(posterior.central(), 0)).support();
        const conditional_posterior& part = posterior.outer() ? posterior.neighbour() : posterior.central();
        const interval other = given(posterior.typical_point(part, 1)).support();
        return fixed_ends(one, other);
    }

    template <std::copyable Result, std::invocable<const any_distribution&> Question>
    Result where_defined(const point& at, const Result& refusal, const Question& question) const {
        try {
            return question(given_(at));
        } catch (const invalid_input&) {
            return refusal;
        }
    }

    [[nodiscard]] tails on_axis(double position, const accuracy& wanted) const override {
        const auto at = [&](const point& where) {
            const auto ask = [&](const any_distribution& life) { return life_tails(life, line(), position); };
            return packed(where_defined(where, tails{unknown, unknown, unknown}, ask));
        };
        return unpacked(posterior_->average<3>(at, wanted, {line().value(position).value}));
    }

    std::shared_ptr<const joint_posterior> posterior_;
    conditional given_;
};

}  // namespace lifetest::detail
