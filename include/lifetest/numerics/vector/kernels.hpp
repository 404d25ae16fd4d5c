#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/log_space.hpp>
#include <lifetest/numerics/vector/kernel_table.hpp>
#include <lifetest/numerics/vector/series.hpp>

// The kernels are written once, in the .inc files, and compiled here for each instruction set. So a program needs no
// flag to get them, and still runs on a processor that has none.

#ifdef __GNUC__
#define LIFETEST_LANEWISE [[gnu::always_inline]] inline
#define LIFETEST_UNROLLED _Pragma("GCC unroll 16")
#else
#define LIFETEST_LANEWISE inline
#define LIFETEST_UNROLLED
#endif

// On Windows, g++ does not align the stack for these vectors.
#if defined(__GNUC__) && defined(__x86_64__) && !defined(_WIN32)
#define LIFETEST_X86_VECTORS
#endif

namespace lifetest::detail {

/// The sign, the exponent and 25 bits of the fraction of a double, whose square is exact.
inline constexpr std::uint64_t leading_half_bits = ~std::uint64_t{0} << 27U;
inline constexpr double smallest_normal = std::numeric_limits<double>::min();

// clang-format off
namespace portable {
inline constexpr instruction_set own_set = instruction_set::portable;
#include <lifetest/numerics/vector/scalar_lanes.inc>
#include <lifetest/numerics/vector/all_kernels.inc>
}  // namespace portable

#ifdef LIFETEST_X86_VECTORS

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif

namespace avx2 {
inline constexpr instruction_set own_set = instruction_set::avx2;
inline constexpr std::size_t lanes = 4;
#include <lifetest/numerics/vector/vector_lanes.inc>
#include <lifetest/numerics/vector/all_kernels.inc>
}  // namespace avx2

#ifdef __clang__
#pragma clang attribute pop
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,fma"))), apply_to = function)
#else
#pragma GCC target("avx512f,avx512dq")
#endif

namespace avx512 {
inline constexpr instruction_set own_set = instruction_set::avx512;
inline constexpr std::size_t lanes = 8;
#include <lifetest/numerics/vector/vector_lanes.inc>
#include <lifetest/numerics/vector/all_kernels.inc>
}  // namespace avx512

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

#endif
// clang-format on

inline bool can_run(instruction_set wanted) {
#ifdef LIFETEST_X86_VECTORS
    __builtin_cpu_init();
    if (wanted == instruction_set::avx2) {
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    }
    if (wanted == instruction_set::avx512) {
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    }
#endif
    return wanted == instruction_set::portable;
}

inline instruction_set widest_set() {
    static const instruction_set widest = [] {
        const instruction_set narrower =
            can_run(instruction_set::avx2) ? instruction_set::avx2 : instruction_set::portable;
        return can_run(instruction_set::avx512) ? instruction_set::avx512 : narrower;
    }();
    return widest;
}

/// Calls `use` with the loops of a set that can run.
decltype(auto) with_loops([[maybe_unused]] instruction_set set, const auto& use) {
#ifdef LIFETEST_X86_VECTORS
    if (set != instruction_set::portable) {
        return set == instruction_set::avx2 ? use(avx2::loops{}) : use(avx512::loops{});
    }
#endif
    return use(portable::loops{});
}

inline const kernel_table& kernels_for(instruction_set set) {
    return *with_loops(set, [](auto loops) { return &loops.table; });
}

inline const kernel_table& kernels() {
    static const kernel_table& widest = kernels_for(widest_set());
    return widest;
}

template <standard_form Form>
void standard_loop(instruction_set set, const double* z, std::size_t size, const derivative_arrays& result) {
    with_loops(set, [&](auto loops) { loops.template standard<Form>(z, size, result); });
}

template <on_demand>
void kernel_table::add_products(const double* weights, const double* x, const double* rows, std::size_t count,
                                std::size_t size, double* sums) const {
    with_loops(set, [&](auto loops) { loops.products(weights, x, rows, count, size, sums); });
}

template <on_demand>
void kernel_table::standardise(const double* u, std::size_t count, const double* shifts, const double* slopes,
                               std::size_t width, double* result) const {
    with_loops(set, [&](auto loops) { loops.standardised(u, count, shifts, slopes, width, result); });
}

template <on_demand>
void kernel_table::affine(operand x, operand shift, operand slope, operand offset, std::size_t size,
                          double* result) const {
    with_loops(set, [&](auto loops) { loops.mapped(x, shift, slope, offset, size, result); });
}

template <on_demand>
void kernel_table::log_sums(operand a, operand b, std::size_t size, double* result) const {
    with_loops(set, [&](auto loops) { loops.added_logs(a, b, size, result); });
}

template <on_demand>
void kernel_table::gamma_tail_ratios(operand shapes, const double* x, std::size_t size, double* result) const {
    with_loops(set, [&](auto loops) { loops.gamma_tails(shapes, x, size, result); });
}

template <on_demand>
double kernel_table::mass_up_to(const double* values, const double* masses, std::size_t size, double level,
                                std::uint32_t* flags) const {
    double sum = 0;
    with_loops(set, [&](auto loops) { loops.masses(values, masses, size, level, flags, &sum); });
    return sum;
}

template <std::size_t Count>
void kernel_table::moments(const double* weights, const double* f, const double* u, std::size_t size,
                           double* sums) const {
    with_loops(set, [&](auto loops) { loops.template sums_of_powers<Count>(weights, f, u, size, sums); });
}

/// The probabilities that the groups together have these numbers of failures, from the characteristic function.
template <on_demand = 0>
void count_probabilities(instruction_set set, const binomial_groups& groups, const count_harmonics& harmonics,
                         const double* counts, std::size_t size, double* result) {
    with_loops(set, [&](auto loops) { loops.counts(groups, harmonics, counts, size, result); });
}

/// The sum of weight * value.
inline double weighted_sum(const double* weights, const double* values, std::size_t size) {
    double sum = 0;
    kernels().weighted_rows(weights, size, values, 1, 1, &sum);
    return sum;
}

}  // namespace lifetest::detail

#undef LIFETEST_LANEWISE
#undef LIFETEST_UNROLLED
#undef LIFETEST_X86_VECTORS
