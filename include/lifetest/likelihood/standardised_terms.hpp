#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <iterator>
#include <numeric>
#include <span>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/conditional_family.hpp>
#include <lifetest/model/log_terms.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// The terms of a likelihood as arrays of transformed times, to be summed on vector instructions for several members of
/// a family at once. All but the densities are functions of the cumulative hazard at some times.
template <on_demand = 0>
class standardised_terms {
public:
    standardised_terms(const likelihood_terms& terms, const time_transform& g) {
        for (const auto& [time, weight] : terms.densities) {
            densities_.push_back(g(time));
            density_weights_.push_back(weight);
            failures_ += weight;
            log_slopes_ += weight * std::log(g.slope(time));
        }
        const std::vector<double> times = tail_times(terms);
        const auto row_of = [&times](double time) {
            return static_cast<std::size_t>(std::lower_bound(times.begin(), times.end(), time) - times.begin());
        };
        std::transform(times.begin(), times.end(), std::back_inserter(tails_), g);
        survival_weights_.resize(times.size());
        for (const auto& [time, weight] : terms.survivals) {
            survival_weights_[row_of(time)] -= weight;
            if (weight < 0) {
                entry_weights_.resize(times.size());
                entry_weights_[row_of(time)] -= weight;
            }
        }
        for (const auto& [lower, upper, weight] : terms.intervals) {
            survival_weights_[row_of(lower)] -= weight;
            steps_.push_back({row_of(lower), row_of(upper)});
            rises_.push_back(g.rise(lower, upper - lower));
            failure_weights_.push_back(weight);
        }
        for (const auto& [time, weight] : terms.cdfs) {
            ends_.push_back(row_of(time));
            failure_weights_.push_back(weight);
            if (weight < 0) {
                truncation_weights_.resize(terms.intervals.size() + terms.cdfs.size());
                truncation_weights_[failure_weights_.size() - 1] = weight;
            }
        }
        for (const auto& mixture : terms.mixtures) {
            trivial_vector<component>& components = mixtures_.emplace_back();
            for (const auto& [log_weight, first, second] : mixture) {
                components.push_back(
                    {log_weight, {row_of(first.time), row_of(second.time)}, {first.weight, second.weight}});
            }
        }
    }

    /// The log-likelihood without its constant at each inner position. It is not finite where plain numbers overflow,
    /// underflow or cancel.
    void sum(const conditional_family<>& members, std::span<const double> positions, double* result) const {
        constexpr std::size_t cached_numbers = 4096;  // so that the arrays of one pass stay in the cache
        const std::size_t rows = densities_.size() + tails_.size() + failure_weights_.size() + 1;
        const std::size_t width = rows * positions.size() <= cached_numbers ? std::min(positions.size(), max_width) : 1;
        for (std::size_t i = 0; i < positions.size(); i += width) {
            sum_together(members, positions.subspan(i, std::min(width, positions.size() - i)), result + i);
        }
    }

private:
    static constexpr std::size_t max_width = 32;
    using columns = std::array<double, max_width>;

    struct step {
        std::size_t from = 0;
        std::size_t to = 0;
    };

    struct component {
        double log_weight = 0;
        std::array<std::size_t, 2> rows{};
        std::array<double, 2> weights{};
    };

    [[gnu::cold]] static std::vector<double> tail_times(const likelihood_terms& terms) {
        std::vector<double> times;
        for (const auto* part : {&terms.survivals, &terms.cdfs}) {
            for (const weighted_time& term : *part) {
                times.push_back(term.time);
            }
        }
        for (const weighted_interval& term : terms.intervals) {
            times.insert(times.end(), {term.lower, term.upper});
        }
        for (const auto& mixture : terms.mixtures) {
            for (const mixture_component& each : mixture) {
                times.insert(times.end(), {each.first.time, each.second.time});
            }
        }
        std::sort(times.begin(), times.end());
        times.erase(std::unique(times.begin(), times.end()), times.end());
        return times;
    }

    static void add_rows(const std::vector<double>& weights, const double* rows, std::size_t width, double* sums) {
        if (!weights.empty()) {
            columns part;
            kernels().weighted_rows(weights.data(), weights.size(), rows, width, width, part.data());
            std::transform(sums, sums + width, part.begin(), sums, std::plus{});
        }
    }

    /// Arrays hold a row for each term, with a column for each member.
    void sum_together(const conditional_family<>& members, std::span<const double> positions, double* result) const {
        const std::size_t width = positions.size();
        const standard_variable<> variable = members.variable();
        columns shifts;
        columns slopes;
        members.place(positions, shifts.data(), slopes.data());
        for (std::size_t j = 0; j < width; ++j) {
            result[j] = j > 0 && slopes[j] == slopes[0] ? result[0] : log_slopes_ + failures_ * std::log(slopes[j]);
        }
        work_array z{std::max(densities_.size(), tails_.size()) * width};
        if (!densities_.empty()) {
            kernels().standardise(densities_.data(), densities_.size(), shifts.data(), slopes.data(), width, z.data());
            variable.log_pdf(z.data(), densities_.size() * width, z.data());
            add_rows(density_weights_, z.data(), width, result);
        }
        if (tails_.empty()) {
            return;
        }
        work_array cumulative{tails_.size() * width};
        kernels().standardise(tails_.data(), tails_.size(), shifts.data(), slopes.data(), width, z.data());
        variable.cumulative_hazard(direction::forward, z.data(), tails_.size() * width, cumulative.data());
        add_rows(survival_weights_, cumulative.data(), width, result);
        columns cancelled{};
        add_rows(entry_weights_, cumulative.data(), width, cancelled.data());
        if (!failure_weights_.empty()) {
            work_array logs{failure_weights_.size() * width};
            log_failure_chances(variable, z.data(), cumulative.data(), {slopes.data(), width}, logs.data());
            add_rows(failure_weights_, logs.data(), width, result);
            add_rows(truncation_weights_, logs.data(), width, cancelled.data());
        }
        for (const trivial_vector<component>& mixture : mixtures_) {
            add_mixture(mixture, cumulative.data(), width, result);
        }
        for (std::size_t j = 0; j < width; ++j) {
            result[j] = cancelled[j] < harmless_cancellation * (1 + std::abs(result[j])) ? result[j] : unknown;
        }
    }

    /// Of failing in each interval, given its start, and then by each time of a distribution function.
    void log_failure_chances(const standard_variable<>& variable, const double* z, const double* cumulative,
                             std::span<const double> slopes, double* logs) const {
        const std::size_t width = slopes.size();
        work_array starts{steps_.size() * width};
        work_array before{steps_.size() * width};
        for (std::size_t i = 0; i < steps_.size(); ++i) {
            for (std::size_t j = 0; j < width; ++j) {
                starts[i * width + j] = z[steps_[i].from * width + j];
                before[i * width + j] = cumulative[steps_[i].from * width + j];
                logs[i * width + j] = cumulative[steps_[i].to * width + j];
            }
        }
        variable.increments(direction::forward, starts.data(), before.data(), rises_, slopes, logs);
        for (std::size_t i = 0; i < ends_.size(); ++i) {
            std::copy_n(cumulative + ends_[i] * width, width, logs + (steps_.size() + i) * width);
        }
        const std::size_t size = failure_weights_.size() * width;
        const bool underflows =
            std::any_of(logs, logs + size, [](double hazard) { return hazard < least_plain_hazard; });
        kernels().log_cdf_of_hazard(logs, size, logs);
        if (underflows) {
            mend_underflows(variable, z, width, logs);
        }
    }

    /// Far out in a search, a failure may be so early that only log F holds its chance.
    void mend_underflows(const standard_variable<>& variable, const double* z, std::size_t width, double* logs) const {
        const double least_log = std::log(least_plain_hazard);
        work_array falls{tails_.size() * width};
        variable.cumulative_hazard(direction::backward, z, tails_.size() * width, falls.data());
        for (std::size_t i = 0; i < failure_weights_.size(); ++i) {
            const bool is_step = i < steps_.size();
            for (std::size_t j = 0; j < width; ++j) {
                if (double& chance = logs[i * width + j]; chance <= least_log) {
                    const double upper = -falls[(is_step ? steps_[i].to : ends_[i - steps_.size()]) * width + j];
                    const double lower = is_step ? -falls[steps_[i].from * width + j] : -infinity;
                    if (upper > least_log / 2) {
                        chance = unknown;
                    } else {
                        chance = upper - lower > negligible_log ? upper : log_excess(upper, lower);
                    }
                }
            }
        }
    }

    static void add_mixture(const trivial_vector<component>& mixture, const double* cumulative, std::size_t width,
                            double* result) {
        work_array logs{mixture.size()};
        for (std::size_t j = 0; j < width; ++j) {
            double top = -infinity;
            for (std::size_t i = 0; i < mixture.size(); ++i) {
                const auto& [log_weight, rows, weights] = mixture[i];
                logs[i] = log_weight - weights[0] * cumulative[rows[0] * width + j] -
                          weights[1] * cumulative[rows[1] * width + j];
                top = std::max(top, logs[i]);
            }
            std::for_each_n(logs.data(), mixture.size(), [top](double& each) { each -= top; });
            kernels().exp(logs.data(), mixture.size(), logs.data());
            result[j] += top + std::log(std::reduce(logs.data(), logs.data() + mixture.size()));
        }
    }

    std::vector<double> densities_;
    std::vector<double> density_weights_;
    double failures_ = 0;
    double log_slopes_ = 0;
    std::vector<double> tails_;
    std::vector<double> survival_weights_;  ///< of the cumulative hazard, so they are negative but for late entries
    std::vector<double> entry_weights_;
    trivial_vector<step> steps_;
    std::vector<double> rises_;
    trivial_vector<std::size_t> ends_;
    std::vector<double> failure_weights_;
    std::vector<double> truncation_weights_;
    stable_vector<trivial_vector<component>> mixtures_;
};

template <on_demand = 0>
shared_function<void(const conditional_family<>&, std::span<const double>, double*)> standardised_sum(
    const likelihood_terms& terms, const time_transform& g) {
    return
        [own = standardised_terms<>{terms, g}](const conditional_family<>& members, std::span<const double> positions,
                                               double* result) { own.sum(members, positions, result); };
}

}  // namespace lifetest::detail
