#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/distributions/detail/standard_laws.hpp>
#include <lifetest/numerics/approximation/piecewise_polynomial.hpp>
#include <lifetest/numerics/number.hpp>
#include <lifetest/numerics/special/gamma_tail.hpp>
#include <lifetest/numerics/vector/kernels.hpp>

// The standard variables whose tails have no closed form, read from polynomials.

namespace lifetest::detail {

/// Z = log(G / shape) for a gamma variable G. Its tails take a hundred times as long as a polynomial, and all the
/// members with one shape share them.
template <on_demand = 0>
class log_gamma_variable final : public shaped_variable {
public:
    explicit log_gamma_variable(const number& shape)
        : shape_{shape},
          unit_{shape},
          log_peak_{unit_.log_pdf_of_log(shape)},
          // Below a shape of 1 the law turns where G is 1, and above it over a few standard deviations.
          log_cumulative_{[this](double z) { return exact_log_cumulative(z); }, std::max(-shape.log, 0.0),
                          2 / std::sqrt(std::max(shape.value, 1.0)), 2 * epsilon},
          inverse_{[this](double log_h) { return at_log_cumulative(log_h); }, 0, 2, 2 * epsilon} {}

    log_gamma_variable(const log_gamma_variable&) = delete;
    log_gamma_variable& operator=(const log_gamma_variable&) = delete;

    void log_pdf(const double* z, std::size_t size, double* result) const override {
        kernels().exp_excess(z, size, result);
        for (std::size_t i = 0; i < size; ++i) {
            result[i] = log_peak_ - shape_.value * result[i];
        }
    }

    void log_cumulative(const double* z, std::size_t size, double* result) const override {
        log_cumulative_(z, size, result);
    }
    void at_log_cumulatives(const double* log_h, std::size_t size, double* z) const override {
        inverse_(log_h, size, z);
    }

    [[nodiscard]] double at_log_cumulative(double log_h) const override {
        return unless_refused([&] {
            const number x = unit_.at_log_cumulative(log_h);
            return fits_double(x) ? shape_.divide(x.value).log : x.log - shape_.log;
        });
    }

private:
    [[nodiscard]] double exact_log_cumulative(double z) const {
        const number x = number::from_log(z + shape_.log);
        return unless_refused([&] {
            return unit_.log_cumulative_hazard(std::abs(z) < 1 ? number{shape_.value * std::exp(z), x.log} : x);
        });
    }

    number shape_;
    unit_gamma<double> unit_;
    double log_peak_;
    piecewise_polynomial<> log_cumulative_;
    piecewise_polynomial<> inverse_;
};

template <on_demand>
std::shared_ptr<const shaped_variable> make_log_gamma_variable(const wide<double>& shape) {
    return share<log_gamma_variable<>>(shape);
}

template <on_demand>
void normal_at_log_cumulatives(const double* log_cumulative, std::size_t size, double* z) {
    static const piecewise_polynomial<> inverse{[](double x) { return normal_at_log_cumulative(x); }, 0, 2,
                                                2 * epsilon};
    inverse(log_cumulative, size, z);
}

}  // namespace lifetest::detail
