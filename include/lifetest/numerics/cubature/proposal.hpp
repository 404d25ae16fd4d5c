#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>
#include <lifetest/numerics/cubature/scrambled_sobol.hpp>
#include <lifetest/numerics/cubature/stretched_normal.hpp>
#include <lifetest/numerics/insertion_sort.hpp>

namespace lifetest::detail {

/// The law from which importance sampling draws: a mixture that is fitted to the density, and a wide part besides.
template <on_demand = 0>
class proposal {
public:
    struct part {
        double share;
        stretched_normal<> law;
    };

    /// From a part at each mode. `size` is that of each trial sample. A share of all points is drawn from `outskirts`.
    [[gnu::cold]] proposal(whitened_density density, std::vector<part> modes, std::size_t size,
                           std::vector<part> outskirts = {})
        : parts_{std::move(modes)}, outskirts_{std::move(outskirts)} {
        constexpr std::uint32_t max_rounds = 18;
        constexpr double good_efficiency = 0.75;
        constexpr double best_efficiency = 0.9;
        constexpr double least_progress = 1.03;
        constexpr std::size_t most_parts = 8;
        const std::size_t dimension = parts_.front().law.mean().size();
        for (part& each : parts_) {
            each.share *= 1 - wide_share;
        }
        parts_.push_back(wide_part());
        double best = 0;
        for (std::uint32_t round = 0, idle = 0; round < max_rounds && idle < (can_grow(size) ? 5 : 2); ++round) {
            matrix whitened{size, dimension};
            const point_set<> trial = sample(density, size, first_trial_seed + round, &whitened);
            const double efficiency = 1 / (dot(trial.weights, trial.weights) * static_cast<double>(size));
            if (!is_finite(efficiency) || efficiency > (round > 0 ? good_efficiency : best_efficiency)) {
                return;
            }
            idle = efficiency > least_progress * best ? 0 : idle + 1;
            best = std::max(best, efficiency);
            if (round > 0 && can_grow(size) && parts_.size() <= most_parts) {
                add_part_at_heaviest(whitened, trial.weights);
            }
            refit(whitened, trial.weights);
        }
    }

    /// For a density with far plateaus, too light for a trial sample to find. A power of it flattens it and shows them.
    [[gnu::cold]] static proposal with_outskirts(whitened_density density, const std::vector<part>& modes,
                                                 std::size_t size) {
        constexpr double power = 0.3;  // a plateau 20 below the peak in the logarithm comes to 6
        const auto flattened = [density, size = modes.front().law.mean().size()](vector_view w, std::span<double> at,
                                                                                 double* result) {
            vector own(w.size() / size);
            density(w, at, own.data());
            add_multiple({result, own.size()}, power, own);
        };
        return {density, modes, size, proposal{flattened, modes, size / 2}.parts_};
    }

    /// For another density that has its mass nearby. This proposal stays on as its outskirts.
    [[nodiscard, gnu::cold]] proposal refitted(whitened_density density, std::size_t size) const {
        constexpr std::size_t kept_parts = 3;  // which leaves room for new ones
        std::vector<part> start = parts_;
        part wide = outskirts_.empty() ? parts_.back() : outskirts_.back();
        start.pop_back();
        insertion_sort(start, [](const part& a, const part& b) { return a.share > b.share; });
        while (start.size() > kept_parts) {
            start.pop_back();
        }
        start.push_back(std::move(wide));
        for (part& each : start) {
            each.share = 1 / static_cast<double>(start.size());
        }
        return {density, std::move(start), size, all_parts()};
    }

    /// With one more part where a large sample of its own has the heaviest point, which the trials had missed.
    [[nodiscard, gnu::cold]] proposal mended(const matrix& whitened, const vector& weights) const {
        proposal result = *this;
        result.add_part_at_heaviest(whitened, weights);
        result.refit(whitened, weights);
        return result;
    }

    /// `whitened` receives the points themselves, unless it is null.
    [[nodiscard]] point_set<> sample(whitened_density density, std::size_t size, std::uint32_t seed,
                                     matrix* whitened = nullptr) const {
        const std::size_t dimension = parts_.front().law.mean().size();
        scrambled_sobol<> source{dimension + 1, seed};
        point_set<> result{matrix{size, dimension}, vector(size)};
        matrix normals{size, dimension};
        vector choices(size);
        vector shares(dimension + 1);
        for (std::size_t i = 0; i < size; ++i) {
            source.next(shares);
            std::copy_n(shares.begin(), dimension, normals[i].begin());
            choices[i] = shares.back();
        }
        const std::vector<part> all = all_parts();
        for_each_batch(size, [&](std::size_t first, std::size_t count) {
            const auto rows = [&](matrix& of) { return of.cells().subspan(first * dimension, count * dimension); };
            to_normal_values(rows(normals));
            matrix at{count, dimension};
            for (std::size_t i = 0; i < count; ++i) {
                auto chosen = all.begin();
                for (double rest = choices[first + i]; (rest -= chosen->share) > 0 && chosen + 1 != all.end();) {
                    ++chosen;
                }
                chosen->law.draw(normals[first + i], at[i]);
            }
            claims_of(all, at.transposed(), &result.weights[first]);
            rescale({&result.weights[first], count}, -1);
            density(at.cells(), rows(result.positions), &result.weights[first]);
            if (whitened != nullptr) {
                std::copy(at.cells().begin(), at.cells().end(), rows(*whitened).begin());
            }
        });
        result.normalise();
        result.log_total -= std::log(static_cast<double>(size));
        return result;
    }

private:
    static constexpr double wide_share = 1.0 / 32;
    static constexpr double outskirts_share = 0.25;
    static constexpr double wide_kurtosis = 4;
    static constexpr std::uint32_t first_trial_seed = 1000;  ///< apart from those of the final samples

    /// For each part, the chance that it gave each of the points, which are columns. Also writes the log density of
    /// all.
    static matrix claims_of(const std::vector<part>& parts, const matrix& points, double* log_densities) {
        const std::size_t count = points.columns();
        matrix claims{0, count};
        vector tops(count, -infinity);
        vector shares;
        for (const part& each : parts) {
            const vector own = each.law.log_densities(points);
            std::transform(own.begin(), own.end(), tops.begin(), tops.begin(),
                           [](double a, double b) { return std::max(a, b); });
            claims.add_row(own);
            shares.push_back(each.share);
        }
        for (std::size_t k = 0; k < parts.size(); ++k) {
            kernels().affine({claims[k].data()}, {tops.data()}, operand::one(), operand::zero(), count,
                             claims[k].data());
        }
        kernels().exp(claims.cells().data(), claims.cells().size(), claims.cells().data());
        vector totals = claims.combine(shares);
        kernels().log(totals.data(), count, log_densities);
        add_multiple({log_densities, count}, 1, tops);
        std::transform(totals.begin(), totals.end(), totals.begin(), [](double total) { return 1 / total; });
        for (std::size_t k = 0; k < parts.size(); ++k) {
            kernels().affine({claims[k].data()}, operand::zero(), {totals.data()}, operand::zero(), count,
                             claims[k].data());
            rescale(claims[k], shares[k]);
        }
        return claims;
    }

    [[nodiscard, gnu::cold]] std::vector<part> all_parts() const {
        const double outer_share = outskirts_.empty() ? 0 : outskirts_share;
        std::vector<part> all;
        for (const std::vector<part>* group : {&parts_, &outskirts_}) {
            for (const part& each : *group) {
                all.push_back({each.share * (group == &parts_ ? 1 - outer_share : outer_share), each.law});
            }
        }
        return all;
    }

    /// Whether a trial of this size can tell the moments of several parts.
    [[nodiscard]] bool can_grow(std::size_t size) const {
        constexpr std::size_t points_per_moment = 40;
        const std::size_t dimension = parts_.front().law.mean().size();
        return points_per_moment * parts_.size() * dimension * (dimension + 3) / 2 < size;
    }

    /// Covers all the others, and bounds the weights where they fall short.
    [[nodiscard, gnu::cold]] part wide_part() const {
        const std::size_t dimension = parts_.front().law.mean().size();
        vector mean(dimension);
        for (const part& each : parts_) {
            add_multiple(mean, each.share / (1 - wide_share), each.law.mean());
        }
        // In many dimensions, a much wider law would have no point near the bulk.
        const double widening = std::pow(1 + 3 / std::sqrt(static_cast<double>(dimension)), 2) / (1 - wide_share);
        matrix covariance{dimension, dimension};
        for (const part& each : parts_) {
            const vector away = plus_multiple(each.law.mean(), -1, mean);
            add_multiple(covariance.cells(), widening * each.share, each.law.covariance().cells());
            for (std::size_t i = 0; i < dimension; ++i) {
                add_multiple(covariance[i], widening * each.share * away[i], away);
            }
        }
        return {wide_share,
                {mean, cholesky(covariance).value_or(matrix::diagonal(vector(dimension, 1))),
                 trivial_vector<shape_moments>(dimension, {0, wide_kurtosis})}};
    }

    [[gnu::cold]] void add_part_at_heaviest(const matrix& points, const vector& weights) {
        constexpr double first_share = 0.1;
        const vector_view at =
            points[static_cast<std::size_t>(std::max_element(weights.begin(), weights.end()) - weights.begin())];
        matrix column{at.size(), 1};
        std::copy(at.begin(), at.end(), column.cells().begin());
        const auto by_density = [&column](const part& a, const part& b) {
            return a.law.log_densities(column)[0] < b.law.log_densities(column)[0];
        };
        const part& nearest = *std::max_element(parts_.begin(), parts_.end() - 1, by_density);
        if (const std::optional<matrix> lower = cholesky(nearest.law.covariance())) {
            parts_.push_back({first_share, {{at.begin(), at.end()}, *lower, trivial_vector<shape_moments>(at.size())}});
            std::swap(parts_.back(), parts_[parts_.size() - 2]);
        }
    }

    /// Steps of the EM algorithm on a weighted sample. The largest weights are cut, so that a few cannot decide all.
    [[gnu::cold]] void refit(const matrix& all_points, const vector& all_weights) {
        const double cap = 1 / std::sqrt(static_cast<double>(all_weights.size()));
        const double slight = 1e-3 / static_cast<double>(all_weights.size());
        matrix rows{0, all_points.columns()};
        vector weights;
        for (std::size_t i = 0; i < all_weights.size(); ++i) {
            if (all_weights[i] > slight) {
                rows.add_row(all_points[i]);
                weights.push_back(std::min(all_weights[i], cap));
            }
        }
        const matrix points = rows.transposed();
        parts_.pop_back();
        for (int step = 0; step < (parts_.size() > 1 ? 3 : 1); ++step) {
            vector log_densities(weights.size());
            matrix claims = claims_of(parts_, points, log_densities.data());
            for (std::size_t k = 0; k < parts_.size(); ++k) {
                kernels().affine({claims[k].data()}, operand::zero(), {weights.data()}, operand::zero(), weights.size(),
                                 claims[k].data());
            }
            double total = 0;
            for (std::size_t k = 0; k < parts_.size(); ++k) {
                parts_[k] = fitted(parts_[k], points, claims[k]);
                total += parts_[k].share;
            }
            for (part& each : parts_) {
                each.share *= (1 - wide_share) / total;
            }
        }
        parts_.push_back(wide_part());
    }

    /// By weighted moments of points that are columns, drawn towards the old ones as if those rested on a point or two
    /// for each moment.
    [[gnu::cold]] static part fitted(const part& old, const matrix& points, vector_view weights) {
        constexpr double least_share = 0.004;  // so that a minor mode is not forgotten
        constexpr double old_points = 3;
        const std::size_t dimension = points.rows();
        const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
        const double count = total * total / dot(weights, weights);
        if (!(count > 1)) {
            return {least_share, old.law};
        }
        const double trust = count / (count + old_points * static_cast<double>(dimension) *
                                                  std::max(1.0, static_cast<double>(dimension) / 4));
        const vector mean = plus_multiple(multiple(1 - trust, old.law.mean()), trust / total, points * weights);
        matrix covariance{dimension, dimension};
        add_multiple(covariance.cells(), 1 - trust, old.law.covariance().cells());
        matrix columns{dimension, weights.size()};
        for (std::size_t k = 0; k < dimension; ++k) {
            kernels().affine({points[k].data()}, {&mean[k], 0}, operand::one(), operand::zero(), weights.size(),
                             columns[k].data());
        }
        const vector shares = multiple(trust / total, weights);
        matrix products{dimension, dimension};
        for (std::size_t k = 0; k < dimension; ++k) {
            kernels().add_products(shares.data(), columns[k].data(), columns[k].data(), dimension - k, shares.size(),
                                   &products[k][k]);
        }
        products.mirror();
        add_multiple(covariance.cells(), 1, products.cells());
        const std::optional<matrix> lower = cholesky(covariance);
        if (!lower) {
            return old;
        }
        const matrix whitened = inverse_of_lower(*lower) * columns;
        trivial_vector<shape_moments> shapes(dimension, {0, -3 * trust});
        vector cubes(shares.size());
        for (std::size_t k = 0; k < dimension; ++k) {
            const operand own{whitened[k].data()};
            kernels().affine(own, operand::zero(), own, operand::zero(), cubes.size(), cubes.data());
            kernels().affine({cubes.data()}, operand::zero(), own, operand::zero(), cubes.size(), cubes.data());
            shapes[k].skew += dot(shares, cubes);
            kernels().add_products(shares.data(), cubes.data(), own.data, 1, cubes.size(), &shapes[k].kurtosis);
        }
        return {std::max(total, least_share), {mean, *lower, shapes}};
    }

    std::vector<part> parts_;  ///< the wide one is last
    std::vector<part> outskirts_;
};

}  // namespace lifetest::detail
