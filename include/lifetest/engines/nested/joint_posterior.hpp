#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/nested/conditional_builder.hpp>
#include <lifetest/laws/quantile_search.hpp>
#include <lifetest/numerics/approximation/polynomial_ends.hpp>
#include <lifetest/numerics/quadrature/average.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// A `joint_posterior::inner_function` from a function of one member's parameters.
template <std::invocable<const point&, const integrand_facts&> F>
auto point_by_point(F f) {
    return [f](const conditional_family<>& members, std::span<const double> positions, const integrand_facts* facts,
               signed_log* values) {
        for (std::size_t i = 0; i < positions.size(); ++i) {
            values[i] = f(members.at(positions[i]), facts[i]);
        }
    };
}

/// The posterior of up to two parameters, as a tabulated density of the outer one whose nodes hold the conditionals of
/// the inner.
template <on_demand = 0>
class joint_posterior {
public:
    /// A function may itself be an integral, and is given the facts for that.
    using outer_function = function_ref<signed_log(const conditional_posterior<>&, const integrand_facts&)>;
    using three_values = std::array<double, 3>;

    /// Code that a program compiles only if its types leave the need open.
    struct paths {
        conditional_builder<>::filler by_quadrature = nullptr;  ///< unless the prior is conjugate
        // With an outer unknown.
        node_source (*source)(const conditional_builder<>&) = nullptr;
        signed_log (joint_posterior::*expect)(outer_function, const integrand_facts&,
                                              std::span<const double>) const = nullptr;
        three_values (*average)(const tabulated_density<>&, bounded_integrand<3>, const accuracy&,
                                std::span<const double>, const source_for_halves&) = nullptr;

        static paths with_outer() {
            return {nullptr,
                    [](const conditional_builder<>& make) -> node_source {
                        return [&make](std::span<const double> positions, density_node* nodes) {
                            conditional_builder<>::precedent before;
                            return one_by_one([&](double x) { return make(x, before); })(positions, nodes);
                        };
                    },
                    &joint_posterior::integrate_outer, detail::average<3>};
        }
    };

    [[gnu::cold]] joint_posterior(const model_pointer& model, const paths& own)
        : paths_{own}, whole_{model}, space_{*whole_} {
        const model_pointer shorter = condensed_or_whole(model);
        verdicts_ = shorter->verdicts();
        tabulate(shorter);
        if (const model_pointer finer =
                is_finite(log_total_) ? shorter->refined_at(typical_point(central_, 0)) : nullptr) {
            tabulate(finer);
        }
        if (!is_finite(log_total_)) {
            refuse();
        }
        space_.law().check(typical_point(central_, 0));
    }

    joint_posterior(const joint_posterior&) = delete;
    joint_posterior& operator=(const joint_posterior&) = delete;

    [[nodiscard]] const statistical_model& space() const { return space_; }
    [[nodiscard]] const nested_prior<>& prior() const { return conditionals_->prior(); }
    [[nodiscard]] const posterior_verdicts& verdicts() const { return *verdicts_; }
    [[nodiscard]] const conditional_builder<>& conditionals() const { return *conditionals_; }
    /// Empty with fewer than two unknown parameters; then the central conditional is the whole posterior.
    [[nodiscard]] const std::optional<tabulated_density<>>& outer() const { return outer_; }
    [[nodiscard]] const conditional_posterior<>& central() const { return central_; }
    /// The integral of the likelihood times the prior's unnormalised density.
    [[nodiscard]] double log_total() const { return log_total_ + space_.facts().log_constant; }

    /// Of the bands of time over which the distribution proved smooth enough to condense its data, or 0.
    [[nodiscard]] double band_width() const { return conditionals_->model().facts().band_width; }
    [[nodiscard]] bool has_threshold() const {
        return (space_.outer() && space_.outer()->is_threshold) || (space_.inner() && space_.inner()->is_threshold);
    }

    /// Visits the conditional at every node of the table that has about this much weight.
    void for_each_conditional(function_ref<void(const conditional_posterior<>&)> visit,
                              double least_mass = untabulated_mass) const {
        visit(central_);
        for (std::size_t k = 0; outer_ && k < outer_->panels().size(); ++k) {
            const panel<>& range = *outer_->panels()[k];
            for (std::size_t i = 0; i < kronrod_rule<>::size; ++i) {
                if (std::exp(range.node(i).log_density - log_total_) * range.half_width() > least_mass) {
                    visit(conditional_at(range.node(i)));
                }
            }
        }
    }

    /// Visits the members at the nodes of all the tables, with their masses, which add up to 1. Lighter ones than
    /// `least_mass` are left out.
    void for_each_batch(
        double least_mass,
        function_ref<void(const conditional_family<>&, std::span<const double>, const double*)> visit) const {
        const auto mass_at = [](const auto& density, const auto& range, std::size_t i) {
            return std::exp(range.log_top() - density.log_total()) * range.half_width() * range.relative()[i] *
                   kronrod_rule<>::get().weights()[i];
        };
        const auto within = [&](const conditional_posterior<>& part, const mass_point& shift) {
            for (const panel<>* range : part.inner->panels()) {
                kronrod_rule<>::values positions;
                kronrod_rule<>::values masses;
                std::size_t size = 0;
                for (std::size_t i = 0; i < kronrod_rule<>::size; ++i) {
                    positions[size] = range->position(i) + shift.position;
                    masses[size] = shift.mass * mass_at(*part.inner, *range, i);
                    size += static_cast<std::size_t>(masses[size] > least_mass);
                }
                if (size > 0) {
                    visit(part.members, {positions.data(), size}, masses.data());
                }
            }
        };
        const auto mixed = [&](const conditional_posterior<>& part, double mass) {
            for (std::size_t k = 0; mass > least_mass && k < part.shifts.size(); ++k) {
                within(part, {part.shifts[k].position, mass * part.shifts[k].mass});
            }
        };
        if (!central_.inner) {
            visit(central_.members, std::array{0.0}, std::array{1.0}.data());
        } else if (!outer_) {
            mixed(central_, 1);
        }
        for (std::size_t k = 0; outer_ && k < outer_->panels().size(); ++k) {
            for (std::size_t i = 0; i < kronrod_rule<>::size; ++i) {
                mixed(conditional_at(outer_->panels()[k]->node(i)), mass_at(*outer_, *outer_->panels()[k], i));
            }
        }
    }

    /// As an `outer_function`, for the members at some inner positions, with facts and a value for each.
    using inner_function =
        function_ref<void(const conditional_family<>&, std::span<const double>, const integrand_facts*, signed_log*)>;

    [[nodiscard]] signed_log expect_over_outer(outer_function f, const integrand_facts& facts,
                                               std::span<const double> corners = {}) const {
        return outer_ ? (this->*paths_.expect)(f, facts, corners) : f(central_, facts);
    }

    /// The same if there is an outer unknown.
    [[nodiscard]] signed_log integrate_outer(outer_function f, const integrand_facts& facts,
                                             std::span<const double> corners) const {
        // The size of the result lets the inner integrals be rough where they add little to it.
        const auto floored = [&facts](double log_size) {
            integrand_facts result = facts;
            if (is_finite(log_size)) {
                result.log_floor = std::max(facts.log_floor, log_size + std::log(target_error / size_margin));
            }
            return result;
        };
        double guess = f(central_, facts).log;
        const auto afresh = [&](double position) {
            const conditional_posterior<> part = (*conditionals_)(position);
            return is_finite(part.log_density) ? f(part, floored(unknown)) : signed_log{unknown};
        };
        const polynomial_ends<> ends = facts.kind == smoothness::costly && facts.is_integrable && !has_threshold()
                                           ? polynomial_ends<>{afresh, space_.outer()->line, outer_->extent()}
                                           : polynomial_ends<>{};
        const auto expect_near = [&](double log_size, bool follows_nodes) {
            const integrand_facts outer_facts = floored(log_size);
            const auto at = [&](double position, const density_node& node) {
                const conditional_posterior<>& part = conditional_at(node);
                const std::optional<signed_log> at_end = ends(position);
                const integrand_facts own = follows_nodes ? floored(guess) : outer_facts;
                const signed_log value = at_end ? *at_end : f(part, outer_->nested(own, position, node));
                if (follows_nodes && is_finite(guess) && is_finite(value.log)) {
                    guess =
                        std::max(guess, value.log + part.log_density - central_.log_density - std::log(size_margin));
                }
                return value;
            };
            return outer_->expect(node_by_node(at),
                                  has_threshold() ? outer_facts.with(smoothness::general) : outer_facts, corners);
        };
        const signed_log first = expect_near(guess, true);
        if (!is_finite(guess) || !(first.log < guess - std::log(size_margin))) {
            return first;
        }
        return expect_near(first.log > guess + std::log(acceptable_error) ? first.log : unknown, false);
    }

    [[nodiscard]] signed_log expect(
        inner_function f, const integrand_facts& facts, std::span<const double> corners = {},
        const shared_function<std::vector<double>(const conditional_posterior<>&)>& inner_corners = {}) const {
        const bool has_corners = space_.inner() && space_.inner()->is_threshold;
        const auto within = [&](const conditional_posterior<>& part, const integrand_facts& inner_facts) {
            if (!part.inner) {
                signed_log value;
                f(part.members, std::array{0.0}, &inner_facts, &value);
                return value;
            }
            return part.mix([&](double shift) {
                std::vector<double> shifted = inner_corners ? inner_corners(part) : std::vector<double>{};
                std::for_each(shifted.begin(), shifted.end(), [shift](double& corner) { corner -= shift; });
                const auto at = [&](const node_batch& nodes, signed_log* values) {
                    decltype(nodes.position) positions;
                    std::array<integrand_facts, node_batch::max_size> nested;
                    for (std::size_t i = 0; i < nodes.size; ++i) {
                        positions[i] = nodes.position[i] + shift;
                        nested[i] = part.inner->nested(inner_facts, nodes.position[i], *nodes.node[i]);
                    }
                    f(part.members, {positions.data(), nodes.size}, nested.data(), values);
                };
                return part.inner->expect(at, has_corners ? inner_facts.with(smoothness::general) : inner_facts,
                                          shifted);
            });
        };
        return expect_over_outer(within, facts, corners);
    }

    /// The outer positions at which a threshold passes these times, and so puts a corner in a function.
    [[nodiscard]] std::vector<double> outer_corners(const std::vector<double>& times) const {
        return outer_ ? space_.corners(*space_.outer(), times) : std::vector<double>{};
    }

    [[nodiscard]] three_values average_over_outer(function_ref<three_values(const conditional_posterior<>&, double)> f,
                                                  const accuracy& wanted, std::span<const double> corners,
                                                  const source_for_halves& cheaper = {}) const {
        if (!outer_) {
            return f(central_, wanted.floor);
        }
        const auto at = [&](const node_batch& parts, three_values* rows) {
            for (std::size_t i = 0; i < parts.size; ++i) {
                rows[i] = f(conditional_at(*parts.node[i]), parts.allowed[i]);
            }
        };
        return paths_.average(*outer_, at, wanted, corners, cheaper);
    }

    /// Gives a row for each of the members at some inner positions.
    using member_function = function_ref<void(const conditional_family<>&, std::span<const double>, three_values*)>;

    [[nodiscard]] three_values average(member_function f, const accuracy& wanted,
                                       const std::vector<double>& corner_times) const {
        const auto within = [&](const conditional_posterior<>& part, double allowed) {
            three_values sum{};
            if (!part.inner) {
                f(part.members, std::array{0.0}, &sum);
                return sum;
            }
            const std::vector<double> corners = space_.corners(*space_.inner(), corner_times);
            for (const mass_point& shift : part.shifts) {
                const auto at = [&](const node_batch& nodes, three_values* rows) {
                    decltype(nodes.position) positions;
                    for (std::size_t i = 0; i < nodes.size; ++i) {
                        positions[i] = nodes.position[i] + shift.position;
                    }
                    f(part.members, {positions.data(), nodes.size}, rows);
                };
                const double share = shift.mass * static_cast<double>(part.shifts.size());
                const auto term =
                    detail::average<3>(*part.inner, at, {allowed / share, wanted.checked, wanted.kind}, corners);
                for (std::size_t j = 0; j < sum.size(); ++j) {
                    sum[j] += shift.mass * term[j];
                }
            }
            return sum;
        };
        return average_over_outer(within, wanted, outer_corners(corner_times));
    }

    /// The mode of a conditional, moved by a number of its widths.
    [[nodiscard]] static point typical_point(const conditional_posterior<>& part, double widths) {
        return part.members.at(part.inner_mode(widths));
    }

    /// From the value of `f` at the mode, and its changes over about one width of each parameter.
    [[nodiscard, gnu::cold]] rough_law roughly(function_ref<double(const point&)> f) const {
        const double centre = f(typical_point(central_, 0));
        const auto change = [&](const point& at) {
            const double step = f(at) - centre;
            return is_finite(step) ? step : 0;
        };
        const double across = change(typical_point(central_, 1));
        const double along = outer_ ? change(typical_point(neighbour(), 0)) : 0;
        const double spread = std::hypot(across, along);
        return {is_finite(centre) ? centre : 0, spread > 0 ? spread : 1};
    }

    /// A tabulated conditional about one width from the mode.
    [[nodiscard]] const conditional_posterior<>& neighbour() const {
        const double wanted = outer_->top().position + outer_->top().width;
        const conditional_posterior<>* nearest = &central_;
        for_each_conditional([&](const conditional_posterior<>& part) {
            nearest =
                std::abs(part.outer_position - wanted) < std::abs(nearest->outer_position - wanted) ? &part : nearest;
        });
        return *nearest;
    }

private:
    static constexpr double size_margin = 30;  ///< by which an expectation may fall short of its value at the mode

    [[noreturn, gnu::cold]] void refuse() const {
        open_end end = outer_ ? outer_->blamed() : open_end{};
        end = end.direction == 0 && central_.inner ? central_.inner->blamed() : end;
        const bool diverges = log_total_ == infinity || (central_.inner && central_.inner->log_total() == infinity);
        if (diverges && !verdicts_->is_proper) {
            refuse_improper(space_, ", by numerical evidence",
                            {"keeps growing for as far as it can be followed", towards(end)});
        }
        const std::string thrown = space_.law().first_refusal();
        if (log_total_ == -infinity && thrown.empty()) {
            fail<does_not_exist>(
                {"the posterior does not exist: the data are impossible wherever the prior has weight"});
        }
        if (end.direction == 0 && thrown.empty()) {
            fail<not_converged>(
                {"the posterior could not be integrated to full accuracy: it is too wide, too narrow "
                 "or too rough for double precision"});
        }
        fail<not_converged>({"the posterior could not be integrated to full accuracy", thrown.empty() ? "" : ": ",
                             thrown, in_words(end)});
    }

    [[gnu::cold]] void tabulate(const model_pointer& model) {
        outer_.reset();
        conditionals_.emplace(model, verdicts_->is_proper, paths_.by_quadrature);
        if (space_.outer()) {
            outer_.emplace(paths_.source(*conditionals_),
                           conditionals_->completed(space_.outer_hints(), *space_.outer()));
        }
        central_ = (*conditionals_)(outer_ ? outer_->top().position : 0);
        log_total_ = outer_ ? outer_->log_total() : central_.log_density;
    }

    paths paths_;
    model_pointer whole_;
    const statistical_model& space_;
    std::shared_ptr<const posterior_verdicts> verdicts_;
    std::optional<conditional_builder<>> conditionals_;
    std::optional<tabulated_density<>> outer_;
    conditional_posterior<> central_;
    double log_total_ = unknown;
};

}  // namespace lifetest::detail
