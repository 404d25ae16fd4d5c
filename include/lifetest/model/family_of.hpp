#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/model/family.hpp>
#include <lifetest/model/guarded_family.hpp>
#include <lifetest/model/law_checks.hpp>
#include <lifetest/model/log_terms.hpp>
#include <lifetest/numerics/lazy.hpp>

namespace lifetest::detail {

template <class D>
concept double_distribution = life_distribution<D> && std::same_as<typename D::value_type, double>;

template <class D>
concept has_fixed_parameters = parametric_distribution<D> && requires(const D& life) {
    std::tuple_size<decltype(life.parameters())>::value;
};

template <class D>
concept lists_each_parameter = !requires(const D& life) {
    requires std::tuple_size<decltype(life.parameter_list())>::value != parameter_count<D>;
};

template <class D>
concept can_be_rebuilt = constructible_from_its_parameters<D> || has_settings<D>;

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

template <has_fixed_parameters D>
void declare_proportional(const D& life, family::traits& facts) {
    const std::string_view name = proportional_parameter(life).name();
    facts.rate_index = index_in(facts.specs, name);
    if (has_own_formulas<D> &&
        (facts.rate_index == facts.specs.size() || facts.specs[facts.rate_index].range == parameter_range::real)) {
        fail<invalid_input>({"the law declares a proportional hazard or a rate_power() of its \"", name,
                             "\", but must have a positive parameter of that name"});
    }
    facts.reversed_rate = !has_conjugate_rate<D>;
    facts.has_rate_alias = has_rate_power<D> && index_in(facts.specs, rate.name()) == facts.specs.size();
    facts.conjugate_rate = has_conjugate_rate<D>;
    // Another power than the first is conjugate only under a name of its own, and "rate" may be taken.
    if constexpr (has_rate_power<D> && has_own_formulas<D>) {
        try {
            facts.conjugate_rate =
                facts.has_rate_alias || with_point(life, unremarkable_values(facts.prototype)).rate_power() == 1;
        } catch (...) {
            rethrow_unless_refusal();
            facts.conjugate_rate = life.rate_power() == 1;
        }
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
        facts.clock_offset = clock_offset(life);
        if constexpr (has_own_formulas<D> && requires { life.mean(); }) {
            facts.check_mean = check_mean<>;
        }
        facts.keeps_logarithms = takes_wide_parameters<D>;
        if constexpr (has_conjugate_rate<D> || has_reversed_rate<D>) {
            declare_proportional(life, facts);
        }
        if constexpr (!has_structure<D>) {
            facts.guarded = guarded_family<>::of;
        }
    }
    if constexpr (has_structure<D>) {
        const life_structure& law = facts.structure.emplace(access::structure(life));
        if (law.g.kind == time_transform::form::logarithm && !law.is_adapted() && law.rank == 1 && law.has_orders() &&
            std::any_of(law.roles.begin(), law.roles.end(), moves_location)) {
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
        } else if constexpr (!has_constant_hazard<D> && requires(const D& life) { life.mean(); }) {
            return ask(at, unknown, [](const D& life) { return widen<double>(life.mean()).log; });
        } else {
            return unknown;
        }
    }

    [[nodiscard]] double rate_power(parameter_view at) const override {
        if constexpr (has_rate_power<D>) {
            return ask(at, unknown, [](const D& life) { return life.rate_power(); });
        } else {
            return 1;
        }
    }

    void check(parameter_view at) const override {
        if constexpr (has_own_formulas<D> && has_fixed_parameters<Source>) {
            check_rebuilt(at);
            // Around the lower and the upper quartile.
            for (const double log_cumulative : {-1.3, 0.4}) {
                formula_check<>{*this, at, formula_check<>::slip_tolerance}(log_cumulative);
            }
        }
    }

    [[nodiscard]] std::string first_refusal() const override {
        if constexpr (has_own_formulas<D>) {
            return refusal_.peek() != nullptr ? *refusal_.peek() : std::string{};
        } else {
            return {};
        }
    }

private:
    /// A member made from parameters must give them back, and keep the settings of the source.
    [[gnu::cold]] void check_rebuilt(parameter_view at) const {
        constexpr double rounding = 1e-9;  // a law may hold its parameters in another form
        const std::vector<parameter_spec>& specs = facts().specs;
        for (std::size_t i = 0; i < specs.size(); ++i) {
            const double back = ask(at, unknown, [i](const D& life) { return life.parameters()[i]; });
            if (std::abs(back - at[i].value) > rounding * std::abs(at[i].value)) {
                reject(concat({"the ", specs[i].tag.name(), " in parameters() of a law made from ",
                               in_words(specs, plain_numbers(at.first(specs.size())))}),
                       back, "be as given: the constructor must take the parameters in the order of parameter_list()");
            }
        }
        for (const double log_cumulative : {-1.0, 1.0}) {
            const double x = time_at_log_cumulative(facts().prototype, log_cumulative).value;
            const double rebuilt = log_survival(facts().prototype, x);
            if (is_finite(rebuilt) && std::abs(source_.log_survival(x) - rebuilt) > rounding * (1 - rebuilt)) {
                reject(concat({"the survival function at ", x, " of the law made again from its parameters()"}),
                       std::exp(rebuilt),
                       {"be that of the law given, ", std::exp(source_.log_survival(x)),
                        "; a law with other settings needs with_parameters(values)"});
            }
        }
    }

    /// Call it in a handler.
    [[gnu::cold, gnu::noinline]] void note_refusal(parameter_view at) const {
        const parameter_view own = at.first(facts().specs.size());
        try {
            throw;
        } catch (const does_not_exist&) {
            return;  // It is an answer, and the next the library's own limit.
        } catch (const not_converged&) {
            return;
        } catch (const std::exception& error) {
            if (std::all_of(own.begin(), own.end(), [](const number& x) { return is_finite(x.value); })) {
                refusal_.get([&] {
                    return concat(
                        {"the law throws at ", in_words(facts().specs, plain_numbers(own)), ": ", error.what()});
                });
            }
        }
    }

    template <std::copyable Result, std::invocable<const D&> Question>
    Result ask(parameter_view at, const Result& refusal, const Question& question) const {
        try {
            return question(with_point(source_, at));
        } catch (...) {
            rethrow_unless_refusal();
            if constexpr (has_own_formulas<D>) {
                note_refusal(at);
            }
            return refusal;
        }
    }

    Source source_;
    std::conditional_t<has_own_formulas<D>, lazy<std::string>, std::nullptr_t> refusal_{};
};

template <double_distribution D>
family_pointer make_family(const D& life) {
    return std::make_shared<const family_of<D>>(life, traits_of(life));
}

}  // namespace lifetest::detail
