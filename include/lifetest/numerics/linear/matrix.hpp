#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/vector/kernels.hpp>

// The little dense linear algebra that the engine needs. Boost's uBLAS has no symmetric eigenvalues.
namespace lifetest::detail {

using vector = std::vector<double>;
using vector_view = std::span<const double>;

inline double dot(vector_view a, vector_view b) { return weighted_sum(a.data(), b.data(), a.size()); }

/// to += factor * step.
inline void add_multiple(std::span<double> to, double factor, vector_view step) {
    for (std::size_t i = 0; i < step.size(); ++i) {
        to[i] += factor * step[i];
    }
}

inline void rescale(std::span<double> values, double factor) {
    kernels().scale(factor, values.data(), values.size(), values.data());
}

/// from + factor * step.
inline vector plus_multiple(vector_view from, double factor, vector_view step) {
    vector result(from.data(), from.data() + from.size());
    add_multiple(result, factor, step);
    return result;
}

inline vector multiple(double factor, vector_view of) { return plus_multiple(vector(of.size()), factor, of); }

class matrix {
public:
    matrix() = default;
    matrix(std::size_t rows, std::size_t columns) : rows_{rows}, columns_{columns}, cells_(rows * columns) {}

    static matrix diagonal(vector_view entries) {
        matrix result{entries.size(), entries.size()};
        for (std::size_t i = 0; i < entries.size(); ++i) {
            result[i][i] = entries[i];
        }
        return result;
    }

    [[nodiscard]] std::size_t rows() const { return rows_; }
    [[nodiscard]] std::size_t columns() const { return columns_; }
    std::span<double> operator[](std::size_t row) { return {cells_.data() + row * columns_, columns_}; }
    vector_view operator[](std::size_t row) const { return {cells_.data() + row * columns_, columns_}; }
    std::span<double> cells() { return cells_; }
    [[nodiscard]] vector_view cells() const { return cells_; }

    template <on_demand = 0>
    void add_row(vector_view row) {
        cells_.insert(cells_.end(), row.data(), row.data() + row.size());
        ++rows_;
    }

    /// The sum of the rows, each times its weight.
    void combine(vector_view weights, double* result) const {
        if (rows_ == 0 || columns_ == 0) {
            std::fill_n(result, columns_, 0.0);
        } else {
            kernels().weighted_rows(weights.data(), rows_, cells_.data(), columns_, columns_, result);
        }
    }
    [[nodiscard]] vector combine(vector_view weights) const {
        vector result(columns_);
        combine(weights, result.data());
        return result;
    }

    [[nodiscard]] matrix transposed() const {
        matrix result{columns_, rows_};
        for (std::size_t i = 0; i < rows_; ++i) {
            for (std::size_t j = 0; j < columns_; ++j) {
                result[j][i] = (*this)[i][j];
            }
        }
        return result;
    }

    /// Copies the upper triangle to the lower.
    void mirror() {
        for (std::size_t i = 0; i < rows_; ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                (*this)[i][j] = (*this)[j][i];
            }
        }
    }

    friend vector operator*(const matrix& a, vector_view x) {
        vector result(a.rows_);
        for (std::size_t i = 0; i < a.rows_; ++i) {
            result[i] = dot(a[i], x);
        }
        return result;
    }

    friend matrix operator*(const matrix& a, const matrix& b) {
        matrix result{a.rows_, b.columns_};
        for (std::size_t i = 0; i < a.rows_; ++i) {
            b.combine(a[i], result[i].data());
        }
        return result;
    }

private:
    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
    vector cells_;
};

/// A S A^T, for a symmetric S.
inline matrix congruent(const matrix& a, const matrix& symmetric) { return a * (a * symmetric).transposed(); }

/// The lower triangular L with L L^T equal to the matrix. Empty unless each square on its diagonal exceeds `least`.
template <on_demand = 0>
std::optional<matrix> cholesky(const matrix& symmetric, double least = 0) {
    matrix lower{symmetric.rows(), symmetric.rows()};
    for (std::size_t i = 0; i < lower.rows(); ++i) {
        for (std::size_t j = 0; j <= i; ++j) {
            const double rest = symmetric[i][j] - (j > 0 ? dot(lower[i].first(j), lower[j]) : 0);
            if (i == j && !(rest > least && is_finite(rest))) {
                return std::nullopt;
            }
            lower[i][j] = i == j ? std::sqrt(rest) : rest / lower[j][j];
        }
    }
    return lower;
}

inline matrix inverse_of_lower(const matrix& lower) {
    matrix result{lower.rows(), lower.rows()};
    for (std::size_t i = 0; i < lower.rows(); ++i) {
        result[i][i] = 1 / lower[i][i];
        for (std::size_t k = 0; k < i; ++k) {
            add_multiple(result[i], -lower[i][k] * result[i][i], result[k].first(k + 1));
        }
    }
    return result;
}

inline double log_diagonal_product(const matrix& triangular) {
    double sum = 0;
    for (std::size_t i = 0; i < triangular.rows(); ++i) {
        sum += std::log(triangular[i][i]);
    }
    return sum;
}

struct eigensystem {
    vector values;
    matrix vectors;  ///< in its rows
};

/// By Jacobi's rotations, which keep the digits of small eigenvalues.
template <on_demand = 0>
[[gnu::cold]] eigensystem eigensystem_of(matrix symmetric) {
    constexpr int max_sweeps = 40;  // each squares the error once it is small
    const std::size_t size = symmetric.rows();
    eigensystem result{vector(size), matrix::diagonal(vector(size, 1))};
    matrix& a = symmetric;
    bool has_turned = true;
    for (int sweep = 0; sweep < max_sweeps && has_turned; ++sweep) {
        has_turned = false;
        for (std::size_t p = 0; p < size; ++p) {
            for (std::size_t q = p + 1; q < size; ++q) {
                if (!(std::abs(a[p][q]) > epsilon * (std::abs(a[p][p]) + std::abs(a[q][q])) / 16)) {
                    continue;
                }
                has_turned = true;
                const double cotangent = (a[q][q] - a[p][p]) / (2 * a[p][q]);
                const double tangent = 1 / (cotangent + std::copysign(std::hypot(cotangent, 1.0), cotangent));
                const double cosine = 1 / std::hypot(tangent, 1.0);
                const auto turn = [cosine, sine = tangent * cosine](double& x, double& y) {
                    const double old = x;
                    x = cosine * old - sine * y;
                    y = sine * old + cosine * y;
                };
                for (std::size_t k = 0; k < size; ++k) {
                    turn(a[p][k], a[q][k]);
                    turn(result.vectors[p][k], result.vectors[q][k]);
                }
                for (std::size_t k = 0; k < size; ++k) {
                    turn(a[k][p], a[k][q]);
                }
                a[p][q] = a[q][p] = 0;
            }
        }
    }
    for (std::size_t i = 0; i < size; ++i) {
        result.values[i] = a[i][i];
    }
    return result;
}

/// Makes the rows orthogonal by Gram and Schmidt, and gives the logarithm of the volume that they span. Where they are
/// nearly parallel, this keeps twice the digits of the determinant of their products.
inline double orthogonalise(matrix& rows) {
    double log_volume = 0;
    for (std::size_t i = 0; i < rows.rows(); ++i) {
        const double square = dot(rows[i], rows[i]);
        log_volume += std::log(square) / 2;
        for (std::size_t j = i + 1; j < rows.rows(); ++j) {
            add_multiple(rows[j], -dot(rows[j], rows[i]) / square, rows[i]);
        }
    }
    return log_volume;
}

/// Orthonormal rows that span the directions in which a sum of outer products is 0, as far as its rounding can tell.
template <on_demand = 0>
matrix null_space(const matrix& gram) {
    constexpr double rounding = 1e-12;  // as a share of the largest entry; the vectors themselves then agree to 1e-6
    double largest = 0;
    for (std::size_t i = 0; i < gram.rows(); ++i) {
        largest = std::max(largest, gram[i][i]);
    }
    matrix result{0, gram.rows()};
    // A pivot this far from rounding shows full rank at a tenth of the cost.
    if (!cholesky(gram, std::sqrt(rounding) * largest)) {
        const auto [values, vectors] = eigensystem_of(gram);
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (values[i] <= rounding * largest) {
                result.add_row(vectors[i]);
            }
        }
    }
    return result;
}

}  // namespace lifetest::detail
