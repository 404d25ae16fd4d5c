#pragma once

#include <algorithm>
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

/// All that estimation knows of a sampling scheme: the product of these factors.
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

template <on_demand = 0>
void require_terms(const char* name, const std::vector<weighted_time>& terms, bool signed_weights) {
    for (std::size_t i = 0; i < terms.size(); ++i) {
        const auto [time, weight] = terms[i];
        if (weight > 0 && std::abs(time) + weight < std::numeric_limits<double>::infinity()) {
            continue;
        }
        if (!is_finite(time)) {
            reject(concat({indexed(name, i), ".time"}), time, "be finite");
        }
        if (!is_finite(weight) || weight == 0 || (weight < 0 && !signed_weights)) {
            reject(concat({indexed(name, i), ".weight"}), weight,
                   signed_weights ? "be finite and not 0" : "be positive");
        }
    }
}

template <on_demand = 0>
std::shared_ptr<const likelihood_terms> checked_terms(likelihood_terms&& terms) {
    require_finite("log_constant", terms.log_constant);
    require_terms("densities", terms.densities, false);
    require_terms("survivals", terms.survivals, true);
    require_terms("cdfs", terms.cdfs, true);
    for (const weighted_interval& term : terms.intervals) {
        require_positive("the weight of an interval", term.weight);
        if (!(require_finite("the start of an interval", term.lower) < term.upper && is_finite(term.upper))) {
            reject("the end of an interval", term.upper, {"be finite and exceed its start, ", term.lower});
        }
    }
    for (const auto& mixture : terms.mixtures) {
        require_count("the size of a mixture", mixture.size());
        for (const mixture_component& component : mixture) {
            require_finite("the log weight of a mixture component", component.log_weight);
            for (const weighted_time& term : {component.first, component.second}) {
                require_finite("a time in a mixture", term.time);
                require_non_negative("a power in a mixture", term.weight);
            }
        }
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
