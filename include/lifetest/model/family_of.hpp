#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

#include <lifetest/core/detail/trivial_vector.hpp>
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

/// The law with the settings of `prototype` and these parameters.
template <double_distribution D>
decltype(auto) with_point(const D& prototype, parameter_view at) {
    if constexpr (has_fixed_parameters<D>) {
        wide_parameters<D> values;
        std::copy_n(at.begin(), values.size(), values.begin());
        return rebuild(prototype, values);
    } else {
        return prototype;
    }
}

/// A fault in a user's model. Unlike a refusal of wild parameters, it ends the analysis.
class model_error : public invalid_input {
public:
    using invalid_input::invalid_input;
};

/// Searches try wild parameters on purpose, and a distribution may answer with an error. Call it in a handler.
[[gnu::cold, gnu::noinline]] inline void rethrow_unless_refusal() {
    try {
        throw;
    } catch (const model_error&) {
        throw;
    } catch (const std::logic_error&) {
        return;
    } catch (const std::runtime_error&) {
        return;
    }
}

/// What a distribution declares.
template <double_distribution D>
family::traits traits_of(const D& life) {
    family::traits facts;
    if constexpr (has_fixed_parameters<D>) {
        const auto specs = life.parameter_list();
        const auto values = life.parameters();
        facts.specs = std::vector<parameter_spec>(specs.begin(), specs.end());
        facts.prototype.append(values);
        facts.conjugate_rate = has_conjugate_rate<D>;
        facts.clock_offset = clock_offset(life);
    }
    if constexpr (has_structure<D>) {
        const life_structure& law = facts.structure.emplace(access::structure(life));
        if (law.g.kind == time_transform::form::logarithm && !law.is_adapted() && law.rank == 1) {
            facts.log_life = {law};
        }
    }
    if constexpr (requires { access::extension(life); }) {
        facts.log_life = access::extension(life);
    }
    facts.constant_hazard = has_constant_hazard<D>;
    return facts;
}

/// The laws that `with_point` makes from a source: a distribution, or a user's model.
template <std::copy_constructible Source>
class family_of final : public family {
    using D = std::remove_cvref_t<decltype(with_point(std::declval<const Source&>(), parameter_view{}))>;

public:
    family_of(Source source, traits declared) : family{std::move(declared)}, source_{std::move(source)} {}

    [[nodiscard]] double log_likelihood(parameter_view at, const likelihood_terms& terms) const override {
        return ask(at, unknown, [&](const D& life) { return sum_log_terms(life, terms); });
    }

    void log_terms(parameter_view at, term_kind kind, std::span<const double> times, double* result) const override {
        const auto each = [&](const D& life) {
            for (std::size_t i = 0; i < times.size(); ++i) {
                result[i] = log_term(life, kind, times[i]);
            }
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
    [[nodiscard]] number wait_for_increment(parameter_view at, double age, double log_h) const override {
        return ask(at, number{unknown, unknown},
                   [=](const D& life) { return detail::wait_for_increment(life, age, log_h); });
    }
    [[nodiscard]] number time_at_log_cumulative(parameter_view at, double log_h) const override {
        return ask(at, number{unknown, unknown},
                   [log_h](const D& life) { return detail::time_at_log_cumulative(life, log_h); });
    }
    [[nodiscard]] double tail_index(parameter_view at) const override {
        return ask(at, unknown, [](const D& life) { return detail::tail_index(life); });
    }

    [[nodiscard]] double closed_log_mean(parameter_view at) const override {
        if constexpr (requires(const D& life) { access::log_mean(life); }) {
            return ask(at, unknown, [](const D& life) { return access::log_mean(life); });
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
    template <std::copyable Result, std::invocable<const D&> Question>
    Result ask(parameter_view at, const Result& refusal, const Question& question) const {
        try {
            return question(with_point(source_, at));
        } catch (...) {
            rethrow_unless_refusal();
            return refusal;
        }
    }

    Source source_;
};

template <double_distribution D>
family_pointer make_family(const D& life) {
    return std::make_shared<const family_of<D>>(life, traits_of(life));
}

}  // namespace lifetest::detail
