#pragma once

#include <concepts>
#include <cstddef>
#include <utility>

namespace lifetest::detail {

/// The one door to the private members of public classes, each of which names it as a friend. A function here can be
/// called only for a type that has the member, so `requires` tells what a type declares.
struct access {
    template <class T, class... Arguments>
    requires std::copy_constructible<T>
    static T make(Arguments&&... arguments) { return T(std::forward<Arguments>(arguments)...); }

    /// What a public object holds.
    static auto& inside(auto& object) { return object.inside_; }

    static auto draw(const auto& draws, std::size_t index) { return draws.wide_parameters(index); }

    // What a built-in law declares. The fallbacks are in distributions/detail/structure.hpp.
    static auto structure(const auto& life) -> decltype(life.declared_structure()) { return life.declared_structure(); }
    static auto variable(const auto& z) -> decltype(z.declared_variable()) { return z.declared_variable(); }
    static auto own_formulas(const auto& life) -> decltype(life.declared_own_formulas()) {}
    static auto extension(const auto& life) -> decltype(life.declared_extension()) { return life.declared_extension(); }
    static auto log_mean(const auto& life) -> decltype(life.declared_log_mean()) { return life.declared_log_mean(); }
    static auto log_mean_residual(const auto& life, const auto& age) -> decltype(life.declared_log_mean_residual(age)) {
        return life.declared_log_mean_residual(age);
    }
    static auto clock_offset(const auto& life) -> decltype(life.declared_offset()) { return life.declared_offset(); }
    static auto constant_hazard(const auto& life) -> decltype(life.declared_constant_hazard()) {}
    static auto rate(const auto& life) -> decltype(life.declared_rate()) { return life.declared_rate(); }
    static auto wide_time(const auto& life, const auto& log_h) -> decltype(life.wide_time(log_h)) {
        return life.wide_time(log_h);
    }
    static auto rebuild(const auto& life, const auto& values) -> decltype(life.with_wide_parameters(values)) {
        return life.with_wide_parameters(values);
    }

    // A law made of others.
    static auto erased(auto& life) -> decltype(life.erased_whole()) { return life.erased_whole(); }
    template <std::copy_constructible D>
    static D prototype(const auto& data) {
        return D::prototype(data);
    }

    // A prior, and a scheme.
    static auto tails(const auto& prior) -> decltype(prior.declared_tails()) { return prior.declared_tails(); }
    /// The `likelihood` member that gives only exact and right-censored times. A derived scheme may have another.
    static auto exact_times(const auto& data) -> decltype(data.declared_exact_times()) {
        return data.declared_exact_times();
    }
    static auto states(const auto& data) -> decltype(data.placed_states()) { return data.placed_states(); }
    static auto level_terms(const auto& data) -> decltype(data.level_terms()) { return data.level_terms(); }
    static auto replicator(const auto& data) -> decltype(data.erased_replicator()) { return data.erased_replicator(); }
};

}  // namespace lifetest::detail
