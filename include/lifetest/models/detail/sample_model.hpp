#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/likelihood/condense.hpp>
#include <lifetest/likelihood/inner_hints.hpp>
#include <lifetest/likelihood/rate_likelihood.hpp>
#include <lifetest/model/statistical_model.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// Code that only some purposes, laws, schemes and priors need, so that a program compiles no more than its own. Where
/// one is null, the general path serves.
struct sample_shortcuts {
    using intervals = std::vector<weighted_interval>;
    using vector_sum = shared_function<void(const conditional_family<>&, vector_view, double*)>;

    maximum_verdict (*maximum_exists)(const statistical_model&, const likelihood_terms&) = nullptr;
    std::optional<joint_peak> (*direct_maximum)(const statistical_model&, const likelihood_terms&) = nullptr;
    std::shared_ptr<const posterior_verdicts> (*verdicts)(const statistical_model&, const likelihood_terms&) = nullptr;
    search_hints (*hints)(const statistical_model&, const point&) = nullptr;
    vector_sum (*standardise)(const likelihood_terms&, const time_transform&) = nullptr;
    // For a sample that may have more than exact times.
    intervals (*merge_intervals)(const intervals&) = nullptr;
    void (*condense_rest)(const likelihood_terms& whole, const axis&, double width, likelihood_terms& fewer) = nullptr;
};

/// A sample from one law with at most two unknown parameters.
template <on_demand = 0>
class sample_model final : public statistical_model {
public:
    [[gnu::cold]] sample_model(const model_request& request, const sample_shortcuts& shortcuts)
        : statistical_model{request}, shortcuts_{shortcuts}, whole_{request.data.whole}, own_{whole_} {
        data_ = data_summary{terms()};
        const bool is_reducible = rate_likelihood<>::applies(law(), terms());
        for (std::size_t i = 0; i < law_size(); ++i) {
            add(i, completed(i, request.settings[i], is_reducible), data_, law().facts().clock_offset);
        }
        choose_inner();
        for (unknown_parameter& each : unknowns_) {
            if (law().holds_logarithm_of(each.index) || law().facts().is_continued[each.index]) {
                each.bounds = {-infinity, infinity};
            }
        }
        const auto [one, other] = two_members();
        require_supported(law(), one, other, data_);
        facts_.has_rate_kernel = is_reducible && inner() != nullptr && inner()->index == law().rate_index() &&
                                 law().has_rate_alias() == is_rate_alias(inner()->index);
        facts_.exact_failures = data_.failures;
        for (const weighted_time& term : terms().cdfs) {
            facts_.exact_failures -= std::max(term.weight, 0.0);
        }
        describe_terms();
    }

    /// The same with other terms, which stand for `whole` in bands of this width.
    [[gnu::cold]] sample_model(const sample_model& other, likelihood whole, likelihood own, double width)
        : statistical_model{other},
          shortcuts_{other.shortcuts_},
          whole_{std::move(whole)},
          own_{std::move(own)},
          is_condensed_{true} {
        facts_.band_width = width;
        describe_terms();
    }

    [[nodiscard]] double log_likelihood(parameter_view at, vector_view /*positions*/) const override {
        return law().log_likelihood(at, terms());
    }

    /// On vector instructions where the law declares enough and plain numbers hold the sum.
    void log_likelihoods(const conditional_family<>& members, vector_view positions, double* result) const override {
        const bool is_vectorised = members.is_standardised() && shortcuts_.standardise != nullptr;
        if (is_vectorised) {
            sums_.get([&] { return shortcuts_.standardise(terms(), members.g()); })(members, positions, result);
        }
        for (std::size_t i = 0; i < positions.size(); ++i) {
            if (!is_vectorised || !is_finite(result[i])) {
                result[i] = law().log_likelihood(members.at(positions[i]), terms());
            }
        }
    }

    [[nodiscard]] rate_kernel kernel(const point& unit) const override {
        return rates_.get([this] { return rate_likelihood<>{law(), terms()}; }).kernel(unit);
    }

    [[nodiscard]] search_hints inner_hints(const point& base_point) const override {
        return shortcuts_.hints != nullptr ? shortcuts_.hints(*this, base_point) : plain_hints(*inner());
    }

    [[nodiscard, gnu::cold]] vector corner_times() const override {
        vector times{0};
        for (const weighted_time& term : terms().survivals) {
            times.push_back(term.time);
        }
        for (const weighted_interval& term : terms().intervals) {
            times.push_back(term.lower);
        }
        return times;
    }

    [[nodiscard]] maximum_verdict maximum_exists() const override { return shortcuts_.maximum_exists(*this, terms()); }

    [[nodiscard]] std::optional<joint_peak> direct_maximum() const override {
        // A few passes over a sample cost less than condensing it, unless it has intervals.
        const bool applies = facts_.is_log_concave && dimension() == 2 && (is_condensed_ || terms().intervals.empty());
        return applies ? shortcuts_.direct_maximum(*this, terms()) : std::nullopt;
    }

    [[nodiscard]] std::shared_ptr<const posterior_verdicts> verdicts() const override {
        return shortcuts_.verdicts(*this, terms());
    }

    [[nodiscard]] estimand estimand_of(const quantity_request& wanted,
                                       const regressor_shift& /*shift*/) const override {
        return estimand_builder<>{*this, wanted}.result;
    }

    [[nodiscard, gnu::cold]] model_pointer without_data() const override {
        model_request request{shared_law(), {likelihood_terms{}}, specs(), priors().settings(law()), shared_priors()};
        return share<sample_model, statistical_model>(request, shortcuts_);
    }

    /// A small sample only has its ties merged.
    [[nodiscard, gnu::cold]] model_pointer condensed() const override {
        if (shortcuts_.condense_rest == nullptr && !has_exact_times(terms())) {
            return nullptr;
        }
        sample_shortcuts::intervals merged = merged_intervals();
        const bool is_large = has_many_times() || merged.size() > worth_condensing;
        return in_bands(is_large ? band_width(terms(), smooth_time_axis(*this)) : 0, std::move(merged));
    }

    /// Narrows the bands. A user's distribution with a corner never passes, and is left with the whole.
    [[nodiscard, gnu::cold]] model_pointer refined_at(const point& at) const override {
        constexpr double rounding = 1e-12;  // of a sum of a million terms
        constexpr int max_halvings = 3;
        double width = facts_.band_width;
        const double exact = width > 0 ? law().log_likelihood(at, whole_.terms()) : 0;
        const double allowed = rounding * (std::abs(exact) + data().failures);
        model_pointer finer;
        for (int halvings = 0;
             width > 0 && !(std::abs((finer ? *finer : *this).log_likelihood(at, {}) - exact) <= allowed); ++halvings) {
            width = halvings < max_halvings ? width / 2 : 0;
            finer = in_bands(width, merged_intervals());
        }
        return finer;
    }

private:
    [[nodiscard]] const likelihood_terms& terms() const { return own_.terms(); }

    /// The rate stands in for an unknown scale where it can be maximised or integrated in closed form.
    [[nodiscard]] parameter_setting completed(std::size_t index, parameter_setting setting, bool is_reducible) const {
        if (is_reducible && index == law().rate_index() && law().has_rate_alias() && !setting.known_value) {
            // The prior 1 / scale is 1 / rate, up to the power that links them.
            setting.as_rate = setting.as_rate || !is_for_posterior() || is_flat_in_logarithm(priors().entry(index));
        }
        const bool has_no_room = specs()[index].range == parameter_range::non_negative_threshold &&
                                 data().first_failure + law().facts().clock_offset == 0;
        if (has_no_room && !is_for_posterior()) {
            setting.known_value = setting.known_value.value_or(0);
        }
        return setting;
    }

    void describe_terms() {
        constexpr double least_failures = 10;    // which make the posterior narrow enough for a polynomial
        constexpr std::size_t least_terms = 16;  // fewer cost no more than a polynomial
        const std::optional<life_structure>& form = law().facts().structure;
        const likelihood_terms& own = terms();
        facts_.log_constant = own.log_constant;
        facts_.sample_size = data().failures + data().survivors;
        facts_.is_log_concave = form && form->has_orders() && !form->age && !data().truncated && own.mixtures.empty();
        facts_.has_many_smooth_terms =
            data().failures >= least_failures &&
            own.densities.size() + own.survivals.size() + own.cdfs.size() + own.intervals.size() >= least_terms;
        // A pooled likelihood can have several modes, with valleys no deeper than about the number of failures.
        facts_.valley_depth = own.mixtures.empty() ? 0 : tabulated_fall + 2 * data().failures;
    }

    [[nodiscard]] bool has_many_times() const {
        const likelihood_terms& all = whole_.terms();
        return all.densities.size() + all.survivals.size() + all.cdfs.size() > worth_condensing;
    }

    [[nodiscard]] sample_shortcuts::intervals merged_intervals() const {
        return shortcuts_.merge_intervals != nullptr ? shortcuts_.merge_intervals(whole_.terms().intervals)
                                                     : sample_shortcuts::intervals{};
    }

    [[nodiscard, gnu::cold]] model_pointer in_bands(double width, sample_shortcuts::intervals merged) const {
        const likelihood_terms& all = whole_.terms();
        const axis line = smooth_time_axis(*this);
        const double of_times = has_many_times() ? width : 0;

        likelihood_terms fewer{all.log_constant, condense(all.densities, line, of_times),
                               condense_by_sign(all.survivals, line, of_times),
                               condense_by_sign(all.cdfs, line, of_times), std::move(merged)};
        if (shortcuts_.condense_rest != nullptr) {
            shortcuts_.condense_rest(all, line, width, fewer);
        }
        return share<sample_model, statistical_model>(*this, whole_, std::move(fewer), width);
    }

    sample_shortcuts shortcuts_;
    likelihood whole_;
    likelihood own_;
    bool is_condensed_ = false;
    lazy<rate_likelihood<>> rates_;
    lazy<sample_shortcuts::vector_sum> sums_;
};

}  // namespace lifetest::detail
