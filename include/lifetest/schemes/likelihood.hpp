#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/errors.hpp>

namespace lifetest {

/// A time and the power to which its factor is raised: usually a number of units.
struct weighted_time {
    double time = 0;
    double weight = 1;
};

/// (F(upper) - F(lower))^weight.
struct weighted_interval {
    double lower = 0;
    double upper = 0;
    double weight = 1;
};

/// One summand of a mixture: e^log_weight S(first.time)^first.weight S(second.time)^second.weight.
struct mixture_component {
    double log_weight = 0;
    weighted_time first;
    weighted_time second;
};

/// All that estimation knows of a sampling scheme: the product of these factors. One with a weight of 0 is ignored,
/// whatever its time, and so is a component of a mixture whose `log_weight` is minus infinity.
struct likelihood_terms {
    double log_constant = 0;
    std::vector<weighted_time> densities{};  ///< f(time)^weight
    std::vector<weighted_time> survivals{};  ///< S(time)^weight; a negative weight is a late entry
    std::vector<weighted_time> cdfs{};       ///< F(time)^weight; a negative weight truncates above
    std::vector<weighted_interval> intervals{};
    std::vector<std::vector<mixture_component>> mixtures{};  ///< each is the sum of its components
};

namespace detail {

template <on_demand = 0>
void sort_by_time(std::vector<weighted_time>& terms) {
    std::sort(terms.begin(), terms.end(),
              [](const weighted_time& a, const weighted_time& b) { return a.time < b.time; });
}

/// Whether each unit is known to have failed at, or outlived, a time of its own.
inline bool has_exact_times(const likelihood_terms& terms) {
    return terms.cdfs.empty() && terms.intervals.empty() && terms.mixtures.empty();
}

// Factors with a weight of 0 are taken out as the terms are checked, so that nothing later can multiply one by an
// infinite logarithm, or take its time for that of a unit.

/// Unlike that of `std::erase_if`, the test may change a term, and is compiled only once.
template <class Term, std::predicate<Term&> Test>
[[gnu::cold]] void keep_if(std::vector<Term>& terms, const Test& is_kept) {
    auto next = terms.begin();
    for (Term& term : terms) {
        if (is_kept(term)) {
            *next++ = term;
        }
    }
    terms.erase(next, terms.end());
}

template <on_demand = 0>
[[noreturn, gnu::cold]] void reject_term(const char* list, std::size_t index, const weighted_time& term) {
    const bool has_time = is_finite(term.time);
    const double value = has_time ? term.weight : term.time;
    reject(concat({list, "[", index, has_time ? "].weight" : "].time"}), value,
           is_finite(value) ? "not be negative" : "be finite");
}

template <on_demand = 0>
void check_times(const char* list, std::vector<weighted_time>& terms, bool signed_weights) {
    bool has_zeros = false;
    for (std::size_t i = 0; i < terms.size(); ++i) {
        const auto [time, weight] = terms[i];
        if (weight > 0 && std::abs(time) + weight < std::numeric_limits<double>::infinity()) {
            continue;
        }
        if (weight == 0) {
            has_zeros = true;
        } else if (!is_finite(time) || !is_finite(weight) || (weight < 0 && !signed_weights)) {
            reject_term(list, i, terms[i]);
        }
    }
    if (has_zeros) {
        keep_if(terms, [](const weighted_time& term) { return term.weight != 0; });
    }
}

template <on_demand = 0>
[[gnu::cold]] void check_intervals_and_mixtures(likelihood_terms& terms) {
    keep_if(terms.intervals, [](const weighted_interval& term) {
        if (require_non_negative("the weight of an interval", term.weight) == 0) {
            return false;
        }
        if (!(require_finite("the start of an interval", term.lower) < term.upper && is_finite(term.upper))) {
            reject("the end of an interval", term.upper, {"be finite and exceed its start, ", term.lower});
        }
        return true;
    });
    for (auto& mixture : terms.mixtures) {
        keep_if(mixture, [](mixture_component& component) {
            if (component.log_weight == -std::numeric_limits<double>::infinity()) {
                return false;
            }
            require_finite("the log weight of a mixture component", component.log_weight);
            for (weighted_time* term : {&component.first, &component.second}) {
                // A component cannot lack a factor, but every law has a finite log survival at time 0.
                const bool is_absent = require_non_negative("a power in a mixture", term->weight) == 0;
                term->time = is_absent ? 0 : require_finite("a time in a mixture", term->time);
            }
            return true;
        });
        require_count("the size of a mixture", mixture.size());
    }
}

template <on_demand = 0>
std::shared_ptr<const likelihood_terms> checked_terms(likelihood_terms&& terms) {
    require_finite("log_constant", terms.log_constant);
    check_times("densities", terms.densities, false);
    check_times("survivals", terms.survivals, true);
    check_times("cdfs", terms.cdfs, true);
    if (!terms.intervals.empty() || !terms.mixtures.empty()) {
        check_intervals_and_mixtures(terms);
    }
    return std::make_shared<const likelihood_terms>(std::move(terms));
}

}  // namespace detail

/// Checked, immutable terms. Copies share them, so a fit can outlive its data at no cost.
class likelihood {
public:
    likelihood(likelihood_terms terms) : terms_{detail::checked_terms(std::move(terms))} {}

    [[nodiscard]] const likelihood_terms& terms() const { return *terms_; }

private:
    std::shared_ptr<const likelihood_terms> terms_;
};

}  // namespace lifetest
