#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/detail/prentice_variable.hpp>
#include <lifetest/distributions/detail/standard_laws.hpp>
#include <lifetest/numerics/special/gamma_tail.hpp>
#include <lifetest/numerics/vector/chunk.hpp>

// The density and the tails of a `prentice_variable` over a chunk.
namespace lifetest::detail {

template <on_demand>
double log_gamma_peak(double skew) {
    return unless_refused([skew] { return prentice_variable<double>{skew}.log_peak(); });
}

/// Whose powers in the series fit a double.
inline constexpr interval usual_skews{1e-30, 1e30};

/// Turns log densities into tails, and makes those unknown that the vector loop does not serve. `exponents` are the
/// skew times the variable.
template <on_demand = 0>
void to_log_gamma_tails(operand skew, term_kind kind, const chunk& exponents, double* terms, std::size_t size) {
    constexpr double least_skew = 0.03;    // with less, the series are long near the peak
    constexpr double off_peak = 0.3;       // an exponent beyond which they are short for any skew
    constexpr double largest_skew = 10;    // with more, the tail that is computed may be so near 1
    constexpr double least_log_tail = -5;  // that one below this has lost digits
    const std::size_t sets = skew.step > 0 ? size : 1;
    chunk shapes;
    chunk logs;
    chunk x;
    for (std::size_t i = 0; i < sets; ++i) {
        shapes[i] = usual_skews.contains(std::abs(skew[i])) ? 1 / (skew[i] * skew[i]) : 1;
    }
    const operand shape{shapes.data(), skew.step};
    kernels().log(shapes.data(), sets, logs.data());
    add_each(terms, 0.5, {logs.data(), skew.step}, size);
    kernels().exp(exponents.data(), size, x.data());
    for (std::size_t i = 0; i < size; ++i) {
        const bool is_quick = std::abs(skew[i]) > least_skew || std::abs(exponents[i]) > off_peak;
        x[i] = is_quick ? x[i] * shape[i] : 0;
        terms[i] = is_quick ? terms[i] : unknown;
    }
    kernels().gamma_tail_ratios(shape, x.data(), size, logs.data());
    add_each(terms, 1, {logs.data()}, size);
    std::copy_n(terms, size, logs.begin());
    complement_tails(logs.data(), size);
    for (std::size_t i = 0; i < size; ++i) {
        const bool wants_upper = (skew[i] > 0) == (kind == term_kind::survival);
        if (wants_upper == (x[i] - shape[i] < upper_gamma_tail_from)) {
            terms[i] = std::abs(skew[i]) < largest_skew || logs[i] > least_log_tail ? logs[i] : unknown;
        }
    }
}

template <on_demand>
void log_gamma_terms(operand skew, operand log_peak, term_kind kind, double* w, std::size_t size) {
    chunk exponents;
    chunk terms;
    chunk factors;
    for (std::size_t i = 0; i < (skew.step > 0 ? size : 1); ++i) {
        factors[i] = usual_skews.contains(std::abs(skew[i])) ? -1 / (skew[i] * skew[i]) : unknown;
    }
    kernels().affine({w}, operand::zero(), skew, operand::zero(), size, exponents.data());
    kernels().exp_excess(exponents.data(), size, terms.data());
    kernels().affine({terms.data()}, operand::zero(), {factors.data(), skew.step}, log_peak, size, terms.data());
    if (kind != term_kind::density) {
        to_log_gamma_tails(skew, kind, exponents, terms.data(), size);
    }
    std::optional<prentice_variable<double>> variable;
    double its_skew = unknown;
    for (std::size_t i = 0; i < size; ++i) {
        const auto one_by_one = [&] {
            if (skew[i] != its_skew) {
                variable.emplace(skew[i]);
                its_skew = skew[i];
            }
            if (kind == term_kind::density) {
                return variable->log_pdf(w[i]);
            }
            return kind == term_kind::cdf ? variable->log_cdf(w[i]) : variable->log_survival(w[i]);
        };
        w[i] = is_nan(terms[i]) ? unless_refused(one_by_one) : terms[i];
    }
}

}  // namespace lifetest::detail
