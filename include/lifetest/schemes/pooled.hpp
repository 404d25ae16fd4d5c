#pragma once

#include <concepts>
#include <cstddef>
#include <random>
#include <utility>
#include <vector>

#include <lifetest/numerics/special/gamma_tail.hpp>
#include <lifetest/schemes/records.hpp>
#include <lifetest/schemes/type2_censored.hpp>

namespace lifetest {

/// The schemes whose samples can be pooled.
template <class S>
concept poolable_scheme = std::same_as<S, type2_censored> || std::same_as<S, upper_records>;

template <poolable_scheme S>
class pooled;

/// Collect two samples, then merge them and forget which value came from which.
template <class Plan>
requires std::same_as<Plan, type2_plan> || std::same_as<Plan, upper_records_plan>
struct pooled_plan {
    Plan first;
    Plan second;

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    auto simulate(const D& life, Engine& engine) const {
        const auto one = first.simulate(life, engine);
        const auto two = second.simulate(life, engine);
        return pooled<std::remove_const_t<decltype(one)>>{one, two};
    }
};

template <class Plan>
pooled_plan(Plan, Plan) -> pooled_plan<Plan>;

/// Two Type-II samples or two sequences of upper records, merged without their labels.
/// Where the labels are known, `independent` uses more of the information.
template <poolable_scheme S>
class pooled {
    using sample_plan = decltype(std::declval<const S&>().plan());
    static constexpr bool is_test = std::same_as<S, type2_censored>;

public:
    pooled(const S& first, const S& second)
        : pooled{join(values_of(first), values_of(second)), first.plan(), second.plan()} {}

    /// From the merged values, in any order, and the two sizes alone.
    pooled(std::vector<double> values, const sample_plan& first, const sample_plan& second)
        : values_{detail::sorted_times("values", std::move(values))}, plan_{first, second} {
        const std::size_t total = size_of(first) + size_of(second);
        if (values_.size() != total) {
            detail::reject("the number of pooled values", values_.size(), {"equal the sum of the two sizes, ", total});
        }
    }

    /// The merged values, in rising order.
    [[nodiscard]] const std::vector<double>& values() const { return values_; }
    [[nodiscard]] pooled_plan<sample_plan> plan() const { return plan_; }

    /// One sample ends at the largest value. The mixture runs over which does, and where the other ends.
    [[nodiscard]] lifetest::likelihood likelihood() const {
        likelihood_terms terms{0, detail::unit_weights(values_)};
        if constexpr (is_test) {
            for (const type2_plan& test : {plan_.first, plan_.second}) {
                terms.log_constant += detail::log_falling_factorial(test.units, test.failures);
            }
        } else {
            for (const double value : values_) {
                terms.survivals.push_back({value, -1});
            }
        }
        terms.mixtures.emplace_back();
        add_components(plan_.first, plan_.second, terms.mixtures.back());
        add_components(plan_.second, plan_.first, terms.mixtures.back());
        return terms;
    }

    /// Pooled records continue from the largest value. The ages of a pooled test's survivors are lost with the labels.
    [[nodiscard]] std::vector<sample_state> states() const {
        if constexpr (is_test) {
            return {};
        } else {
            return {{values_.size(), {}, values_.back()}};
        }
    }

private:
    static const std::vector<double>& values_of(const type2_censored& test) { return test.failures(); }
    static const std::vector<double>& values_of(const upper_records& records) { return records.values(); }

    static std::size_t size_of(const type2_plan& test) {
        return detail::require_count("failures", test.failures, 1, detail::require_count("units", test.units));
    }
    static std::size_t size_of(const upper_records_plan& records) {
        return detail::require_count("the number of records", records.count);
    }

    /// The power of S at the point where a sample ends.
    static double end_power(const type2_plan& test) { return static_cast<double>(test.units - test.failures); }
    static double end_power(const upper_records_plan& /*records*/) { return 1; }

    static std::vector<double> join(const std::vector<double>& first, const std::vector<double>& second) {
        std::vector<double> merged(first.size() + second.size());
        std::merge(first.begin(), first.end(), second.begin(), second.end(), merged.begin());
        return merged;
    }

    /// `early` ends after i values of `late`, which can happen in C(size + i - 1, i) orders.
    void add_components(const sample_plan& late, const sample_plan& early, std::vector<mixture_component>& sum) const {
        const std::size_t size = size_of(early);
        const auto before = static_cast<double>(size - 1);
        for (std::size_t i = 0; i < size_of(late); ++i) {
            const auto mixed_in = static_cast<double>(i);
            const double log_orders = detail::log_factorial(before + mixed_in) - detail::log_factorial(before) -
                                      detail::log_factorial(mixed_in);
            sum.push_back({log_orders, {values_[size + i - 1], end_power(early)}, {values_.back(), end_power(late)}});
        }
    }

    std::vector<double> values_;
    pooled_plan<sample_plan> plan_;
};

pooled(std::vector<double>, type2_plan, type2_plan)->pooled<type2_censored>;
pooled(std::vector<double>, upper_records_plan, upper_records_plan)->pooled<upper_records>;

}  // namespace lifetest
