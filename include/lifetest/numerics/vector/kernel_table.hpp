#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include <lifetest/core/detail/on_demand.hpp>

namespace lifetest::detail {

/// The logarithms of densities and tail probabilities from which all the standard variables are made.
enum class standard_form {
    extreme_density,  ///< of the smallest extreme value, like the next two
    extreme_survival,
    extreme_cdf,
    normal_density,
    normal_survival,
    logistic_density,
    logistic_survival,
    exponential_density,
    exponential_survival,
    exponential_cdf
};

/// Where a function and its derivatives go. `first` may be null, and then `second` must be; or `second` alone.
struct derivative_arrays {
    double* value = nullptr;
    double* first = nullptr;
    double* second = nullptr;
};

/// Groups of units that each fail with a probability p, independently.
struct binomial_groups {
    const double* units = nullptr;
    const double* p = nullptr;
    const double* q = nullptr;  ///< 1 - p, to its own accuracy
    std::size_t size = 0;
};

/// The first harmonics of a law of counts that is wrapped round `period` counts.
struct count_harmonics {
    static constexpr std::size_t max_size = 64;

    double period = 1;
    double centre = 0;  ///< a whole number near the mean, from which phases are reckoned
    std::size_t size = 0;
};

/// An array, or with a step of 0 one number for all its elements.
struct operand {
    const double* data;
    std::size_t step = 1;

    double operator[](std::size_t index) const { return data[index * step]; }

    static operand zero() { return {&constants[0], 0}; }
    static operand one() { return {&constants[1], 0}; }

private:
    static constexpr std::array<double, 2> constants{0, 1};
};

/// The excess of x over the shape from which the continued fraction of the upper tail is quicker than the series of the
/// lower.
inline constexpr double upper_gamma_tail_from = 2;

inline constexpr std::size_t flags_in_word = 32;

enum class instruction_set { portable, avx2, avx512 };

/// A standard form at each z. Its value may overwrite z.
template <standard_form Form>
void standard_loop(instruction_set set, const double* z, std::size_t size, const derivative_arrays& result);

/// The loops over arrays, for one instruction set. Unless it says otherwise, a result may overwrite its argument.
struct kernel_table {
    using elementwise = void (*)(const double* x, std::size_t size, double* result);

    elementwise exp;
    elementwise log;
    elementwise log1p;
    elementwise exp_excess;         ///< e^x - 1 - x
    elementwise cdf_of_hazard;      ///< 1 - e^-x, for x from 0 up
    elementwise log_cdf_of_hazard;  ///< its logarithm

    void (*scale)(double factor, const double* x, std::size_t size, double* result);

    /// The polynomial with these `terms` coefficients, an even number and the lowest first, at (x - middle) * stretch.
    void (*polynomial)(const double* coefficients, std::size_t terms, double middle, double stretch, const double* x,
                       std::size_t size, double* result);

    /// result[j] = sum over i of weights[i] * rows[i * stride + j], for j below `width`. It may not overwrite them.
    void (*weighted_rows)(const double* weights, std::size_t count, const double* rows, std::size_t stride,
                          std::size_t width, double* result);

    // Few programs need the rest, which are not in the table so that the others do not compile them.
    instruction_set set;
    /// Adds to sums[k] the sum over i of weights[i] * x[i] * rows[k * size + i], for k below `count`.
    template <on_demand = 0>
    void add_products(const double* weights, const double* x, const double* rows, std::size_t count, std::size_t size,
                      double* sums) const;
    /// result[i * width + j] = slopes[j] * (u[i] - shifts[j]). It may not overwrite them.
    template <on_demand = 0>
    void standardise(const double* u, std::size_t count, const double* shifts, const double* slopes, std::size_t width,
                     double* result) const;
    /// result = (x - shift) * slope + offset.
    template <on_demand = 0>
    void affine(operand x, operand shift, operand slope, operand offset, std::size_t size, double* result) const;
    /// result = log(e^a + e^b).
    template <on_demand = 0>
    void log_sums(operand a, operand b, std::size_t size, double* result) const;
    /// The logarithm of a tail of the gamma law over x^a e^-x / Gamma(a): of the upper from `upper_gamma_tail_from` on,
    /// and before of the lower. It may not overwrite x.
    template <on_demand = 0>
    void gamma_tail_ratios(operand shapes, const double* x, std::size_t size, double* result) const;
    /// The sum of the masses whose values are at most the level. Those set their bits in size / 32 + 1 words of flags.
    template <on_demand = 0>
    double mass_up_to(const double* values, const double* masses, std::size_t size, double level,
                      std::uint32_t* flags) const;
    /// The sums of weights * f * u^k, for k from 0 and below Count.
    template <std::size_t Count>
    void moments(const double* weights, const double* f, const double* u, std::size_t size, double* sums) const;
};

}  // namespace lifetest::detail
