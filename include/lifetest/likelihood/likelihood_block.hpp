#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/likelihood/node_terms.hpp>
#include <lifetest/model/data_summary.hpp>
#include <lifetest/model/log_terms.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// Whether the terms of an entry of the design are wanted. An empty one wants all.
using entry_filter = shared_function<bool(std::uint32_t)>;

/// The log-likelihood of one law: the whole model's, or one failure mode's.
template <on_demand = 0>
class likelihood_block {
public:
    const family& law;
    std::size_t offset;  ///< of its parameters among the model's. Any coefficients follow them
    likelihood data;
    data_summary summary;
    row_origin origin;
    std::array<term_rows<>, 3> rows;  ///< by `term_kind`
    term_rows<> interval_starts;
    term_rows<> interval_ends;

    /// The law and the design must outlive this object.
    likelihood_block(const family& model, std::size_t first_parameter, const likelihood& observed,
                     const covariate_design* design, const vector& use, const entry_filter& keeps = {})
        : law{model},
          offset{first_parameter},
          data{observed},
          summary{observed.terms()},
          origin{design, use, summary.typical_time, is_stretchable(model)},
          terms_{model} {
        if (origin.takes_logs) {
            require_positive_failures();
        }
        sort_terms(keeps);
        for (term_rows<>* each : {&rows[0], &rows[1], &rows[2], &interval_starts, &interval_ends}) {
            each->lay_out(origin);
        }
        failure_totals_.resize(origin.width());
        for (std::size_t start = 0; origin.has_columns() && start < of(term_kind::density).size();
             start += chunk_size) {
            of(term_kind::density).add_sums(start, &of(term_kind::density).weights[start], failure_totals_.data());
        }
    }

    void require_positive_failures() const {
        if (summary.first_failure <= 0) {
            throw impossible_time{
                summary.first_failure,
                concat({"a time is ", summary.first_failure,
                        ", but must exceed 0; enter a unit that was found dead at once as left-censored "
                        "at the time it was checked"})};
        }
    }

    [[nodiscard]] const term_rows<>& of(term_kind kind) const { return rows[static_cast<std::size_t>(kind)]; }
    [[nodiscard]] bool is_pooled() const { return !data.terms().mixtures.empty(); }
    [[nodiscard]] const law_terms<>& terms() const { return terms_; }

    /// The number of exact failures.
    [[nodiscard]] double exact_failures() const { return failure_totals_.front(); }

    /// What the log-likelihood has beside the densities of the log times and the probabilities.
    [[nodiscard]] double log_constant() const {
        const double log_times = origin.adds ? 0 : failure_totals_.back() + exact_failures() * origin.log_time;
        return data.terms().log_constant + narrow_widths_ - log_times;
    }

    /// `at` begins with its own parameters. Unknown if its digits are lost.
    [[nodiscard]] double log_likelihood(parameter_view at, const threshold_gap& start) const {
        work_array combination{origin.width()};
        origin.to_use_condition(at.subspan(law.facts().specs.size()), combination.data());
        double sum = 0;
        double size = 0;
        chunk logs;
        chunk values;
        for (const term_kind kind : {term_kind::density, term_kind::survival, term_kind::cdf}) {
            const term_rows<>& own = of(kind);
            for (std::size_t first = 0; first < own.size(); first += chunk_size) {
                const time_chunk times = own.at_use(first, combination.data(), logs);
                terms_(at, start, kind, times, values.data());
                sum += weighted_sum(&own.weights[first], values.data(), times.size);
                for (std::size_t i = 0; summary.truncated && i < times.size; ++i) {
                    size += std::abs(own.weights[first + i] * values[i]);
                }
            }
        }
        for (std::size_t first = 0; first < interval_starts.size(); first += chunk_size) {
            log_interval_probabilities(at, start, combination.data(), first, values);
            sum += weighted_sum(&interval_starts.weights[first], values.data(), interval_starts.count_from(first));
        }
        sum += is_pooled() ? log_pooled(at) : 0;
        return has_lost_digits(sum, size) ? unknown : sum + log_constant();
    }

    /// Whether it has few enough rows, all of them plain, that its sums are quicker over many nodes at once.
    [[nodiscard]] bool takes_nodes() const {
        return terms_.is_declared() && !summary.truncated && !is_pooled() && interval_starts.size() == 0 &&
               rows[0].size() + rows[1].size() + rows[2].size() <= chunk_size;
    }

    /// If it `takes_nodes`. `starts` has the threshold of each.
    void add_log_likelihoods(const parameter_draws& nodes, const threshold_gap* starts, double* result) const {
        const node_terms<> at{terms_, nodes, offset, starts};
        const matrix combined = at.combinations(origin, law.facts().specs.size());
        for (const term_kind kind : {term_kind::density, term_kind::survival, term_kind::cdf}) {
            at.add_sum(of(kind), combined, kind, 1, result);
        }
        const double constant = log_constant();
        add_each(result, 1, {&constant, 0}, nodes.size());
    }

    /// Whether terms whose sizes add up to `size` have cancelled too far.
    static bool has_lost_digits(double sum, double size) {
        constexpr double largest_cancellation = 1e6;
        return size > largest_cancellation * (1 + std::abs(sum));
    }

    /// For a chunk of the intervals, each from the tail in which it keeps its digits.
    void log_interval_probabilities(parameter_view at, const threshold_gap& start, const double* combination,
                                    std::size_t first, chunk& result) const {
        std::array<std::array<chunk, 2>, 2> tails;
        chunk logs;
        for (const std::size_t end : {0U, 1U}) {
            const time_chunk times = (end == 0 ? interval_starts : interval_ends).at_use(first, combination, logs);
            terms_(at, start, term_kind::survival, times, tails[end][0].data());
            terms_(at, start, term_kind::cdf, times, tails[end][1].data());
        }
        const std::size_t count = interval_starts.count_from(first);
        for (std::size_t i = 0; i < count; ++i) {
            const bool is_late = tails[0][0][i] < tails[1][1][i];
            result[i] = is_late ? tails[0][0][i] : tails[1][1][i];
            const double beyond = is_late ? tails[1][0][i] : tails[0][1][i];
            logs[i] = result[i] > -infinity ? std::max(result[i] - beyond, 0.0) : 1;
        }
        kernels().log_cdf_of_hazard(logs.data(), count, logs.data());
        add_multiple(result, 1, {logs.data(), count});
    }

private:
    /// A law as a unit at another condition sees it. Only the survival function is moved.
    struct stretched_member : family_member {
        double factor;
        double delay;
        [[nodiscard]] double log_survival(double x) const { return family_member::log_survival(x * factor - delay); }
    };

    [[nodiscard]] std::uint32_t entry_of(std::size_t list, std::size_t index) const {
        return origin.design != nullptr ? origin.design->entries[list][index] : 0;
    }

    void sort_terms(const entry_filter& keeps) {
        // Of its end. The density at the middle is then right to 1e-9, and a difference of tails would be no better.
        constexpr double narrow_share = 1e-7;
        const likelihood_terms& all = data.terms();
        const std::array lists{&all.densities, &all.survivals, &all.cdfs};
        for (std::size_t list = 0; list < lists.size(); ++list) {
            rows[list].reserve(lists[list]->size());
            for (std::size_t i = 0; i < lists[list]->size(); ++i) {
                const auto [time, weight] = (*lists[list])[i];
                if ((time > 0 || !origin.takes_logs) && (!keeps || keeps(entry_of(list, i)))) {
                    rows[list].merge(time, weight, entry_of(list, i), origin.design);
                }
            }
        }
        for (std::size_t i = 0; i < all.intervals.size(); ++i) {
            const auto [lower, upper, weight] = all.intervals[i];
            const std::uint32_t entry = entry_of(lists.size(), i);
            if (keeps && !keeps(entry)) {
                continue;
            }
            if (origin.takes_logs && lower <= 0) {
                rows[static_cast<std::size_t>(term_kind::cdf)].add(upper, weight, entry);
            } else if (origin.takes_logs && upper - lower < narrow_share * upper) {
                rows[static_cast<std::size_t>(term_kind::density)].add((lower + upper) / 2, weight, entry);
                narrow_widths_ += weight * std::log(upper - lower);
            } else {
                interval_starts.add(lower, weight, entry);
                interval_ends.add(upper, weight, entry);
            }
        }
    }

    [[nodiscard]] double log_pooled(parameter_view at) const {
        constexpr std::size_t list_of_mixtures = 4;
        double sum = 0;
        for (std::size_t i = 0; i < data.terms().mixtures.size(); ++i) {
            double shift = 0;
            for (std::size_t j = 0; j < origin.regressors(); ++j) {
                const double x = origin.design->at(entry_of(list_of_mixtures, i), origin.design->regressors[j]);
                shift += at[law.facts().specs.size() + j].value * (x - origin.centres[j] - origin.use[j]);
            }
            const stretched_member there{{law, at}, origin.adds ? 1 : std::exp(-shift), origin.adds ? shift : 0};
            sum += log_mixture(there, data.terms().mixtures[i]);
        }
        return sum;
    }

    law_terms<> terms_;
    vector failure_totals_;  ///< of each column, over the exact failures
    double narrow_widths_ = 0;
};

}  // namespace lifetest::detail
