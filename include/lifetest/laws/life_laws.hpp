#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <lifetest/engines/nested/joint_posterior.hpp>
#include <lifetest/laws/continuous_law.hpp>
#include <lifetest/model/any_distribution.hpp>

namespace lifetest::detail {

inline tails life_tails(const any_distribution& life, const axis& line, double position) {
    const double x = line.value(position).value;
    const double log_s = life.log_survival(x);
    const double density = std::exp(life.log_pdf(x) + line.log_slope(position));
    return {-std::expm1(log_s), std::exp(log_s), density == infinity ? 0 : density};
}

inline signed_log life_expectation(const any_distribution& life, const transform& f) {
    const auto at = [&](double log_cumulative, const plain_node& /*node*/) {
        return f.apply(life.wide_time({}, log_cumulative));
    };
    return log_exponential_law().expect(node_by_node(at), f.facts.with(smoothness::general));
}

/// The position of the median, and its distance from the quantile at one normal standard deviation above.
inline rough_law rough_life(const any_distribution& life, const axis& line) {
    const auto position = [&](double z) {
        return line.position(life.wide_time({}, std::log(-normal_log_survival(z))));
    };
    return {position(0), position(1) - position(0)};
}

/// Whether a time has a moment, given the law of lives.
inline verdict moment_of_member(const any_distribution& life, const moment& wanted, const random_time& time) {
    const double index = life.tail_index() * time.upper_power;
    if (wanted.is_power() && wanted.order >= index && !time.is_bounded_above) {
        return verdict::no("since the survival function falls only as time to the power -" + show(index));
    }
    return posterior_existence{*life.family({}), life.values({})}.of(wanted, time);
}

/// One fully specified distribution.
class life_law final : public continuous_law {
public:
    explicit life_law(const any_distribution& life) : continuous_law{"the life", axis{life.support()}}, life_{life} {
        expect_mass_near(rough_life(life, line()));
    }

    [[nodiscard]] signed_log expect(const transform& f) const override { return life_expectation(life_, f); }

    tails operator()(double position, const accuracy& /*wanted*/) const override {
        return life_tails(life_, line(), position);
    }

private:
    [[nodiscard]] verdict has_unbounded_moment(const moment& wanted) const override {
        return moment_of_member(life_, wanted, random_time{});
    }

    any_distribution life_;
};

/// The predictive law of anything whose law, given the parameters, the user supplies.
class mixed_life_law final : public continuous_law {
public:
    using conditional = std::function<any_distribution(parameter_view)>;

    mixed_life_law(std::shared_ptr<const joint_posterior> posterior, conditional given)
        : continuous_law{"the predicted value", axis{common_support(*posterior, given)}},
          posterior_{std::move(posterior)},
          given_{std::move(given)} {
        const rough_law rough =
            posterior_->roughly([&](const point& at) { return rough_life(given_(at), line()).centre; });
        const double own = rough_life(given_(joint_posterior::typical_point(posterior_->central(), 0)), line()).spread;
        expect_mass_near({rough.centre, std::hypot(rough.spread, own)});
    }

    [[nodiscard]] signed_log expect(const transform& f) const override {
        const auto at = [&](const point& where, const integrand_facts& facts) {
            return where_defined(given_, where, signed_log{unknown}, [&](const any_distribution& life) {
                return life_expectation(life, {f.apply, facts});
            });
        };
        return posterior_->expect(point_by_point(at), f.facts.with(smoothness::general));
    }

    tails operator()(double position, const accuracy& wanted) const override {
        const auto ask = [&](const any_distribution& life) { return life_tails(life, line(), position); };
        const auto at = [&](const conditional_family& members, std::span<const double> inner,
                            std::array<double, 3>* rows) {
            for (std::size_t i = 0; i < inner.size(); ++i) {
                rows[i] = packed(where_defined(given_, members.at(inner[i]), tails{unknown, unknown, unknown}, ask));
            }
        };
        return unpacked(posterior_->average<3>(at, wanted, {line().value(position).value}));
    }

private:
    [[nodiscard]] verdict has_unbounded_moment(const moment& /*wanted*/) const override { return {}; }

    /// The ends that stay the same at every node of the posterior's tables.
    static interval common_support(const joint_posterior& posterior, const conditional& given) {
        interval range = given(joint_posterior::typical_point(posterior.central(), 0)).support();
        const auto support_of = [](const any_distribution& life) { return life.support(); };
        posterior.for_each_conditional([&](const conditional_posterior& part) {
            for (const interval& inner : part.inner ? part.inner_ranges() : std::vector<interval>{}) {
                for (const double node : kronrod_rule::get().nodes()) {
                    const point at = part.members.at(std::lerp(inner.lower, inner.upper, (1 + node) / 2));
                    range = fixed_ends(range, where_defined(given, at, range, support_of));
                }
            }
        });
        return range;
    }

    template <std::copyable Result, std::invocable<const any_distribution&> Question>
    static Result where_defined(const conditional& given, const point& at, const Result& refusal,
                                const Question& question) {
        try {
            return question(given(at));
        } catch (const invalid_input&) {
            return refusal;
        }
    }

    std::shared_ptr<const joint_posterior> posterior_;
    conditional given_;
};

}  // namespace lifetest::detail
