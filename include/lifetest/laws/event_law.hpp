#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/laws/grouped_event.hpp>
#include <lifetest/laws/life_laws.hpp>
#include <lifetest/laws/listed_count_law.hpp>
#include <lifetest/laws/pivot_tables.hpp>

// The law of an event at given parameters, or its average over a list of them: a plug-in law, or one from draws.
namespace lifetest::detail {

template <on_demand = 0>
class event_law final : public continuous_law<> {
public:
    /// An average over draws has moments that the `exact` law may lack, so that one decides. It is null for one member.
    event_law(grouped_event<> wanted, std::vector<group_lives> members, law_pointer exact)
        : continuous_law<>{wanted.wanted.name,
                           axis{exact ? exact->support() : wanted.path().range(members.front().front().support())}},
          event_{std::move(wanted)},
          members_{std::move(members)},
          exact_{std::move(exact)},
          pivot_{pivot_tables<>{event_.wanted.reached}.law()} {
        const auto position = [this](double widths) {
            return line().position(
                event_.inverse(members_.front(), pivot_->top().position + widths * pivot_->top().width));
        };
        const double centre = position(0);
        const double spread = std::abs(position(1) - centre);
        expect_mass_near({is_finite(centre) ? centre : 0, spread > 0 && is_finite(spread) ? spread : 1});
    }

    tails operator()(double position, const accuracy& /*wanted*/) const override {
        const exposure<>& path = event_.path();
        const exposure<>::place x = path.place_at(line(), position);
        tails sum;
        for (const group_lives& lives : members_) {
            const auto [log_exposure, slope] = event_.at(lives, x);
            sum.add(path.tails_from(pivot_->distribution().at(log_exposure), slope), 1 / size());
        }
        return sum;
    }

    [[nodiscard]] signed_log expect(const transform& f) const override {
        if (exact_ && !f.facts.is_integrable && exact_->expect(f).log == infinity) {
            return {infinity};
        }
        signed_log sum;
        for (const group_lives& lives : members_) {
            const auto at = [&](double log_pivot, const density_node& /*node*/) {
                return f(event_.inverse(lives, log_pivot));
            };
            const signed_log own = pivot_->expect(node_by_node(at), f.facts);
            if (!(own.log < infinity)) {
                return own;
            }
            sum = sum + own;
        }
        return {sum.log - std::log(size()), sum.sign};
    }

private:
    [[nodiscard]] double size() const { return static_cast<double>(members_.size()); }

    [[nodiscard]] double mass_at_infinity() const override {
        const bool is_defective = members_.front().front().tail_index() == 0 && support().upper == infinity;
        return is_defective ? (*this)(largest_safe_log, {}).above : 0;
    }

    [[nodiscard]] verdict has_unbounded_moment(const moment& wanted) const override {
        const any_distribution& life = members_.front().front();
        return exact_ ? exact_->has_moment(wanted)
                      : moment_of_member(*family_in(life), values_in(life), wanted, tails_of(event_.wanted));
    }

    grouped_event<> event_;
    std::vector<group_lives> members_;
    law_pointer exact_;
    std::shared_ptr<const tabulated_density<>> pivot_;
};

/// The same for the number of failures within a horizon.
template <on_demand = 0>
class event_count final : public count_source<> {
public:
    event_count(grouped_event<> wanted, std::vector<group_lives> members)
        : event_{std::move(wanted)}, members_{std::move(members)} {
        const grouped_event<>::count some{event_, members_.front()};
        name = event_.wanted.name;
        size = some.size;
        may_be_zero =
            event_.wanted.ages.back().time + *event_.wanted.horizon < members_.front().front().support().upper;
    }

    [[nodiscard]] expectation expect(const moment& form) const override {
        log_sum sum;
        for (const group_lives& lives : members_) {
            const grouped_event<>::count own{event_, lives};
            sum.add(share(),
                    form.is_power() ? std::log(own.moments.mean) : log_mean_exponential(own.groups(), form.order));
        }
        return {{sum.log()}};
    }

private:
    [[nodiscard]] double share() const { return 1 / static_cast<double>(members_.size()); }

    [[nodiscard]] listing list() const override {
        interval range{infinity, -infinity};
        for (const group_lives& lives : members_) {
            const interval window = grouped_event<>::count{event_, lives}.window();
            range = {-larger(-range.lower, -window.lower), larger(range.upper, window.upper)};
        }
        require_listable(range.length());
        listing result{range.lower, std::vector<double>(static_cast<std::size_t>(range.length()) + 1), 0};
        for (const group_lives& lives : members_) {
            const grouped_event<>::count own{event_, lives};
            auto place = static_cast<std::size_t>(own.window().lower - range.lower);
            for (const double probability : own.probabilities(own.window())) {
                result.below[place++] += std::max(probability, 0.0);
            }
        }
        std::partial_sum(result.below.begin(), result.below.end(), result.below.begin());
        std::for_each(result.below.begin(), result.below.end(),
                      [total = result.below.back()](double& sum) { sum /= total; });
        return result;
    }

    grouped_event<> event_;
    std::vector<group_lives> members_;
};

template <on_demand = 0>
law_pointer law_given(grouped_event<> wanted, std::vector<group_lives> members, law_pointer exact) {
    if (wanted.wanted.horizon) {
        return share<listed_count_law<>>(share<event_count<>>(std::move(wanted), std::move(members)));
    }
    return share<event_law<>>(std::move(wanted), std::move(members), std::move(exact));
}

}  // namespace lifetest::detail
