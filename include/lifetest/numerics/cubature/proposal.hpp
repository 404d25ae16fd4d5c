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
            matrix whitened{0, dimension};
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
    static proposal with_outskirts(whitened_density density, const std::vector<part>& modes, std::size_t size) {
        constexpr double power = 0.3;  // a plateau 20 below the peak in the logarithm comes to 6
        const auto flattened = [density](vector_view w, std::span<double> at) { return power * density(w, at); };
        return {density, modes, size, proposal{flattened, modes, size / 2}.parts_};
    }

    /// `whitened` receives the points themselves, unless it is null.
    [[nodiscard]] point_set<> sample(whitened_density density, std::size_t size, std::uint32_t seed,
                                     matrix* whitened = nullptr) const {
        const std::size_t dimension = parts_.front().law.mean().size();
        scrambled_sobol<> source{dimension + 1, seed};
        point_set<> result{matrix{size, dimension}, vector(size)};
        vector shares(dimension + 1);
        vector at(dimension);
        const std::vector<part> all = all_parts();
        for (std::size_t i = 0; i < size; ++i) {
            source.next(shares);
            auto chosen = all.begin();
            for (double rest = shares.back(); (rest -= chosen->share) > 0 && chosen + 1 != all.end();) {
                ++chosen;
            }
            chosen->law.draw(std::span{shares}.first(dimension), at);
            log_sum mixed;
            for (const part& each : all) {
                mixed.add(each.share, each.law.log_density(at));
            }
            result.weights[i] = density(at, result.positions[i]) - mixed.log();
            if (whitened != nullptr) {
                whitened->add_row(at);
            }
        }
        result.normalise();
        result.log_total -= std::log(static_cast<double>(size));
        return result;
    }

private:
    static constexpr double wide_share = 1.0 / 32;
    static constexpr double outskirts_share = 0.25;
    static constexpr double wide_kurtosis = 4;
    static constexpr std::uint32_t first_trial_seed = 1000;  ///< apart from those of the final samples

    [[nodiscard]] std::vector<part> all_parts() const {
        const double outer_share = outskirts_.empty() ? 0 : outskirts_share;
        std::vector<part> all = parts_;
        all.insert(all.end(), outskirts_.begin(), outskirts_.end());
        for (std::size_t i = 0; i < all.size(); ++i) {
            all[i].share *= i < parts_.size() ? 1 - outer_share : outer_share;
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
        const auto by_density = [at](const part& a, const part& b) {
            return a.law.log_density(at) < b.law.log_density(at);
        };
        const part& nearest = *std::max_element(parts_.begin(), parts_.end() - 1, by_density);
        if (const std::optional<matrix> lower = cholesky(nearest.law.covariance())) {
            parts_.insert(parts_.begin(),
                          {first_share, {{at.begin(), at.end()}, *lower, trivial_vector<shape_moments>(at.size())}});
        }
    }

    /// Steps of the EM algorithm on a weighted sample. The largest weights are cut, so that a few cannot decide all.
    void refit(const matrix& points, vector weights) {
        const double cap = 1 / std::sqrt(static_cast<double>(weights.size()));
        std::for_each(weights.begin(), weights.end(), [cap](double& weight) { weight = std::min(weight, cap); });
        parts_.pop_back();
        for (int step = 0; step < (parts_.size() > 1 ? 3 : 1); ++step) {
            matrix claims{parts_.size(), weights.size()};
            for (std::size_t i = 0; i < weights.size(); ++i) {
                log_sum mixed;
                for (std::size_t k = 0; k < parts_.size() && weights[i] > 0; ++k) {
                    claims[k][i] = parts_.size() > 1 ? parts_[k].law.log_density(points[i]) : 0;
                    mixed.add(parts_[k].share, claims[k][i]);
                }
                for (std::size_t k = 0; k < parts_.size() && weights[i] > 0; ++k) {
                    claims[k][i] = weights[i] * parts_[k].share * std::exp(claims[k][i] - mixed.log());
                }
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

    /// By weighted moments, drawn towards the old ones as if those rested on a point or two for each moment.
    static part fitted(const part& old, const matrix& points, vector_view weights) {
        constexpr double least_share = 0.004;  // so that a minor mode is not forgotten
        constexpr double old_points = 3;
        const std::size_t dimension = points.columns();
        const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
        const double count = total * total / dot(weights, weights);
        if (!(count > 1)) {
            return {least_share, old.law};
        }
        const double trust = count / (count + old_points * static_cast<double>(dimension) *
                                                  std::max(1.0, static_cast<double>(dimension) / 4));
        const vector mean = plus_multiple(multiple(1 - trust, old.law.mean()), trust / total, points.combine(weights));
        matrix covariance{dimension, dimension};
        add_multiple(covariance.cells(), 1 - trust, old.law.covariance().cells());
        matrix centred = points;
        for (std::size_t i = 0; i < weights.size(); ++i) {
            add_multiple(centred[i], -1, mean);
        }
        const matrix columns = centred.transposed();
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
        for (std::size_t k = 0; k < dimension; ++k) {
            for (std::size_t i = 0; i < shares.size(); ++i) {
                const double cube = shares[i] * whitened[k][i] * whitened[k][i] * whitened[k][i];
                shapes[k] = {shapes[k].skew + cube, shapes[k].kurtosis + cube * whitened[k][i]};
            }
        }
        return {std::max(total, least_share), {mean, *lower, shapes}};
    }

    std::vector<part> parts_;  ///< the wide one is last
    std::vector<part> outskirts_;
};

}  // namespace lifetest::detail
