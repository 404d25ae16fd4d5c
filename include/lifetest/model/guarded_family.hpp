#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/model/family.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/tolerances.hpp>

namespace lifetest::detail {

/// A law that declares no structure, as searches and integrals may use it. They go far from the data, where a formula
/// overflows or cancels. What has plainly done so becomes unknown, and what lies beyond the range of a double goes on
/// as the power that it followed before.
template <on_demand = 0>
class guarded_family final : public family {
public:
    /// It is continued in those of the marked parameters that need it.
    static family_pointer of(const family_pointer& plain, const parameter_flags& may_lie_far) {
        traits facts = plain->facts();
        facts.guarded = nullptr;
        for (std::size_t i = 0; i < facts.specs.size(); ++i) {
            facts.is_continued[i] =
                may_lie_far[i] && facts.specs[i].range == parameter_range::positive && !plain->holds_logarithm_of(i);
        }
        return share<guarded_family, family>(plain, std::move(facts));
    }

    guarded_family(family_pointer plain, traits facts) : family{std::move(facts)}, plain_{std::move(plain)} {}

    [[nodiscard]] double log_likelihood(parameter_view at, const likelihood_terms& terms) const override {
        const auto guarded = [&](parameter_view within) {
            const double sum = plain_->log_likelihood(within, terms);
            if (terms.densities.empty() || !(sum > -infinity)) {
                return sum;
            }
            const auto is_at_pole = [&](const weighted_time& term) { return !is_inside(within, term.time); };
            if (sum == infinity && std::none_of(terms.densities.begin(), terms.densities.end(), is_at_pole)) {
                return unknown;
            }
            return is_nan(cumulative(within, terms.densities[terms.densities.size() / 2].time)) ? unknown : sum;
        };
        // A likelihood that still rises is on its way to a top, and does not go on as it did.
        return continued(at, guarded, false);
    }

    [[nodiscard]] interval support(parameter_view at) const override {
        const std::size_t index = first_far(at);
        return index < at.size() ? support(pulled_back(at, index, 0)) : plain_->support(at);
    }
    [[nodiscard]] double log_pdf(parameter_view at, double x) const override {
        return continued(at,
                         [&](parameter_view within) { return without_pole(plain_->log_pdf(within, x), within, x); });
    }
    [[nodiscard]] double log_hazard(parameter_view at, double x) const override {
        return continued(at,
                         [&](parameter_view within) { return without_pole(plain_->log_hazard(within, x), within, x); });
    }
    [[nodiscard]] double log_cdf(parameter_view at, double x) const override {
        return continued(at, [&](parameter_view within) { return plain_->log_cdf(within, x); });
    }
    [[nodiscard]] double log_survival(parameter_view at, double x) const override {
        return first_far(at) < at.size() ? -std::exp(log_cumulative_hazard(at, x)) : plain_->log_survival(at, x);
    }
    [[nodiscard]] double log_cumulative_hazard(parameter_view at, double x) const override {
        return continued(at, [&](parameter_view within) { return cumulative(within, x); });
    }
    [[nodiscard]] double log_increment(parameter_view at, double age, double wait) const override {
        return continued(at, [&](parameter_view within) { return plain_->log_increment(within, age, wait); });
    }
    [[nodiscard]] number wait_for_increment(parameter_view at, double age, double log_h) const override {
        return continued_time(at, [&](parameter_view within) { return wait(within, age, log_h); });
    }
    [[nodiscard]] number time_at_log_cumulative(parameter_view at, double log_h) const override {
        return continued_time(at, [&](parameter_view within) { return time(within, log_h); });
    }
    [[nodiscard]] double tail_index(parameter_view at) const override {
        const std::size_t index = first_far(at);
        return index < at.size() ? tail_index(pulled_back(at, index, 0)) : plain_->tail_index(at);
    }
    [[nodiscard]] double closed_log_mean(parameter_view at) const override {
        return continued(at, [&](parameter_view within) { return plain_->closed_log_mean(within); });
    }
    [[nodiscard]] double rate_power(parameter_view at) const override {
        return continued(at, [&](parameter_view within) { return plain_->rate_power(within); });
    }
    void check(parameter_view at) const override {
        if (first_far(at) == at.size()) {
            plain_->check(at);
        }
    }
    [[nodiscard]] std::string first_refusal() const override { return plain_->first_refusal(); }

private:
    /// A power is measured over two stretches of this length in the logarithm, which end at `largest_parameter_log`.
    static constexpr double stretch = 50;
    /// Further out, the rounding of a power would show. A gamma prior of shape 0.0001 has faded by then.
    static constexpr double furthest_log = 1e6;

    /// The line through values at 0, 1 and 2 stretches back, this many stretches ahead. Unknown if they lie on none.
    static double along_line(const std::array<double, 3>& values, double stretches) {
        const auto is_level = [&](double other) {
            return other == values[0] || std::abs(other - values[0]) < target_error;
        };
        if (is_level(values[1]) && is_level(values[2])) {
            return values[0];
        }
        const double noise = 16 * log_noise(1 + std::abs(values[0]) + std::abs(values[2]));
        const double rise = (values[0] - values[2]) / 2;
        if (!(std::abs(values[0] - values[1] - rise) < noise)) {
            return unknown;
        }
        return std::abs(rise) < noise ? values[0] : values[0] + rise * stretches;
    }

    /// The size of `at` if none is far.
    [[nodiscard]] std::size_t first_far(parameter_view at) const {
        for (std::size_t i = 0; i < facts().specs.size(); ++i) {
            if (facts().is_continued[i] && std::abs(at[i].log) > largest_parameter_log) {
                return i;
            }
        }
        return at.size();
    }

    [[nodiscard]] point pulled_back(parameter_view at, std::size_t index, double stretches) const {
        point within;
        std::copy_n(at.begin(), facts().specs.size(), within.begin());
        within[index] = number::from_log(std::copysign(largest_parameter_log - stretches * stretch, at[index].log));
        return within;
    }

    [[nodiscard]] double continued(parameter_view at, function_ref<double(parameter_view)> f,
                                   bool may_rise = true) const {
        const std::size_t index = first_far(at);
        if (index == at.size()) {
            return f(at);
        }
        if (std::abs(at[index].log) > furthest_log) {
            return unknown;
        }
        const auto back = [&](double stretches) { return continued(pulled_back(at, index, stretches), f, may_rise); };
        const std::array values{back(0), back(1), back(2)};
        const double value = along_line(values, (std::abs(at[index].log) - largest_parameter_log) / stretch);
        return may_rise || value <= values[0] ? value : unknown;
    }

    [[nodiscard]] number continued_time(parameter_view at, function_ref<number(parameter_view)> f) const {
        return first_far(at) == at.size()
                   ? f(at)
                   : number::from_log(continued(at, [f](parameter_view within) { return f(within).log; }));
    }

    [[nodiscard]] bool is_inside(parameter_view at, double x) const {
        const interval range = plain_->support(at);
        return x > range.lower && x < range.upper;
    }

    [[nodiscard]] double without_pole(double value, parameter_view at, double x) const {
        return value == infinity && is_inside(at, x) ? unknown : value;
    }

    /// A tail that is exactly 0 beside a density that is not small has cancelled, as e^x - 1 does at a tiny x.
    [[nodiscard]] double cumulative(parameter_view at, double x) const {
        constexpr double visible_log_mass = -23;  // 1e-10
        const double value = plain_->log_cumulative_hazard(at, x);
        const bool has_cancelled =
            std::isinf(value) && is_inside(at, x) && plain_->log_pdf(at, x) + std::log(std::abs(x)) > visible_log_mass;
        return has_cancelled ? unknown : value;
    }

    /// Under a power tail, the logarithm of a time that overflows goes on in a line with H.
    [[nodiscard]] number time(parameter_view at, double log_h) const {
        const number direct = plain_->time_at_log_cumulative(at, log_h);
        if (is_finite(direct.value) || !is_nan(direct.log) || !(log_h > 0)) {
            return direct;
        }
        const auto back = [&](double stretches) {
            return -plain_->log_survival(at, std::exp(largest_parameter_log - stretches * stretch));
        };
        const std::array hazards{back(0), back(1), back(2)};
        const double stretches = (std::exp(log_h) - hazards[0]) / (along_line(hazards, 1) - hazards[0]);
        return stretches > 0 && is_finite(stretches) ? number::from_log(largest_parameter_log + stretches * stretch)
                                                     : direct;
    }

    /// To ten digits, which a difference of times gives for a long wait, and the hazard halfway for a short one.
    [[nodiscard]] number wait(parameter_view at, double age, double log_h) const {
        constexpr double short_share = 1e-5;  // of the age, and of the hazard so far
        const double before = plain_->log_cumulative_hazard(at, age);
        if (log_h - before > std::log(short_share)) {
            const number end = time(at, log_add(before, log_h));
            if (!(end.value - age < short_share * std::abs(age))) {
                return is_finite(end.value) && age != 0 ? number{end.value - age} : end;
            }
        }
        const number rough = number::from_log(log_h - plain_->log_hazard(at, age));
        const number better = number::from_log(log_h - plain_->log_hazard(at, age + rough.value / 2));
        const bool is_short =
            rough.value < 2 * short_share * std::abs(age) && std::abs(better.log - rough.log) < short_share;
        return is_short ? better : plain_->wait_for_increment(at, age, log_h);
    }

    family_pointer plain_;
};

}  // namespace lifetest::detail
