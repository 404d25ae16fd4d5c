#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <random>
#include <utility>
#include <vector>

#include <lifetest/core/detail/access.hpp>
#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/schemes/scheme.hpp>

namespace lifetest::detail {

/// log(n! / (n - r)!). A product of a few factors is quicker than two log gammas, and does not cancel.
inline double log_falling_factorial(std::size_t n, std::size_t r) {
    double log_sum = 0;
    double product = 1;
    for (std::size_t i = 0; i < r; ++i) {
        product *= static_cast<double>(n - i);
        if (product > 1e280) {
            log_sum += std::log(std::exchange(product, 1));
        }
    }
    return log_sum + std::log(product);
}

template <on_demand = 0>
std::vector<weighted_time> survivors_at(double time, std::size_t count) {
    return std::vector<weighted_time>(count > 0 ? 1 : 0, {time, static_cast<double>(count)});
}

template <on_demand = 0>
likelihood stopped_likelihood(const std::vector<double>& failures, std::size_t units, double end) {
    return likelihood_terms{log_falling_factorial(units, failures.size()), unit_weights(failures),
                            survivors_at(end, units - failures.size())};
}

template <on_demand = 0>
[[gnu::cold]] std::vector<sample_state> stopped_states(std::size_t failures, std::size_t units, double end,
                                                       const std::optional<double>& time_limit) {
    return {{.failures = failures, .survivors = survivors_at(end, units - failures), .time_limit = time_limit}};
}

/// A test whose units start together and whose survivors all stop at one time: Type-I, Type-II and the hybrids.
class stopped_test {
public:
    /// The failure times, in rising order.
    [[nodiscard]] const std::vector<double>& failures() const { return failures_; }
    [[nodiscard]] std::size_t units() const { return units_; }
    [[nodiscard]] double end_time() const { return end_time_; }

    /// n! / (n - r)! * prod f(x_i) * S(end)^(n - r).
    [[nodiscard]] lifetest::likelihood likelihood() const { return stopped_likelihood(failures_, units_, end_time_); }

    [[nodiscard]] std::vector<sample_state> states() const {
        return stopped_states(failures_.size(), units_, end_time_, time_limit_);
    }

protected:
    stopped_test(std::vector<double> failures, std::size_t units, std::optional<double> time_limit = std::nullopt)
        : failures_{sorted_times("failures", std::move(failures))},
          units_{require_count("units", units)},
          time_limit_{time_limit} {
        if (units < failures_.size()) {
            reject("units", units, {"be at least the number of failures, ", failures_.size()});
        }
    }

    void stop_at(double time) {
        if (!failures_.empty() && failures_.back() > time) {
            reject("the last failure", failures_.back(), {"not come after the end of the test, ", time});
        }
        end_time_ = time;
    }

    /// For a test with several time limits: the one that ended it, if any did.
    void set_time_limit(double limit) { time_limit_ = limit; }

private:
    friend access;

    static auto declared_exact_times() { return &stopped_test::likelihood; }

    std::vector<double> failures_;
    std::size_t units_;
    std::optional<double> time_limit_;
    double end_time_ = 0;
};

/// The failures of a simulated test, for as long as `observes(failures so far, time of the next)` holds.
template <life_distribution D, std::uniform_random_bit_generator Engine, std::predicate<std::size_t, double> Rule>
std::vector<double> simulate_failures(const D& life, std::size_t units, Engine& engine, const Rule& observes) {
    std::vector<double> failures;
    failure_clock clock{life, engine};
    while (failures.size() < units) {
        const double time = clock.next(units - failures.size());
        if (!observes(failures.size(), time)) {
            break;
        }
        failures.push_back(time);
    }
    return failures;
}

}  // namespace lifetest::detail
