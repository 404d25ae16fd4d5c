#pragma once

#include <cstddef>
#include <memory>
#include <numbers>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/growth.hpp>
#include <lifetest/numerics/log_space.hpp>
#include <lifetest/numerics/search/newton.hpp>
#include <lifetest/numerics/special/normal_tail.hpp>
#include <lifetest/numerics/vector/kernel_table.hpp>

// The standard variables Z of the laws g(T) = location + scale Z.

namespace lifetest::detail {

/// How a tail probability falls with the distance x: to 0 at once, as exp(-e^x), as exp(-x^2 / 2) / x, or as e^-x.
enum class tail_kind { bounded, double_exponential, gaussian, exponential, undeclared };

inline growth tail_probability_order(tail_kind kind) {
    switch (kind) {
        case tail_kind::bounded:
            return {.vanishes = true};
        case tail_kind::double_exponential:
            return {.exponential = -1};
        case tail_kind::gaussian:
            return {.square = -0.5, .log_x = -1};
        default:
            return {.linear = -1};
    }
}

/// The order of the density over the tail probability.
inline growth tail_hazard_order(tail_kind kind) {
    return {.linear = kind == tail_kind::double_exponential ? 1.0 : 0.0,
            .log_x = kind == tail_kind::gaussian ? 1.0 : 0.0};
}

/// One of the vector kernels' functions, of z or of -z.
struct standard_term {
    standard_form form;
    /// Null for the extreme-value forms, which `evaluate` brings itself. Their laws have a conjugate rate, so most
    /// programs that name one need no such loop.
    void (*loop)(instruction_set, const double* z, std::size_t size, const derivative_arrays& result) = nullptr;
    bool is_mirrored = false;

    [[nodiscard]] constexpr standard_term mirrored() const { return {form, loop, !is_mirrored}; }
};

template <standard_form Form>
inline constexpr standard_term term_with_loop{Form, standard_loop<Form>};

/// A law with no parameters, whose density is log-concave if its tails are declared. It knows nothing of how a location
/// and a scale arise, so one loop over rows serves any number of unknowns.
struct standard_law {
    tail_kind left;
    tail_kind right;
    standard_term log_pdf;
    standard_term log_cdf;
    standard_term log_survival;
    double cumulative_at_zero;            ///< -log S(0)
    double (*at_log_cumulative)(double);  ///< the inverse of log(-log S)

    /// The inverse of the log hazard, with its derivative; null if it has no closed form.
    tangent (*at_log_hazard)(double) = nullptr;
    /// A quicker `at_log_cumulative` over an array, where it has no closed form.
    void (*at_log_cumulatives)(const double* log_cumulative, std::size_t size, double* z) = nullptr;
};

/// A Z with a shape of its own. The results may overwrite the arguments.
class shaped_variable {
public:
    virtual ~shaped_variable() = default;
    virtual void log_pdf(const double* z, std::size_t size, double* result) const = 0;
    virtual void log_cumulative(const double* z, std::size_t size, double* result) const = 0;
    virtual void at_log_cumulatives(const double* log_h, std::size_t size, double* z) const = 0;
    [[nodiscard]] virtual double at_log_cumulative(double log_h) const = 0;
};

// tabulated_variables.hpp defines these two, and lifetest::compiled has them built.
template <on_demand = 0>
std::shared_ptr<const shaped_variable> make_log_gamma_variable(const wide<double>& shape);
template <on_demand = 0>
void normal_at_log_cumulatives(const double* log_cumulative, std::size_t size, double* z);

/// The factors of a likelihood that are a function of one time.
enum class term_kind { density, survival, cdf };

// log_gamma_terms.hpp defines these two, and lifetest::compiled has them built.
template <on_demand = 0>
double log_gamma_peak(double skew);
/// Overwrites the values `w` with the terms.
template <on_demand = 0>
void log_gamma_terms(operand skew, operand log_peak, term_kind kind, double* w, std::size_t size);

struct log_gamma_loops {
    double (*log_peak)(double skew);
    void (*terms)(operand skew, operand log_peak, term_kind kind, double* w, std::size_t size);
};

template <on_demand Use = 0>
inline constexpr log_gamma_loops loops_of_log_gamma{log_gamma_peak<Use>, log_gamma_terms<Use>};

/// S(z) = exp(-e^z).
inline constexpr standard_law smallest_extreme_value{tail_kind::exponential,
                                                     tail_kind::double_exponential,
                                                     {standard_form::extreme_density},
                                                     {standard_form::extreme_cdf},
                                                     {standard_form::extreme_survival},
                                                     1,
                                                     [](double log_cumulative) { return log_cumulative; },
                                                     [](double log_hazard) {
                                                         return tangent{log_hazard, 1};
                                                     }};

/// F(z) = exp(-e^-z).
inline constexpr standard_law largest_extreme_value{
    tail_kind::double_exponential,
    tail_kind::exponential,
    standard_term{standard_form::extreme_density}.mirrored(),
    standard_term{standard_form::extreme_survival}.mirrored(),
    standard_term{standard_form::extreme_cdf}.mirrored(),
    0.45867514538708189,  // -log(1 - 1 / e)
    [](double log_cumulative) { return -log_cumulative_from_log_cdf(-std::exp(log_cumulative)); }};

template <on_demand Use = 0>
inline constexpr standard_law standard_normal{
    tail_kind::gaussian,
    tail_kind::gaussian,
    term_with_loop<standard_form::normal_density>,
    term_with_loop<standard_form::normal_survival>.mirrored(),
    term_with_loop<standard_form::normal_survival>,
    std::numbers::ln2,
    [](double log_cumulative) { return normal_at_log_cumulative(log_cumulative); },
    nullptr,
    normal_at_log_cumulatives<>};

/// S(z) = 1 / (1 + e^z).
template <on_demand = 0>
inline constexpr standard_law standard_logistic{tail_kind::exponential,
                                                tail_kind::exponential,
                                                term_with_loop<standard_form::logistic_density>,
                                                term_with_loop<standard_form::logistic_survival>.mirrored(),
                                                term_with_loop<standard_form::logistic_survival>,
                                                std::numbers::ln2,
                                                [](double log_cumulative) { return log_expm1_exp(log_cumulative); },
                                                [](double log_hazard) {
                                                    return log_hazard < 0 ? tangent{log_hazard - log1m_exp(log_hazard),
                                                                                    -1 / std::expm1(log_hazard)}
                                                                          : tangent{infinity, 1};
                                                }};

/// S(z) = e^-z from z = 0: the laws with a threshold.
template <on_demand = 0>
inline constexpr standard_law standard_exponential{tail_kind::bounded,
                                                   tail_kind::exponential,
                                                   term_with_loop<standard_form::exponential_density>,
                                                   term_with_loop<standard_form::exponential_cdf>,
                                                   term_with_loop<standard_form::exponential_survival>,
                                                   0,
                                                   [](double log_cumulative) { return std::exp(log_cumulative); }};

}  // namespace lifetest::detail

#ifndef LIFETEST_COMPILED
#include <lifetest/distributions/detail/tabulated_variables.hpp>
#endif
