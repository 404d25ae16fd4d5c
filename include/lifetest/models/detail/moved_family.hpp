#pragma once

#include <cstddef>
#include <optional>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/any_distribution.hpp>
#include <lifetest/model/log_life.hpp>

namespace lifetest::detail {

/// Whether covariates add to the life, since it may be negative, and do not stretch it.
inline bool is_on_whole_line(const family& law) { return law.support(law.facts().prototype).lower == -infinity; }

/// A law at another condition, where no parameter is declared to take it there: that of T e^shift, or of T + shift
/// on the whole line.
template <on_demand = 0>
class moved_family final : public family {
public:
    /// The shift is the last of `size` values, which begin with the law's own.
    static family_pointer over_values(const family_pointer& law, std::size_t size) {
        traits facts = law->facts();
        facts.structure.reset();
        facts.log_life.reset();
        facts.specs.resize(size, {parameter{"shift"}, parameter_range::real});
        facts.prototype.resize(size);
        return share<moved_family>(law, std::move(facts), size - 1, parameter_view{});
    }

    /// The law at such values. It has no parameters, since those of `law` do not describe it.
    static family_pointer at_values(const family_pointer& law, parameter_view at) {
        return share<moved_family>(law, traits{.is_defective = law->facts().is_defective}, at.size() - 1, at);
    }

    /// A law T = location + scale Z as it is, but declared to a regression as log T = location + scale Z would be.
    static family_pointer by_location(const family_pointer& law) {
        traits facts = law->facts();
        facts.log_life = {*facts.structure};
        return share<moved_family>(law, std::move(facts), std::nullopt, parameter_view{});
    }

    moved_family(family_pointer law, traits facts, std::optional<std::size_t> slot, parameter_view fixed)
        : family{std::move(facts)},
          law_{std::move(law)},
          adds_{is_on_whole_line(*law_)},
          slot_{slot},
          fixed_{trivial_vector<number>::of(fixed)} {}

    [[nodiscard]] double log_likelihood(parameter_view at, const likelihood_terms& terms) const override {
        return sum_log_terms(family_member{*this, at}, terms);
    }
    [[nodiscard]] interval support(parameter_view at) const override { return law_->support(own(at)); }
    [[nodiscard]] double log_pdf(parameter_view at, double x) const override {
        return law_->log_pdf(own(at), at_use(at, x)) - log_stretch(at);
    }
    [[nodiscard]] double log_cdf(parameter_view at, double x) const override {
        return law_->log_cdf(own(at), at_use(at, x));
    }
    [[nodiscard]] double log_survival(parameter_view at, double x) const override {
        return law_->log_survival(own(at), at_use(at, x));
    }
    [[nodiscard]] double log_hazard(parameter_view at, double x) const override {
        return law_->log_hazard(own(at), at_use(at, x)) - log_stretch(at);
    }
    [[nodiscard]] double log_cumulative_hazard(parameter_view at, double x) const override {
        return law_->log_cumulative_hazard(own(at), at_use(at, x));
    }
    [[nodiscard]] double log_increment(parameter_view at, double age, double wait) const override {
        return law_->log_increment(own(at), at_use(at, age), wait * std::exp(-log_stretch(at)));
    }
    [[nodiscard]] number wait_for_increment(parameter_view at, double age, double log_h) const override {
        return stretched(at, law_->wait_for_increment(own(at), at_use(at, age), log_h));
    }
    [[nodiscard]] number time_at_log_cumulative(parameter_view at, double log_h) const override {
        const number time = law_->time_at_log_cumulative(own(at), log_h);
        return adds_ && is_finite(time.value) ? number{time.value + shift(at)} : stretched(at, time);
    }
    [[nodiscard]] double tail_index(parameter_view at) const override { return law_->tail_index(own(at)); }
    [[nodiscard]] double closed_log_mean(parameter_view at) const override {
        return adds_ ? unknown : law_->closed_log_mean(own(at)) + shift(at);
    }
    [[nodiscard]] double rate_power(parameter_view at) const override { return law_->rate_power(own(at)); }

private:
    [[nodiscard]] parameter_view own(parameter_view at) const { return fixed_.empty() ? at : parameter_view{fixed_}; }
    [[nodiscard]] double shift(parameter_view at) const { return slot_ ? own(at)[*slot_].value : 0; }
    [[nodiscard]] double log_stretch(parameter_view at) const { return adds_ ? 0 : shift(at); }
    [[nodiscard]] double at_use(parameter_view at, double x) const {
        return adds_ ? x - shift(at) : x * std::exp(-shift(at));
    }
    [[nodiscard]] number stretched(parameter_view at, const number& time) const {
        const double by = log_stretch(at);
        return by != 0 && is_finite(time.log) ? number::from_log(time.log + by) : time;
    }

    family_pointer law_;
    bool adds_;
    std::optional<std::size_t> slot_;  ///< of the shift
    trivial_vector<number> fixed_;     ///< values that stand in for any that are given
};

/// The law at values that may have been taken to another condition.
template <on_demand = 0>
any_distribution moved_member(const family_pointer& law, parameter_view at) {
    return member_of(has_time_shift(at) ? moved_family<>::at_values(law, at) : law, at);
}

}  // namespace lifetest::detail
