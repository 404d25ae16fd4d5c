#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/engines/nested/conditional_builder.hpp>
#include <lifetest/laws/quantile_search.hpp>
#include <lifetest/likelihood/condense.hpp>
#include <lifetest/numerics/approximation/polynomial_ends.hpp>
#include <lifetest/numerics/quadrature/average.hpp>

namespace lifetest::detail {

/// A `joint_posterior::inner_function` from a function of one member's parameters.
template <std::invocable<const point&, const integrand_facts&> F>
auto point_by_point(F f) {
    return [f](const conditional_family& members, std::span<const double> positions, const integrand_facts* facts,
               signed_log* values) {
        for (std::size_t i = 0; i < positions.size(); ++i) {
            values[i] = f(members.at(positions[i]), facts[i]);
        }
    };
}

/// The posterior of up to two parameters, as a tabulated density of the outer one whose nodes hold the conditionals of
/// the inner.
class joint_posterior {
public:
    joint_posterior(const std::shared_ptr<const family>& model, const likelihood& data, const prior_set& priors)
        : prior_{*model, priors, rate_likelihood::applies(*model, data.terms())},
          space_{model, prior_.settings(), data_summary{data.terms()}} {
        condensed_data shorter{data, space_};
        existence_.emplace(space_, prior_, shorter.data().terms());
        const std::string improper =
            "with this prior and these data (" + show(space_.data().failures) + " failed) its integral ";
        if (existence().propriety().is_no()) {
            refuse_with("the posterior is improper: " + improper + "diverges " + existence().propriety().reason,
                        remedies());
        }
        tabulate(shorter.data());
        if (is_finite(log_total_) && shorter.narrow_to_match(typical_point(central_, 0))) {
            tabulate(shorter.data());
        }
        band_width_ = shorter.width();
        if (log_total_ == infinity && !existence().propriety().is_yes()) {
            refuse_with("the posterior is improper, by numerical evidence: " + improper +
                            "keeps growing for as far as it can be followed",
                        remedies());
        }
        if (log_total_ == -infinity) {
            throw does_not_exist{"the posterior does not exist: the data are impossible wherever the prior has weight"};
        }
        if (!is_finite(log_total_)) {
            throw not_converged{
                "the posterior could not be integrated to full accuracy: it is too wide, too narrow "
                "or too rough for double precision"};
        }
    }

    joint_posterior(const joint_posterior&) = delete;
    joint_posterior& operator=(const joint_posterior&) = delete;

    [[nodiscard]] const parameter_space& space() const { return space_; }
    [[nodiscard]] const resolved_prior& prior() const { return prior_; }
    [[nodiscard]] const posterior_existence& existence() const { return *existence_; }
    [[nodiscard]] const conditional_builder& conditionals() const { return *conditionals_; }
    /// Empty with fewer than two unknown parameters; then the central conditional is the whole posterior.
    [[nodiscard]] const std::optional<tabulated_density<conditional_posterior>>& outer() const { return outer_; }
    [[nodiscard]] const conditional_posterior& central() const { return central_; }
    /// The integral of the likelihood times the prior's unnormalised density.
    [[nodiscard]] double log_total() const { return log_total_ + conditionals_->data().terms().log_constant; }

    /// Of the bands of time over which the distribution proved smooth enough to condense its data, or 0.
    [[nodiscard]] double band_width() const { return band_width_; }
    [[nodiscard]] bool has_threshold() const {
        return (space_.outer() && space_.outer()->is_threshold) || (space_.inner() && space_.inner()->is_threshold);
    }

    /// Visits the conditional at every node of the table that has weight.
    void for_each_conditional(function_ref<void(const conditional_posterior&)> visit) const {
        visit(central_);
        for (std::size_t k = 0; outer_ && k < outer_->panels().size(); ++k) {
            const panel<conditional_posterior>& range = *outer_->panels()[k];
            for (std::size_t i = 0; i < kronrod_rule::size; ++i) {
                if (std::exp(range.node(i).log_density - log_total_) * range.half_width() > untabulated_mass) {
                    visit(range.node(i));
                }
            }
        }
    }

    /// Visits the members at the nodes of all the tables, with their masses, which add up to 1. Lighter ones than
    /// `least_mass` are left out.
    void for_each_batch(
        double least_mass,
        function_ref<void(const conditional_family&, std::span<const double>, const double*)> visit) const {
        const auto mass_at = [](const auto& density, const auto& range, std::size_t i) {
            return std::exp(range.log_top() - density.log_total()) * range.half_width() * range.relative()[i] *
                   kronrod_rule::get().weights()[i];
        };
        const auto within = [&](const conditional_posterior& part, const mass_point& shift) {
            for (const panel<plain_node>* range : part.inner->panels()) {
                kronrod_rule::values positions;
                kronrod_rule::values masses;
                std::size_t size = 0;
                for (std::size_t i = 0; i < kronrod_rule::size; ++i) {
                    positions[size] = range->position(i) + shift.position;
                    masses[size] = shift.mass * mass_at(*part.inner, *range, i);
                    size += static_cast<std::size_t>(masses[size] > least_mass);
                }
                if (size > 0) {
                    visit(part.members, {positions.data(), size}, masses.data());
                }
            }
        };
        const auto mixed = [&](const conditional_posterior& part, double mass) {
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
            for (std::size_t i = 0; i < kronrod_rule::size; ++i) {
                mixed(outer_->panels()[k]->node(i), mass_at(*outer_, *outer_->panels()[k], i));
            }
        }
    }

    /// A function may itself be an integral, and is given the facts for that.
    using outer_function = function_ref<signed_log(const conditional_posterior&, const integrand_facts&)>;

    /// The same for the members at some inner positions, with facts and a value for each.
    using inner_function =
        function_ref<void(const conditional_family&, std::span<const double>, const integrand_facts*, signed_log*)>;

    [[nodiscard]] signed_log expect_over_outer(outer_function f, const integrand_facts& facts,
                                               std::span<const double> corners = {}) const {
        if (!outer_) {
            return f(central_, facts);
        }
        // The size of the result lets the inner integrals be rough where they add little to it.
        const auto floored = [&facts](double log_size) {
            integrand_facts result = facts;
            result.log_floor = is_finite(log_size) ? log_size + std::log(target_error / size_margin) : -infinity;
            return result;
        };
        double guess = facts.is_integrable ? f(central_, facts).log : unknown;
        const auto afresh = [&](double position) {
            const conditional_posterior part = (*conditionals_)(position);
            return is_finite(part.log_density) ? f(part, floored(unknown)) : signed_log{unknown};
        };
        const polynomial_ends ends = facts.kind == smoothness::costly && facts.is_integrable && !has_threshold()
                                         ? polynomial_ends{afresh, space_.outer()->line, outer_->extent()}
                                         : polynomial_ends{};
        const auto expect_near = [&](double log_size, bool follows_nodes) {
            const integrand_facts outer_facts = floored(log_size);
            const auto at = [&](double position, const conditional_posterior& part) {
                const std::optional<signed_log> at_end = ends(position);
                const signed_log value =
                    at_end ? *at_end
                           : f(part, outer_->nested(follows_nodes ? floored(guess) : outer_facts, position, part));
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
        const std::function<std::vector<double>(const conditional_posterior&)>& inner_corners = nullptr) const {
        const bool has_corners = space_.inner() && space_.inner()->is_threshold;
        const auto within = [&](const conditional_posterior& part, const integrand_facts& inner_facts) {
            if (!part.inner) {
                signed_log value;
                f(part.members, std::array{0.0}, &inner_facts, &value);
                return value;
            }
            return part.mix([&](double shift) {
                std::vector<double> shifted = inner_corners ? inner_corners(part) : std::vector<double>{};
                std::for_each(shifted.begin(), shifted.end(), [shift](double& corner) { corner -= shift; });
                const auto at = [&](const node_batch<plain_node>& nodes, signed_log* values) {
                    decltype(nodes.position) moved;
                    std::array<integrand_facts, node_batch<plain_node>::max_size> nested;
                    for (std::size_t i = 0; i < nodes.size; ++i) {
                        moved[i] = nodes.position[i] + shift;
                        nested[i] = part.inner->nested(inner_facts, nodes.position[i], *nodes.node[i]);
                    }
                    f(part.members, {moved.data(), nodes.size}, nested.data(), values);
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

    template <std::size_t Count>
    [[nodiscard]] std::array<double, Count> average_over_outer(
        function_ref<std::array<double, Count>(const conditional_posterior&, double)> f, const accuracy& wanted,
        std::span<const double> corners, const source_for_halves<conditional_posterior>& cheaper = nullptr) const {
        if (!outer_) {
            return f(central_, wanted.floor);
        }
        const auto at = [&](const node_batch<conditional_posterior>& parts, std::array<double, Count>* rows) {
            for (std::size_t i = 0; i < parts.size; ++i) {
                rows[i] = f(*parts.node[i], parts.allowed[i]);
            }
        };
        return detail::average<Count>(*outer_, at, wanted, corners, cheaper);
    }

    /// Gives a row for each of the members at some inner positions.
    template <std::size_t Count>
    using member_function =
        function_ref<void(const conditional_family&, std::span<const double>, std::array<double, Count>*)>;

    template <std::size_t Count>
    [[nodiscard]] std::array<double, Count> average(member_function<Count> f, const accuracy& wanted,
                                                    const std::vector<double>& corner_times) const {
        const auto within = [&](const conditional_posterior& part, double allowed) {
            std::array<double, Count> sum{};
            if (!part.inner) {
                f(part.members, std::array{0.0}, &sum);
                return sum;
            }
            const std::vector<double> corners = space_.corners(*space_.inner(), corner_times);
            for (const mass_point& shift : part.shifts) {
                const auto at = [&](const node_batch<plain_node>& nodes, std::array<double, Count>* rows) {
                    decltype(nodes.position) moved;
                    for (std::size_t i = 0; i < nodes.size; ++i) {
                        moved[i] = nodes.position[i] + shift.position;
                    }
                    f(part.members, {moved.data(), nodes.size}, rows);
                };
                const double share = shift.mass * static_cast<double>(part.shifts.size());
                const auto term =
                    detail::average<Count>(*part.inner, at, {allowed / share, wanted.checked, wanted.kind}, corners);
                for (std::size_t j = 0; j < Count; ++j) {
                    sum[j] += shift.mass * term[j];
                }
            }
            return sum;
        };
        return average_over_outer<Count>(within, wanted, outer_corners(corner_times));
    }

    /// The mode of a conditional, moved by a number of its widths.
    [[nodiscard]] static point typical_point(const conditional_posterior& part, double widths) {
        return part.members.at(part.inner_mode(widths));
    }

    /// From the value of `f` at the mode, and its changes over about one width of each parameter.
    [[nodiscard]] rough_law roughly(function_ref<double(const point&)> f) const {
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
    [[nodiscard]] const conditional_posterior& neighbour() const {
        const double wanted = outer_->top().position + outer_->top().width;
        const conditional_posterior* nearest = &central_;
        for_each_conditional([&](const conditional_posterior& part) {
            nearest =
                std::abs(part.outer_position - wanted) < std::abs(nearest->outer_position - wanted) ? &part : nearest;
        });
        return *nearest;
    }

private:
    [[nodiscard]] std::vector<remedy> remedies() const {
        std::vector<remedy> all{{remedy::action::proper_prior}};
        for (const coordinate& which : space_.unknowns()) {
            if (const prior_entry& own = prior_.entry(which.index);
                !prior_is_proper(own, which.line.range()).is_yes()) {
                all.front().parameters.push_back(own.name);
            }
        }
        if (space_.dimension() > 1 && space_.data().failures > 0) {
            all.push_back({remedy::action::known_value});
        }
        return all;
    }

    static constexpr double size_margin = 30;  ///< by which an expectation may fall short of its value at the mode

    void tabulate(likelihood data) {
        outer_.reset();
        conditionals_.emplace(space_, prior_, std::move(data), existence().propriety().is_yes());
        if (space_.outer()) {
            outer_.emplace(one_by_one(std::cref(*conditionals_)),
                           conditionals_->completed(space_.outer_hints(), *space_.outer()));
        }
        central_ = (*conditionals_)(outer_ ? outer_->top().position : 0);
        log_total_ = outer_ ? outer_->log_total() : central_.log_density;
    }

    resolved_prior prior_;
    parameter_space space_;
    std::optional<posterior_existence> existence_;
    std::optional<conditional_builder> conditionals_;
    std::optional<tabulated_density<conditional_posterior>> outer_;
    conditional_posterior central_;
    double log_total_ = unknown;
    double band_width_ = 0;
};

}  // namespace lifetest::detail
