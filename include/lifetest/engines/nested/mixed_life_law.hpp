#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/nested/joint_posterior.hpp>
#include <lifetest/laws/life_laws.hpp>

namespace lifetest::detail {

/// The predictive law of anything whose law, given the parameters, the user supplies.
template <on_demand = 0>
class mixed_life_law final : public continuous_law<> {
public:
    mixed_life_law(std::shared_ptr<const joint_posterior<>> posterior, life_function given)
        : continuous_law<>{"the predicted value", axis{common_support(*posterior, given)}},
          posterior_{std::move(posterior)},
          given_{std::move(given)} {
        const rough_law rough =
            posterior_->roughly([&](const point& at) { return rough_life(given_(at), line()).centre; });
        const double own =
            rough_life(given_(joint_posterior<>::typical_point(posterior_->central(), 0)), line()).spread;
        expect_mass_near({rough.centre, std::hypot(rough.spread, own)});
    }

    [[nodiscard]] signed_log expect(const transform& f) const override {
        const auto at = [&](const point& where, const integrand_facts& facts) {
            const std::optional<any_distribution> life = where_defined(given_, where);
            return life ? life_expectation(*life, {f.apply, facts, {}, f.power}) : signed_log{unknown};
        };
        return posterior_->expect(point_by_point(at), f.facts.with(smoothness::general));
    }

    tails operator()(double position, const accuracy& wanted) const override {
        const auto at = [&](const conditional_family<>& members, std::span<const double> inner,
                            std::array<double, 3>* rows) {
            for (std::size_t i = 0; i < inner.size(); ++i) {
                const std::optional<any_distribution> life = where_defined(given_, members.at(inner[i]));
                rows[i] = packed(life ? life_tails(*life, line(), position) : tails{unknown, unknown, unknown});
            }
        };
        return unpacked(posterior_->average(at, wanted, {line().value(position).value}));
    }

private:
    [[nodiscard]] verdict has_unbounded_moment(const moment& /*wanted*/) const override { return {}; }

    /// The ends that stay the same at every node of the posterior's tables.
    static interval common_support(const joint_posterior<>& posterior, const life_function& given) {
        interval range = given(joint_posterior<>::typical_point(posterior.central(), 0)).support();
        posterior.for_each_conditional([&](const conditional_posterior<>& part) {
            for (const interval& inner : part.inner ? part.inner_ranges() : trivial_vector<interval>{}) {
                for (const double node : kronrod_rule<>::get().nodes()) {
                    const std::optional<any_distribution> life =
                        where_defined(given, part.members.at(std::lerp(inner.lower, inner.upper, (1 + node) / 2)));
                    range = life ? fixed_ends(range, life->support()) : range;
                }
            }
        });
        return range;
    }

    std::shared_ptr<const joint_posterior<>> posterior_;
    life_function given_;
};

}  // namespace lifetest::detail
