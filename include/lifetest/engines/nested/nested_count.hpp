#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/nested/count_table.hpp>
#include <lifetest/laws/count_law.hpp>

namespace lifetest::detail {

/// The predictive law of the number of failures within a horizon. Its probabilities are right to about 1e-12.
template <on_demand = 0>
class nested_count final : public count_law<> {
public:
    nested_count(std::string name, std::shared_ptr<const joint_posterior<>> posterior, fleet_at_risk<> fleet)
        : count_law<>{std::move(name), fleet.size(), fleet.oldest_at_horizon() < posterior->space().time_range().upper},
          posterior_{std::move(posterior)},
          fleet_{std::move(fleet)} {}

private:
    [[nodiscard]] tails at(double count) const override { return table().at(count); }
    [[nodiscard]] interval extent() const override { return table().extent(); }

    [[nodiscard]] signed_log closed_moment(const moment& form, const integrand_facts& facts) const override {
        const auto closed = [&](const conditional_family<>& members, std::span<const double> positions,
                                const integrand_facts* /*facts*/, signed_log* values) {
            const conditional_counts<> given{fleet_, members, positions};
            for (std::size_t i = 0; i < positions.size(); ++i) {
                values[i] = {form.is_power() ? std::log(given.moments(i).mean)
                                             : given.log_mean_exponential(i, form.order)};
            }
        };
        return posterior_->expect(closed, facts);
    }

    [[nodiscard]] signed_log sum(const transform& f) const override {
        signed_log total;
        for (const count_stretch<>& part : table().stretches()) {
            const bool is_smooth = !part.is_listed() && f.facts.kind == smoothness::smooth;
            total = total + (is_smooth ? smooth_sum(part, f) : sum_over(part.counts(), f, [&part](double count) {
                        return part.probability(count);
                    }));
        }
        return total;
    }

    static signed_log smooth_sum(const count_stretch<>& part, const transform& f) {
        const auto [first, last] = part.counts();
        const double unit = std::max(f.apply(first).log, f.apply(last).log);
        const auto scaled = [&](double count) {
            const signed_log value = f.apply(count);
            return value.sign * std::exp(value.log - unit);
        };
        const signed_log total = signed_log::of(part.smooth_sum(scaled, last));
        return {total.log + unit, total.sign};
    }

    [[nodiscard]] std::vector<double> run_starts(double /*tail*/) const override {
        std::vector<double> all;
        for (const count_stretch<>& part : table().stretches()) {
            for (const double node : part.nodes()) {
                all.push_back(std::clamp(std::round(node), part.counts().lower, part.counts().upper));
            }
        }
        return all;
    }

    [[nodiscard]] const count_table<>& table() const {
        return table_.get([this] { return count_table<>{*posterior_, fleet_, name()}; });
    }

    std::shared_ptr<const joint_posterior<>> posterior_;
    fleet_at_risk<> fleet_;
    lazy<count_table<>> table_;
};

}  // namespace lifetest::detail
