#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/model/declarations.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/vector/kernels.hpp>
#include <lifetest/numerics/work_array.hpp>

namespace lifetest::detail {

/// Reduces the data to a `rate_kernel` for given values of the other parameters. Under a proportional reversed hazard,
/// -log F and f / F take the places of H and h, and left-censored times that of right-censored ones.
template <on_demand = 0>
class rate_likelihood {
public:
    static bool applies(const family& model, const likelihood_terms& terms) {
        if (model.facts().reversed_rate) {
            return terms.survivals.empty() && terms.intervals.empty() && terms.mixtures.empty();
        }
        return model.facts().conjugate_rate && terms.cdfs.empty() && terms.intervals.empty() &&
               terms.mixtures.size() < 2;
    }

    /// Both arguments must outlive this object.
    rate_likelihood(const family& model, const likelihood_terms& terms) : model_{&model}, terms_{&terms} {
        for_each_time([&](const weighted_time& term) {
            last_time_ = std::max(last_time_, term.time);
            first_time_ = std::min(first_time_, term.time);
            net_units_.add(term.weight);
            gains_.push_back(std::max(term.weight, 0.0));
            if (term.weight < 0) {
                losses_.resize(gains_.size());
                losses_.back() = term.weight;
            }
        });
        for (const weighted_time& term : terms.densities) {
            failures_ += term.weight;
        }
        if (model.has_power_hazard() && model.facts().structure->g(last_time_) > -infinity) {
            tabulate_bases();
        }
    }

    [[nodiscard]] double failures() const { return failures_; }

    /// `unit` is a member of the family whose rate is 1.
    [[nodiscard]] rate_kernel kernel(const point& unit) const {
        if (!gaps_.empty()) {
            const number& power = unit[model_->shape_index()];
            // Where every G is close to the largest, a late entry cancels all but their differences from it.
            const bool is_close = power.value * least_gap_ > above_log_one_half && terms_->mixtures.empty();
            work_array relative{gaps_.size()};
            kernels().scale(is_close ? -power.value : power.value, gaps_.data(), gaps_.size(), relative.data());
            if (is_close) {
                kernels().cdf_of_hazard(relative.data(), gaps_.size(), relative.data());
                kernels().scale(-1, relative.data(), gaps_.size(), relative.data());
            } else {
                kernels().exp(relative.data(), gaps_.size(), relative.data());
            }
            rate_kernel result = exposures(relative.data(), is_close ? net_units_.value() : 0);
            result.log_unit = power.value * top_base_;
            result.log_constant += failures_ * power.log + power.value * failure_gaps_ + log_slopes_;
            return result;
        }
        // If every unit entered late, the hazard before the first entry cancels, and is best left out.
        const bool is_reversed = model_->facts().reversed_rate;
        const bool all_late = net_units_.value() == 0 && terms_->mixtures.empty();
        const auto log_exposure = [&](double time) {
            if (is_reversed) {
                const double log_f = model_->log_cdf(unit, time);
                return log_f < -epsilon ? std::log(-log_f) : model_->log_survival(unit, time);
            }
            return all_late ? model_->log_increment(unit, first_time_, time - first_time_)
                            : model_->log_cumulative_hazard(unit, time);
        };
        const double top = last_time_ > -infinity ? log_exposure(is_reversed ? first_time_ : last_time_) : -infinity;
        const double log_unit = top == -infinity ? 0 : top;
        work_array relative{gains_.size()};
        double* next = relative.data();
        for_each_time([&](const weighted_time& term) { *next++ = std::exp(log_exposure(term.time) - log_unit); });
        rate_kernel result = exposures(relative.data(), 0);
        result.log_unit = log_unit;
        for (const auto& [time, weight] : terms_->densities) {
            const double log_rate = is_reversed ? model_->log_pdf(unit, time) - model_->log_cdf(unit, time)
                                                : model_->log_hazard(unit, time);
            result.log_constant += weight * (log_rate - log_unit);
        }
        return result;
    }

private:
    [[gnu::noinline]] void for_each_time(function_ref<void(const weighted_time&)> visit) const {
        for (const auto* list : {&terms_->densities, &terms_->survivals, &terms_->cdfs}) {
            for (const weighted_time& term : *list) {
                visit(term);
            }
        }
        for (const auto& mixture : terms_->mixtures) {
            for (const mixture_component& component : mixture) {
                visit(component.first);
                visit(component.second);
            }
        }
    }

    /// For a power hazard: the largest g(time), and each term's g(time) less it.
    void tabulate_bases() {
        const time_transform& g = model_->facts().structure->g;
        top_base_ = g(last_time_);
        gaps_.reserve(gains_.size());
        for_each_time([&](const weighted_time& term) { gaps_.push_back(g(term.time) - top_base_); });
        least_gap_ = *std::min_element(gaps_.begin(), gaps_.end());
        for (std::size_t i = 0; i < terms_->densities.size(); ++i) {
            const auto [time, weight] = terms_->densities[i];
            failure_gaps_ += weight * gaps_[i];
            log_slopes_ += weight * std::log(g.slope(time));
        }
        // A failure at the start of the support is possible only with a known shape of 1, which the general form
        // handles.
        if (!is_finite(failure_gaps_)) {
            gaps_.clear();
        }
    }

    /// `relative` holds G over the unit, in the order of `for_each_time`. `common` is what it leaves out.
    [[nodiscard]] rate_kernel exposures(const double* relative, double common) const {
        // Of what late entries take away: a smaller exposure has fewer than ten digits.
        constexpr double least_share = 1e-6;
        const std::size_t plain_terms = terms_->densities.size() + terms_->survivals.size() + terms_->cdfs.size();
        const double gained = weighted_sum(gains_.data(), relative, plain_terms) + common;
        const double lost = weighted_sum(losses_.data(), relative, losses_.size());
        relative += plain_terms;
        rate_kernel result{failures_};
        if (terms_->mixtures.empty()) {
            result.summands.push_back({0, gained + lost});
        } else {
            result.summands.reserve(terms_->mixtures.front().size());
            for (const auto& [log_weight, first, second] : terms_->mixtures.front()) {
                result.summands.push_back(
                    {log_weight, gained + lost + first.weight * relative[0] + second.weight * relative[1]});
                relative += 2;
            }
        }
        for (const rate_kernel::summand& each : result.summands) {
            if (!(each.exposure >= least_share * std::abs(lost))) {
                result.log_constant = unknown;
            }
        }
        return result;
    }

    const family* model_;
    const likelihood_terms* terms_;
    double failures_ = 0;
    double first_time_ = infinity;
    double last_time_ = -infinity;
    std::vector<double> gains_;   ///< the positive weights, in the order of `for_each_time`
    std::vector<double> losses_;  ///< the negative ones, as far as the last
    std::vector<double> gaps_;
    cancelling_sum net_units_;
    double least_gap_ = 0;
    double top_base_ = 0;
    double failure_gaps_ = 0;
    double log_slopes_ = 0;
};

}  // namespace lifetest::detail
