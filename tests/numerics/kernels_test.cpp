// Every kernel, on every instruction set that this processor can run, against 50-digit arithmetic.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <numeric>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include <boost/math/constants/constants.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>

#include <lifetest/numerics/vector/kernels.hpp>

#include "support/checks.hpp"

namespace vector_kernels {

namespace detail = lifetest::detail;
using big = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<50>, boost::multiprecision::et_off>;
using detail::infinity;
using detail::standard_form;
using numbers = std::vector<double>;

using detail::instruction_set;

std::vector<std::pair<instruction_set, const detail::kernel_table*>> paths() {
    std::vector<std::pair<instruction_set, const detail::kernel_table*>> all;
    for (const instruction_set set : {instruction_set::portable, instruction_set::avx2, instruction_set::avx512}) {
        if (can_run(set)) {
            all.emplace_back(set, &kernels_for(set));
        }
    }
    return all;
}

void standard(instruction_set set, standard_form form, const double* z, std::size_t size,
              const detail::derivative_arrays& result) {
    constexpr auto loops = []<std::size_t... Index>(std::index_sequence<Index...>) {
        return std::array{detail::standard_loop<static_cast<standard_form>(Index)>...};
    }
    (std::make_index_sequence<static_cast<std::size_t>(standard_form::exponential_cdf) + 1>{});
    loops[static_cast<std::size_t>(form)](set, z, size, result);
}

/// Even over [-near, near] and over [-far, far], then of every size down to 1e-12.
numbers arguments(double near, double far) {
    std::mt19937_64 engine{12};
    std::uniform_real_distribution<double> share{-1, 1};
    numbers x;
    for (int i = 0; i < 333; ++i) {
        x.insert(x.end(), {near * share(engine), far * share(engine)});
        x.push_back(std::copysign(std::pow(1e-6, 1 + share(engine)), x.back()));
    }
    return x;
}

numbers sizes_of(numbers x) {
    std::transform(x.begin(), x.end(), x.begin(), [](double value) { return std::abs(value); });
    return x;
}

/// In units of the last place of the exact value.
double ulps(double found, const big& exact) {
    const double size = std::abs(static_cast<double>(exact));
    return static_cast<double>(abs(found - exact) / (std::nextafter(size, infinity) - size));
}

// Where 1 + x would round at 50 digits, three terms of the series serve.
big log_one_plus(const big& x) { return abs(x) < 1e-12 ? x * (1 - x / 2 + x * x / 3) : log(1 + x); }
big excess(const big& x) { return abs(x) < 1e-9 ? x * x * (big{1} / 2 + x / 6 + x * x / 24) : exp(x) - 1 - x; }
big cdf_of(const big& hazard) { return hazard < 1 ? hazard - excess(-hazard) : 1 - exp(-hazard); }
big log_cdf_of(const big& hazard) { return hazard < 1 ? log(cdf_of(hazard)) : log_one_plus(-exp(-hazard)); }

void check_elementwise(const std::string& name, detail::kernel_table::elementwise detail::kernel_table::*kernel,
                       const numbers& x, const std::function<big(const big&)>& exact, double limit) {
    std::vector<big> expected(x.size());
    std::transform(x.begin(), x.end(), expected.begin(), exact);
    for (const auto& [path, table] : paths()) {
        numbers found(x.size());
        (table->*kernel)(x.data(), x.size(), found.data());
        double worst = 0;
        for (std::size_t i = 0; i < x.size(); ++i) {
            worst = detail::larger(worst, ulps(found[i], expected[i]));
        }
        INFO(name << " on " << static_cast<int>(path));
        CHECK(worst <= limit);
    }
}

TEST_CASE("the elementary functions are right to a few ulp", "[ulp]") {
    using table = detail::kernel_table;
    numbers exponents = arguments(3, 709.7);
    exponents.insert(exponents.end(), {-745, -740, -720, -708.5, 709.78});
    numbers positive = exponents;
    std::transform(positive.begin(), positive.end(), positive.begin(), [](double x) { return std::exp(x); });
    check_elementwise(
        "exp", &table::exp, exponents, [](const big& x) { return exp(x); }, 1.5);
    check_elementwise(
        "log", &table::log, positive, [](const big& x) { return log(x); }, 1.5);
    numbers above_minus_one = arguments(1, 1);
    above_minus_one.insert(above_minus_one.end(), positive.begin(), positive.end());
    check_elementwise("log1p", &table::log1p, above_minus_one, log_one_plus, 2);
    check_elementwise("exp_excess", &table::exp_excess, exponents, excess, 4);
    check_elementwise("cdf_of_hazard", &table::cdf_of_hazard, sizes_of(exponents), cdf_of, 2);
    check_elementwise("log_cdf_of_hazard", &table::log_cdf_of_hazard, sizes_of(exponents), log_cdf_of, 3);
}

TEST_CASE("the elementary functions keep their limits") {
    const auto same = [](const numbers& a, const numbers& b) {
        return std::equal(a.begin(), a.end(), b.begin(),
                          [](double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); });
    };
    const double nan = detail::unknown;
    for (const auto& [path, table] : paths()) {
        INFO(static_cast<int>(path));
        const auto of = [](detail::kernel_table::elementwise kernel, numbers x) {
            kernel(x.data(), x.size(), x.data());
            return x;
        };
        CHECK(same(of(table->exp, {-infinity, -1e300, -746, 0, 710, 1e300, infinity, nan}),
                   {0, 0, 0, 1, infinity, infinity, infinity, nan}));
        CHECK(same(of(table->log, {-infinity, -1, 0, 1, infinity, nan}), {nan, nan, -infinity, 0, infinity, nan}));
        CHECK(same(of(table->exp_excess, {-infinity, 0, infinity, nan}), {infinity, 0, infinity, nan}));
        CHECK(same(of(table->cdf_of_hazard, {0, 1e-310, 800, infinity, nan}), {0, 1e-310, 1, 1, nan}));
        CHECK(same(of(table->log_cdf_of_hazard, {0, 800, infinity, nan}), {-infinity, 0, 0, nan}));
    }
}

/// By the power series near 0, and by Laplace's continued fraction beyond.
big normal_hazard(const big& z) {
    const big density = exp(-z * z / 2) / boost::math::constants::root_two_pi<big>();
    if (z < -5) {
        return density / (1 - density / normal_hazard(-z));
    }
    big sum = z;
    if (z > 5) {
        for (int k = 150; k > 0; --k) {
            sum = z + k / sum;
        }
        return sum;
    }
    big term = z;
    for (int odd = 3; odd < 250; odd += 2) {
        sum += term *= z * z / odd;
    }
    return density / (0.5 - density * sum);
}

std::array<big, 3> exact_form(standard_form form, const big& z) {
    const big e = exp(z);
    const big log_density = -z * z / 2 - log(boost::math::constants::root_two_pi<big>());
    switch (form) {
        case standard_form::extreme_density:
            return {z - e, 1 - e, -e};
        case standard_form::extreme_survival:
            return {-e, -e, -e};
        case standard_form::extreme_cdf: {
            const big slope = e * exp(-e) / cdf_of(e);
            return {log_cdf_of(e), slope, -slope * excess(-e) / cdf_of(e)};
        }
        case standard_form::normal_density:
            return {log_density, -z, -1};
        case standard_form::normal_survival: {
            const big h = normal_hazard(z);
            return {z < 0 ? log_one_plus(-exp(log_density) / normal_hazard(-z)) : log_density - log(h), -h,
                    -h * (h - z)};
        }
        case standard_form::logistic_density:
            return {z - 2 * log_one_plus(e), (1 - e) / (1 + e), -2 * e / (1 + e) / (1 + e)};
        case standard_form::logistic_survival:
            return {-log_one_plus(e), -e / (1 + e), -e / (1 + e) / (1 + e)};
        case standard_form::exponential_cdf:
            return {log_cdf_of(z), 1 / (e - 1), -e / (e - 1) / (e - 1)};
        default:
            return {-z, -1, 0};
    }
}

TEST_CASE("the standard forms and their derivatives are right to a few ulp", "[ulp]") {
    constexpr double limit = 8;
    for (int index = 0; index <= static_cast<int>(standard_form::exponential_cdf); ++index) {
        const auto form = static_cast<standard_form>(index);
        const bool is_normal = form == standard_form::normal_density || form == standard_form::normal_survival;
        numbers z = arguments(5, is_normal ? 37 : 700);
        z = form >= standard_form::exponential_density ? sizes_of(z) : z;
        if (is_normal) {
            z.insert(z.end(), {100, 1e4, 1e8});
        }
        if (form == standard_form::extreme_cdf) {
            std::erase_if(z, [](double x) { return x > 6.5; });
        }
        std::vector<std::array<big, 3>> expected(z.size());
        std::transform(z.begin(), z.end(), expected.begin(), [form](double x) { return exact_form(form, x); });
        for (const auto& [path, table] : paths()) {
            std::array<numbers, 3> found{z, z, z};
            standard(path, form, z.data(), z.size(), {found[0].data(), found[1].data(), found[2].data()});
            for (std::size_t order = 0; order < 3; ++order) {
                double worst = 0;
                for (std::size_t i = 0; i < z.size(); ++i) {
                    // There exp(-e^z) multiplies the rounding of e^z by e^z.
                    const double gain = form == standard_form::extreme_cdf ? std::max(std::exp(z[i]), 1.0) : 1;
                    worst = detail::larger(worst, ulps(found[order][i], expected[i][order]) / gain);
                }
                INFO("derivative " << order << " of form " << index << " on " << static_cast<int>(path));
                CHECK(worst <= limit);
            }
        }
    }
}

TEST_CASE("the standard forms keep their limits") {
    for (const auto& [path, table] : paths()) {
        for (int index = 0; index <= static_cast<int>(standard_form::exponential_cdf); ++index) {
            INFO("form " << index << " on " << static_cast<int>(path));
            const auto form = static_cast<standard_form>(index);
            const bool is_cdf = form == standard_form::extreme_cdf || form == standard_form::exponential_cdf;
            const bool is_survival =
                form == standard_form::extreme_survival || form == standard_form::normal_survival ||
                form == standard_form::logistic_survival || form == standard_form::exponential_survival;
            numbers z{-infinity, infinity, detail::unknown};
            standard(path, form, z.data(), z.size(), {z.data()});
            CHECK(z[0] == (is_survival ? 0 : -infinity));
            CHECK(z[1] == (is_cdf ? 0 : -infinity));
            CHECK(std::isnan(z[2]));
        }
    }
}

numbers whole_numbers(std::size_t count, std::mt19937_64& engine) {
    numbers x(count);
    std::generate(x.begin(), x.end(), [&] { return static_cast<double>(engine() % 7) - 3; });
    return x;
}

TEST_CASE("sums of exponentials are right to a few ulp of the larger term", "[ulp]") {
    const numbers a = arguments(3, 700);
    numbers b(a.rbegin(), a.rend());
    b.front() = -infinity;
    for (const auto& [path, table] : paths()) {
        numbers found(a.size());
        table->log_sums({a.data()}, {b.data()}, a.size(), found.data());
        CHECK(found.front() == a.front());
        double worst = 0;
        for (std::size_t i = 1; i < a.size(); ++i) {
            const big error = abs(found[i] - log(exp(big{a[i]}) + exp(big{b[i]})));
            worst = detail::larger(worst, static_cast<double>(error) / std::max(1.0, std::abs(std::max(a[i], b[i]))));
        }
        INFO(static_cast<int>(path));
        CHECK(worst <= 2 * detail::epsilon);
    }
}

TEST_CASE("the tails of the gamma law are Boost's, with a shape for each element") {
    numbers shapes;
    numbers x;
    numbers expected;
    for (const double shape : {0.01, 0.4, 1.0, 2.5, 17.0, 90.0}) {
        for (const double time : {1e-3, 0.3 * shape, shape, shape + 1.99, shape + 2.01, 2 * shape + 5, 400.0}) {
            const bool is_upper = time - shape >= detail::upper_gamma_tail_from;
            const long double a = shape;
            const long double tail = is_upper ? boost::math::tgamma(a, time) : boost::math::tgamma_lower(a, time);
            shapes.push_back(shape);
            x.push_back(time);
            expected.push_back(static_cast<double>(std::log(tail) + time - a * std::log(1.0L * time)));
        }
    }
    for (const auto& [path, table] : paths()) {
        numbers found(x.size());
        table->gamma_tail_ratios({shapes.data()}, x.data(), x.size(), found.data());
        for (std::size_t i = 0; i < x.size(); ++i) {
            CAPTURE(static_cast<int>(path), shapes[i], x[i]);
            CHECK_THAT(found[i], support::within(expected[i], 1e-13));
        }
    }
}

// Sums of small whole numbers are exact in any order. Each array has its own block, for the address sanitizer.
TEST_CASE("the masses up to a level are summed and flagged, for any length") {
    std::mt19937_64 engine{4};
    for (const auto& [path, table] : paths()) {
        for (const std::size_t count : {0U, 5U, 32U, 33U, 100U}) {
            INFO(count << " numbers on " << static_cast<int>(path));
            const numbers values = whole_numbers(count, engine);
            const numbers masses = whole_numbers(count, engine);
            std::vector<std::uint32_t> expected(count / 32 + 1);
            double sum = 0;
            for (std::size_t i = 0; i < count; ++i) {
                sum += values[i] <= 1 ? masses[i] : 0;
                expected[i / 32] += values[i] <= 1 ? 1U << (i % 32) : 0;
            }
            std::vector<std::uint32_t> flags(expected.size(), 7);
            CHECK(table->mass_up_to(values.data(), masses.data(), count, 1, flags.data()) == sum);
            CHECK(flags == expected);
        }
    }
}

TEST_CASE("loops take arrays of any length") {
    std::mt19937_64 engine{3};
    for (const auto& [path, table] : paths()) {
        for (std::size_t count = 0; count < 20; ++count) {
            INFO(count << " numbers on " << static_cast<int>(path));
            const numbers u = whole_numbers(count, engine);
            const numbers weights = whole_numbers(count, engine);
            const numbers f = whole_numbers(count, engine);
            numbers cubic;
            numbers sums(9);
            for (std::size_t i = 0; i < count; ++i) {
                const double x = (u[i] - 1) * 2;
                cubic.push_back(5 - x + 2 * x * x + 3 * x * x * x);
                for (std::size_t k = 0; k < sums.size(); ++k) {
                    sums[k] += weights[i] * f[i] * std::pow(u[i], k);
                }
            }
            numbers found = u;
            table->affine({found.data()}, detail::operand::one(), {weights.data()}, {f.data()}, count, found.data());
            for (std::size_t i = 0; i < count; ++i) {
                CHECK(found[i] == (u[i] - 1) * weights[i] + f[i]);
            }
            found = u;
            table->polynomial(numbers{5, -1, 2, 3}.data(), 4, 1, 2, found.data(), count, found.data());
            CHECK(found == cubic);
            table->scale(-2, cubic.data(), count, cubic.data());
            CHECK(
                std::equal(found.begin(), found.end(), cubic.begin(), [](double x, double y) { return y == -2 * x; }));
            found.resize(9);
            table->moments<9>(weights.data(), f.data(), u.data(), count, found.data());
            CHECK(found == sums);
            found.assign(3, 0);
            table->moments<3>(weights.data(), f.data(), u.data(), count, found.data());
            CHECK(found == numbers(sums.begin(), sums.begin() + 3));

            for (const std::size_t width : {1U, 3U, 8U, 13U, 23U, 57U}) {
                const numbers shifts = whole_numbers(width, engine);
                const numbers slopes = whole_numbers(width, engine);
                numbers grid;
                numbers columns(width);
                for (std::size_t i = 0; i < count * width; ++i) {
                    grid.push_back(slopes[i % width] * (u[i / width] - shifts[i % width]));
                    columns[i % width] += weights[i / width] * grid.back();
                }
                numbers rows(count * width);
                table->standardise(u.data(), count, shifts.data(), slopes.data(), width, rows.data());
                CHECK(rows == grid);
                numbers totals(width);
                table->weighted_rows(weights.data(), count, rows.data(), width, width, totals.data());
                CHECK(totals == columns);

                numbers products = shifts;
                for (std::size_t i = 0; i < count * width; ++i) {
                    products[i / count] += weights[i % count] * f[i % count] * grid[i];
                }
                totals = shifts;
                table->add_products(weights.data(), f.data(), grid.data(), width, count, totals.data());
                CHECK(totals == products);
            }
        }
    }
}

TEST_CASE("the probabilities of a sum of binomials are those of adding one unit at a time") {
    using groups = std::vector<std::pair<double, double>>;  // of units and their probability
    for (const groups& fleet :
         {groups{{1, 0.3}}, groups{{40, 0.5}, {3, 1e-9}}, groups{{60, 0.97}, {1, 0.6}, {9, 0.2}},
          groups{{30, 0.01}, {1, 0.5}, {1, 0.7}, {20, 0.999}, {7, 0.4}, {2, 0}, {5, 1}, {11, 0.1}, {8, 0.85}}}) {
        numbers units;
        numbers p;
        numbers q;
        std::vector<big> exact{1};
        for (const auto& [size, chance] : fleet) {
            units.push_back(size);
            p.push_back(chance);
            q.push_back(1 - chance);
            for (int unit = 0; unit < size; ++unit) {
                exact.emplace_back(0);
                for (std::size_t k = exact.size(); k-- > 0;) {
                    exact[k] = exact[k] * (1 - big{chance}) + (k > 0 ? exact[k - 1] * chance : 0);
                }
            }
        }
        const double centre = std::round(std::inner_product(units.begin(), units.end(), p.begin(), 0.0));
        const std::size_t harmonics = exact.size() / 2;
        for (const auto& [path, table] : paths()) {
            numbers found(exact.size());
            std::iota(found.begin(), found.end(), 0.0);
            detail::count_probabilities(path, {units.data(), p.data(), q.data(), units.size()},
                                        {2 * static_cast<double>(harmonics) + 1, centre, harmonics}, found.data(),
                                        found.size(), found.data());
            for (std::size_t k = 0; k < found.size(); ++k) {
                INFO(k << " failures in " << fleet.size() << " groups on " << static_cast<int>(path));
                CHECK_THAT(found[k], support::within(static_cast<double>(exact[k]), 2e-15));
            }
        }
    }
}

}  // namespace vector_kernels
