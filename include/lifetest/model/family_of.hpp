#pragma once

#include <algorithm>
#include <concepts>
#include <span>
#include <stdexcept>
#include <tuple>

#include <lifetest/distributions/accessors.hpp>
#include <lifetest/model/family.hpp>
#include <lifetest/model/log_terms.hpp>

namespace lifetest::detail {

template <class D>
concept double_distribution = life_distribution<D> && std::same_as<typename D::value_type, double>;

template <class D>
concept has_fixed_parameters = parametric_distribution<D> && requires(const D& life) {
    std::tuple_size<decltype(life.parameters())>::value;
};

template <double_distribution D>
D with_point(const D& prototype, parameter_view at) {
    if constexpr (has_fixed_parameters<D>) {
        wide_parameters<D> values;
        std::copy_n(at.begin(), values.size(), values.begin());
        return rebuild(prototype, values);
    } else {
        return prototype;
    }
}

template <double_distribution D>
class family_of final : public family {
public:
    explicit family_of(const D& prototype) : family{describe(prototype)}, prototype_{prototype} {}

    [[nodiscard]] double log_likelihood(parameter_view at, const likelihood_terms& terms) const override {
        return ask(at, unknown, [&](const D& life) { return sum_log_terms(life, terms); });
    }
    void log_terms(parameter_view at, term_kind kind, std::span<const double> times, double* result) const override {
        const auto each = [&](const D& life) {
            std::transform(times.begin(), times.end(), result, [&](double x) -> double {
                return kind == term_kind::density ? life.log_pdf(x)
                       : kind == term_kind::cdf   ? life.log_cdf(x)
                                                  : life.log_survival(x);
            });
            return true;
        };
        if (!ask(at, false, each)) {
            std::fill_n(result, times.size(), unknown);
        }
    }
    [[nodiscard]] interval support(parameter_view at) const override {
        return ask(at, interval{-infinity, infinity}, [](const D& life) { return life.support(); });
    }
    [[nodiscard]] double log_pdf(parameter_view at, double x) const override {
        return ask(at, unknown, [x](const D& life) { return life.log_pdf(x); });
    }
    [[nodiscard]] double log_cdf(parameter_view at, double x) const override {
        return ask(at, unknown, [x](const D& life) { return life.log_cdf(x); });
    }
    [[nodiscard]] double log_survival(parameter_view at, double x) const override {
        return ask(at, unknown, [x](const D& life) { return life.log_survival(x); });
    }
    [[nodiscard]] double log_hazard(parameter_view at, double x) const override {
        return ask(at, unknown, [x](const D& life) { return detail::log_hazard(life, x); });
    }
    [[nodiscard]] double log_cumulative_hazard(parameter_view at, double x) const override {
        return ask(at, unknown, [x](const D& life) { return detail::log_cumulative_hazard(life, x); });
    }
    [[nodiscard]] double log_increment(parameter_view at, double age, double wait) const override {
        return ask(at, unknown, [age, wait](const D& life) { return quick_log_increment(life, age, wait); });
    }
    [[nodiscard]] number wait_for_increment(parameter_view at, double age, double log_increment) const override {
        return ask(at, number{unknown, unknown},
                   [=](const D& life) { return detail::wait_for_increment(life, age, log_increment); });
    }
    [[nodiscard]] number time_at_log_cumulative(parameter_view at, double log_cumulative) const override {
        return ask(at, number{unknown, unknown},
                   [log_cumulative](const D& life) { return detail::time_at_log_cumulative(life, log_cumulative); });
    }
    [[nodiscard]] double tail_index(parameter_view at) const override {
        return ask(at, unknown, [](const D& life) { return detail::tail_index(life); });
    }
    [[nodiscard]] double closed_log_mean(parameter_view at) const override {
        if constexpr (requires { prototype_.log_mean(internal{}); }) {
            return ask(at, unknown, [](const D& life) { return life.log_mean(internal{}); });
        } else {
            return unknown;
        }
    }
    [[nodiscard]] double rate_power(parameter_view at) const override {
        if constexpr (has_conjugate_rate<D>) {
            return ask(at, unknown, [](const D& life) { return life.rate_power(); });
        } else {
            return unknown;
        }
    }

private:
    static traits describe(const D& life) {
        traits facts;
        if constexpr (has_fixed_parameters<D>) {
            const auto specs = life.parameter_list();
            const auto values = life.parameters();
            facts.specs.assign(specs.begin(), specs.end());
            facts.prototype.assign(values.begin(), values.end());
            facts.conjugate_rate = has_conjugate_rate<D>;
            facts.clock_offset = clock_offset(life);
        }
        if constexpr (has_structure<D>) {
            const life_structure& law = facts.structure.emplace(life.structure({}));
            if (law.g.kind == time_transform::form::logarithm && !law.is_adapted() && law.rank == 1) {
                facts.log_life = {law};
            }
        }
        if constexpr (requires { life.extended_structure(internal{}); }) {
            facts.log_life = life.extended_structure(internal{});
        }
        facts.constant_hazard = has_constant_hazard<D>;
        return facts;
    }

    /// Searches try wild parameters on purpose, and a distribution may answer with an error.
    template <std::copyable Result, std::invocable<const D&> Question>
    Result ask(parameter_view at, const Result& refusal, const Question& question) const {
        try {
            if constexpr (has_fixed_parameters<D>) {
                return question(with_point(prototype_, at));
            } else {
                return question(prototype_);
            }
        } catch (const std::logic_error&) {
            return refusal;
        } catch (const std::runtime_error&) {
            return refusal;
        }
    }

    D prototype_;
};

}  // namespace lifetest::detail
