#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/nested/exposure_inverse.hpp>
#include <lifetest/engines/nested/joint_posterior.hpp>
#include <lifetest/laws/continuous_law.hpp>
#include <lifetest/laws/pivot_tables.hpp>

namespace lifetest::detail {

/// The predictive law of the value at which an exposure reaches a pivot. With a conjugate rate, the rate is integrated
/// into the pivot once, which leaves one integral in place of two. `Waits` brings the quick inverse for a wait.
template <bool IsRateIntegrated, bool Waits>
class predictive_law final : public continuous_law<> {
public:
    [[gnu::cold]] predictive_law(std::shared_ptr<const joint_posterior<>> posterior, const event& wanted)
        : continuous_law<>{wanted.name,
                           axis{exposure<>{wanted.kind, wanted.ages}.range(posterior->space().time_range())}},
          posterior_{std::move(posterior)},
          space_{posterior_->space()},
          exposure_{wanted.kind, wanted.ages},
          tails_{tails_of(wanted)},

          pivot_{IsRateIntegrated
                     ? pivot_tables<>{wanted.reached}.law_over_gamma(posterior_->conditionals().gamma_shape())
                     : pivot_tables<>{wanted.reached}.law()} {
        if (!is_finite(pivot_->log_total())) {
            fail<not_converged>({"the law of ", this->name(), " could not be tabulated to full accuracy"});
        }
        const auto position = [this](const point& at, double widths) {
            const family_member life{space_.law(), at};
            return line().position(
                exposure_.inverse(life, pivot_->top().position + widths * pivot_->top().width, exposure_.origin(life)));
        };
        const rough_law rough = posterior_->roughly([&](const point& at) { return position(at, 0); });
        const double own = position(joint_posterior<>::typical_point(posterior_->central(), 0), 1) - rough.centre;
        expect_mass_near({rough.centre, std::hypot(rough.spread, is_finite(own) ? own : 1)});
    }

    [[nodiscard, gnu::cold]] signed_log expect(const transform& f) const override {
        const auto of_pivot = [&f](const exposure_inverse<Waits>& inverse) {
            return [&f, &inverse](const node_batch& nodes, signed_log* values) {
                std::array<number, node_batch::max_size> reached;
                inverse(nodes.positions(), reached.data());
                std::transform(reached.begin(), reached.begin() + static_cast<std::ptrdiff_t>(nodes.size), values, f);
            };
        };
        // Gauss rules that fail at the mode would be tried in vain at every other node.
        const conditional_posterior<>& central = posterior_->central();
        const exposure_inverse<Waits> typical{exposure_, central.members,
                                              IsRateIntegrated ? central.mean_shift() : central.inner_mode()};
        const bool suits_gauss =
            f.facts.kind == smoothness::smooth && pivot_->gauss_rules().expect(of_pivot(typical), -infinity, -infinity);
        const auto given = [&](const conditional_family<>& members, double position, const integrand_facts& facts) {
            const exposure_inverse<Waits> inverse{exposure_, members, position};
            return pivot_->expect(of_pivot(inverse),
                                  facts.with(suits_gauss ? smoothness::smooth : smoothness::general));
        };
        if constexpr (!IsRateIntegrated) {
            const auto at = [&](const conditional_family<>& members, std::span<const double> positions,
                                const integrand_facts* facts, signed_log* values) {
                for (std::size_t i = 0; i < positions.size(); ++i) {
                    values[i] = given(members, positions[i], facts[i]);
                }
            };
            return posterior_->expect(at, f.facts.with(smoothness::costly));
        } else {
            const auto within = [&](const conditional_posterior<>& part, const integrand_facts& facts) {
                return part.mix([&](double shift) { return given(part.members, shift, facts); });
            };
            return posterior_->expect_over_outer(within, f.facts.with(smoothness::costly));
        }
    }

    [[gnu::cold]] tails operator()(double position, const accuracy& wanted) const override {
        const exposure<>::place x = exposure_.place_at(line(), position);
        const std::vector<double> corners =
            posterior_->has_threshold() ? exposure_.corner_times(x) : std::vector<double>{};
        const cdf_table<>& table = pivot_->distribution();
        const auto along_axis = [this](const tails& at, double slope) {
            return packed(exposure_.tails_from(at, slope));
        };
        if constexpr (!IsRateIntegrated) {
            const double largest = std::exp(pivot_->extent().upper);
            const hazard_steps<> steps = exposure_.steps_to(x, posterior_->conditionals().log_likelihood().transform());
            const auto given = [&](const conditional_family<>& members, std::span<const double> inner,
                                   std::array<double, 3>* rows) {
                std::array<tangent, hazard_steps<>::max_width> reached;
                exposure_.at(members, inner, x, steps, largest, reached.data());
                for (std::size_t i = 0; i < inner.size(); ++i) {
                    rows[i] = along_axis(table.at(reached[i].value), reached[i].slope);
                }
            };
            const smoothness kind = posterior_->has_threshold() ? smoothness::general : smoothness::smooth;
            return unpacked(posterior_->average(given, {wanted.floor, wanted.checked, kind}, corners));
        } else {
            const auto within = [&](const conditional_posterior<>& part, double /*allowed*/) {
                const double reference = part.shifts.front().position;
                const auto [log_exposure, slope] = exposure_.at({space_.law(), part.members.at(reference)}, x);
                tails sum;
                for (const auto [shift, mass] : part.shifts) {
                    sum.add(table.at(log_exposure + (shift - reference)), mass);
                }
                return along_axis(sum, slope);
            };
            return unpacked(posterior_->average_over_outer(within, wanted, posterior_->outer_corners(corners)));
        }
    }

private:
    [[nodiscard]] verdict has_unbounded_moment(const moment& form) const override {
        return posterior_->verdicts().of(form, {.kind = dependence::form::time, .time = tails_});
    }

    std::shared_ptr<const joint_posterior<>> posterior_;
    const parameter_space& space_;
    exposure<> exposure_;
    random_time tails_;

    std::shared_ptr<const tabulated_density<>> pivot_;
};

}  // namespace lifetest::detail
