#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/lattice/ridge.hpp>
#include <lifetest/engines/lattice/rule_ladder.hpp>
#include <lifetest/engines/lattice/unknown_value.hpp>
#include <lifetest/model/statistical_model.hpp>
#include <lifetest/numerics/insertion_sort.hpp>

namespace lifetest::detail {

/// A posterior that is known, or seen, to be proper, with the rules that integrate it.
template <on_demand = 0>
class integrated_posterior {
public:
    model_pointer owner;
    const statistical_model& model;
    std::shared_ptr<const posterior_verdicts> verdicts;
    posterior_density<> density;

    /// With `is_proper`, that has been settled in another way than by the verdicts.
    [[gnu::cold]] integrated_posterior(model_pointer source, std::shared_ptr<const posterior_verdicts> declared,
                                       bool is_proper)
        : owner{std::move(source)},
          model{*owner},
          verdicts{std::move(declared)},
          density{model},
          ridges_(2 * model.dimension()) {
        const auto has_proper_prior = [this](const unknown_parameter& each) { return model.priors().is_proper(each); };
        const bool is_settled = is_proper || verdicts->is_proper ||
                                std::all_of(model.unknowns().begin(), model.unknowns().end(), has_proper_prior);
        if (model.dimension() == 0) {
            return;
        }
        find_modes(is_settled);
        for (std::size_t place = 0; !is_settled && place < model.dimension(); ++place) {
            for (const double side : {-1, 1}) {
                if (!model.has_proper_prior(model.unknowns()[place].index) && ridge_of(place, side).is_endless()) {
                    refuse_as_endless(place, side);
                }
            }
        }
        ladder_.emplace(model, density, modes_);
        constexpr double visible_loss = 1e-4;  // a crest that ends with so much mass has not been seen to fall
        if (!is_settled && ladder_->level(0)->lost_mass() > visible_loss) {
            fail<not_converged>(
                {"the posterior still has mass where its prior or its likelihood can no longer be "
                 "evaluated, so it may not exist. Give a proper prior that stays clear of there"});
        }
    }

    /// There is none if every parameter is known.
    [[nodiscard]] const rule_ladder<>& ladder() const { return *ladder_; }
    [[nodiscard, gnu::cold]] parameter_values at_mode() const {
        return model.values(modes_.empty() ? vector{} : density.positions(modes_.front().position));
    }

    /// The relative error at which refining stops.
    [[nodiscard]] double target_error() const {
        const double on_lattice = model.dimension() > 2 ? 1.5e-7 : 1e-9;
        return ladder_->is_lattice() ? on_lattice : 2e-4;
    }

    /// Of the first `depth` unknowns, at a batch of the points of a rule.
    [[nodiscard]] parameter_draws values_at(const point_set<>& rule, const std::uint32_t* points, std::size_t count,
                                            std::size_t depth) const {
        return detail::values_at(model, count, [&](std::size_t i) { return rule.positions[points[i]].first(depth); });
    }

    /// A function of the parameters at each node of one of a level's rules.
    [[nodiscard]] vector evaluate(const point_set<>& rule, const lattice_lines<>& nodes, std::size_t depth,
                                  function_ref<void(const parameter_draws&, double*)> f) const {
        vector values(nodes.points.size());
        for_each_batch(values.size(), [&](std::size_t first, std::size_t count) {
            f(values_at(rule, &nodes.points[first], count, depth), &values[first]);
        });
        return values;
    }

    /// Of a quantity, in the same way.
    [[nodiscard]] vector positions_of(const unknown_value& wanted, const point_set<>& rule,
                                      const lattice_lines<>& nodes) const {
        if (!wanted.place) {
            return evaluate(rule, nodes, wanted.made_of.depth(), wanted.positions);
        }
        vector values(nodes.points.size());
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] = rule.positions[nodes.points[i]][*wanted.place];
        }
        return values;
    }

    /// How the integral of a function with this log size goes along the ridges of the unknowns that it depends on. It
    /// grows as a `power` of what it is made of, if that is not 0.
    [[nodiscard, gnu::cold]] ridge<>::tail tail_of(function_ref<double(vector_view)> log_size,
                                                   const dependence& made_of, double power, double log_mean) const {
        ridge<>::outlook given{ladder_->level(0)->log_total().value + log_mean};
        given.is_moderate = verdicts->grows_moderately(made_of, power);
        if (ladder_->is_lattice()) {
            constexpr interval followed{-18, 10};  // by a lattice that is widened for the function
            given.crossed_valley = followed.lower;
            given.found_peak = followed.upper;
        } else if (model.facts().has_labels) {  // whose samples reach the plateaus, and show their share in the error
            constexpr double lesser_peak = -2;
            given.found_peak = lesser_peak;
        }
        ridge<>::tail worst = ridge<>::tail::falls;
        for (const std::size_t place : made_of.places) {
            for (const double side : {-1, 1}) {
                worst = worst == ridge<>::tail::grows ? worst
                                                      : std::max(worst, ridge_of(place, side).tail_of(log_size, given));
            }
        }
        return worst;
    }

    /// What the lattice leaves out, as a share.
    [[nodiscard]] double least_error() const { return model.dimension() > 2 ? 1e-8 : 1e-11; }

private:
    [[gnu::cold]] void find_modes(bool is_settled) {
        constexpr double negligible_mode = 20;  // in the logarithm of its mass
        constexpr double same_mode = 0.1;       // in standard deviations
        const surface function = density.as_surface();
        std::optional<ascent_result> escaped;
        vector drift;
        const auto climb = [&](const vector& start) {
            ascent_result found = ascent<>{function, 1e-6}.from(start);
            const auto is_same = [&](const ascent_result& old) {
                const matrix covariance = covariance_at(old);
                for (std::size_t k = 0; k < start.size(); ++k) {
                    if (std::abs(old.position[k] - found.position[k]) > same_mode * std::sqrt(covariance[k][k])) {
                        return false;
                    }
                }
                return true;
            };
            if (found.is_maximum() && std::none_of(modes_.begin(), modes_.end(), is_same)) {
                modes_.push_back(std::move(found));
            } else if (!found.is_maximum() && found.height > (escaped ? escaped->height : -infinity)) {
                drift = plus_multiple(found.position, -1, start);
                escaped = std::move(found);
            }
        };
        for (const vector& positions : model.starts()) {
            climb(density.coordinates(positions));
        }
        for (std::size_t i = modes_.size(); i > 0; --i) {
            if (const std::optional<vector> start = density.under_other_labels(modes_[i - 1].position)) {
                climb(*start);
            }
        }
        if (modes_.empty()) {
            refuse_without_mode(is_settled || !escaped, drift);
        }
        const auto log_mass = [](const ascent_result& mode) { return mode.height + log_volume(mode.frame); };
        insertion_sort(modes_,
                       [&](const ascent_result& a, const ascent_result& b) { return log_mass(a) > log_mass(b); });
        const double least = log_mass(modes_.front()) - negligible_mode;
        std::erase_if(modes_, [&](const ascent_result& mode) { return log_mass(mode) < least; });
    }

    [[noreturn, gnu::cold]] void refuse_without_mode(bool is_lost, const vector& drift) const {
        constexpr double gone_far = 5;  // in units
        std::optional<std::size_t> most;
        for (std::size_t place = 0; !is_lost && place < drift.size(); ++place) {
            const double least = most ? std::abs(drift[*most]) / model.unknowns()[*most].unit : gone_far;
            most = !model.has_proper_prior(model.unknowns()[place].index) &&
                           std::abs(drift[place]) / model.unknowns()[place].unit > least
                       ? place
                       : most;
        }
        if (most) {
            refuse_as_endless(*most, drift[*most]);
        }
        fail<not_converged>(
            {"the posterior has no mode that could be found, as when the data leave a direction level and the priors "
             "do too"});
    }

    [[noreturn]] void refuse_as_endless(std::size_t place, double side) const {
        const std::size_t index = model.unknowns()[place].index;
        refuse_with(
            concat({"the posterior does not exist, by numerical evidence: its integral keeps growing as the ",
                    model.name_of(index), side > 0 ? " grows" : " falls", ", for as far as it can be followed"}),
            {model.proper_prior_for(index)});
    }

    [[nodiscard]] const ridge<>& ridge_of(std::size_t place, double side) const {
        return ridges_[2 * place + (side > 0 ? 1 : 0)].get([&] {
            return ridge<>{density, modes_.front(), place, side};
        });
    }

    std::vector<ascent_result> modes_;
    std::vector<lazy<ridge<>>> ridges_;
    std::optional<rule_ladder<>> ladder_;
};

}  // namespace lifetest::detail
