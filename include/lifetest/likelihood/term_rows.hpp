#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/likelihood/law_terms.hpp>
#include <lifetest/numerics/linear/matrix.hpp>
#include <lifetest/schemes/detail/covariate_design.hpp>

namespace lifetest::detail {

/// From where the regressors and the log times are measured, so that their sums of products keep their digits.
struct row_origin {
    const covariate_design* design = nullptr;
    vector centres{};   ///< of the regressors
    vector spreads{};   ///< their standard deviations, or 1 for a constant
    vector use{};       ///< the use condition, from the centres
    bool adds = false;  ///< covariates add to the time, which then stands wherever its logarithm would
    bool takes_logs = false;
    double log_time = 0;

    [[gnu::cold]] row_origin(const covariate_design* covariates, const vector& at_use, double typical_time,
                             bool is_stretchable)
        : design{covariates},
          adds{design != nullptr && design->adds_to_time},
          takes_logs{!adds && (is_stretchable || design != nullptr)},
          log_time{typical_time > 0 ? std::log(typical_time) : 0} {
        constexpr std::size_t sampled_entries = 4096;  // any centre near the middle will do
        log_time = adds ? typical_time : log_time;
        for (std::size_t j = 0; j < at_use.size(); ++j) {
            const covariate_design::regressor& column = design->regressors[j];
            const std::size_t entries = design->covariates[column.covariate].values.size();
            const double first = design->at(0, column);
            std::array<double, 3> sums{};
            for (std::size_t i = 0; i < entries; i += (entries / sampled_entries) | 1U) {
                const double x = design->at(i, column) - first;
                sums = {sums[0] + 1, sums[1] + x, sums[2] + x * x};
            }
            const double mean = sums[1] / sums[0];
            centres.push_back(first + mean);
            spreads.push_back(sums[2] > 0 ? std::sqrt(sums[2] / sums[0] - mean * mean) : 1);
            use.push_back(at_use[j] - centres.back());
        }
    }

    [[nodiscard]] bool has_columns() const { return takes_logs || adds; }
    /// From a combination of the columns.
    [[nodiscard]] double time_of(double combined) const { return adds ? combined : std::exp(combined); }

    [[nodiscard]] std::size_t regressors() const { return centres.size(); }
    /// The number of columns: a constant, the regressors and the log time.
    [[nodiscard]] std::size_t width() const { return centres.size() + 2; }

    /// The combination of the columns that is each row's log time as it would be at the use condition.
    void to_use_condition(parameter_view coefficients, double* combination) const {
        combination[0] = log_time;
        for (std::size_t j = 0; j < regressors(); ++j) {
            combination[0] += coefficients[j].value * use[j];
            combination[j + 1] = -coefficients[j].value;
        }
        combination[width() - 1] = 1;
    }
};

/// Terms of one kind, laid out for vector loops.
template <on_demand = 0>
class term_rows {
public:
    vector times;
    vector weights;
    std::vector<std::uint32_t> entries;  ///< in the design

    void reserve(std::size_t count) {
        times.reserve(count);
        weights.reserve(count);
        entries.reserve(count);
    }

    void add(double time, double weight, std::uint32_t entry) {
        times.push_back(time);
        weights.push_back(weight);
        entries.push_back(entry);
    }

    /// The same, but one that repeats the last is merged with it.
    void merge(double time, double weight, std::uint32_t entry, const covariate_design* design) {
        const auto agrees = [&](const coded_covariate& each) {
            return each.values[entry] == each.values[entries.back()];
        };
        if (size() > 0 && time == times.back() && weight * weights.back() > 0 &&
            (design == nullptr || std::all_of(design->covariates.begin(), design->covariates.end(), agrees))) {
            weights.back() += weight;
        } else {
            add(time, weight, entry);
        }
    }

    /// Fills the columns, once all terms are there.
    void lay_out(const row_origin& origin) {
        width_ = origin.has_columns() ? origin.width() : 0;
        adds_ = origin.adds;
        columns_.reserve(width_ * size());
        for (std::size_t start = 0; width_ > 0 && start < size(); start += chunk_size) {
            const std::size_t count = count_from(start);
            columns_.resize(columns_.size() + width_ * count, 1);
            double* column = &columns_[start * width_ + count];
            for (std::size_t j = 0; j < origin.regressors(); ++j, column += count) {
                const covariate_design::regressor& source = origin.design->regressors[j];
                const coded_covariate& values = origin.design->covariates[source.covariate];
                for (std::size_t i = 0; i < count; ++i) {
                    column[i] = values.regressor(values.values[entries[start + i]], source.level) - origin.centres[j];
                }
            }
            if (adds_) {
                std::copy_n(&times[start], count, column);
            } else {
                kernels().log(&times[start], count, column);
            }
            std::for_each(column, column + count, [&origin](double& log) { log -= origin.log_time; });
        }
    }

    [[nodiscard]] std::size_t size() const { return times.size(); }
    [[nodiscard]] std::size_t count_from(std::size_t start) const { return std::min(chunk_size, size() - start); }

    /// The columns of the chunk that begins at `start`, one after another.
    [[nodiscard]] const double* columns(std::size_t start) const { return &columns_[start * width_]; }

    [[nodiscard]] vector row(std::size_t index) const {
        const std::size_t start = index - index % chunk_size;
        vector result(width_);
        for (std::size_t j = 0; j < width_; ++j) {
            result[j] = columns(start)[j * count_from(start) + index - start];
        }
        return result;
    }

    /// A combination of the columns of a chunk.
    void combine(std::size_t start, const double* combination, double* result) const {
        const std::size_t count = count_from(start);
        kernels().weighted_rows(combination, width_, columns(start), count, count, result);
    }

    /// The times of a chunk as a law takes them. `logs` is room for their logarithms.
    [[nodiscard]] time_chunk at_use(std::size_t start, const double* combination, chunk& logs) const {
        if (width_ > 0) {
            combine(start, combination, logs.data());
        }
        return {adds_ ? logs.data() : &times[start], width_ > 0 ? logs.data() : nullptr, count_from(start)};
    }

    /// Adds the sums of factor * column * column over a chunk to the upper triangle.
    void add_products(std::size_t start, const double* factors, matrix& sums) const {
        const std::size_t count = count_from(start);
        for (std::size_t j = 0; j < width_; ++j) {
            const double* column = columns(start) + j * count;
            kernels().add_products(factors, column, column, width_ - j, count, &sums[j][j]);
        }
    }

    /// Adds the sums of factor * column over a chunk.
    void add_sums(std::size_t start, const double* factors, double* sums) const {
        kernels().add_products(factors, columns(start), columns(start), width_, count_from(start), sums);
    }

    /// The sum of the outer products of the rows, each counted once. A `stride` above 1 leaves chunks out.
    [[nodiscard]] matrix gram(const row_origin& origin, std::size_t stride = 1) const {
        matrix sums{origin.width(), origin.width()};
        for (std::size_t start = 0; width_ > 0 && start < size(); start += stride * chunk_size) {
            add_products(start, columns(start), sums);
        }
        sums.mirror();
        return sums;
    }

private:
    std::size_t width_ = 0;
    bool adds_ = false;
    vector columns_;
};

}  // namespace lifetest::detail
