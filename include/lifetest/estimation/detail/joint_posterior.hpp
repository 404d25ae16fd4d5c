#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/estimation/detail/conditional_posterior.hpp>
#include <lifetest/numerics/average.hpp>

namespace lifetest::detail {

/// A rough centre and spread, from which searches start.
struct rough_law {
    double centre = 0;
    double spread = 1;
};

/// The posterior of up to two parameters, as a tabulated density of the outer one whose nodes hold slices.
class joint_posterior {
public:
    joint_posterior(const std::shared_ptr<const family>& model, const likelihood& data, const prior_set& priors)
        : prior_{*model, priors, rate_likelihood::applies(*model, data.terms())},
          space_{model, prior_.settings(), data_summary{data.terms()}} {
        tabulate(condensed(data, space_));
        if (is_finite(log_total_) && !is_faithful(conditionals_->data(), data, space_, typical_point(central_, 0))) {
            tabulate(data);
            is_condensed_ = false;
        }
        if (log_total_ == infinity) {
            throw does_not_exist{"the posterior is improper: with this prior the data (" +
                                 show(space_.data().failures) +
                                 " failed) do not bound every parameter within the range of a double. Give a proper "
                                 "prior, or fix a parameter"};
        }
        if (log_total_ == -infinity) {
            throw does_not_exist{"the posterior does not exist: the data are impossible wherever the prior has weight"};
        }
        if (is_nan(log_total_)) {
            throw not_converged{
                "the posterior could not be integrated to full accuracy: it is too wide, too narrow "
                "or too rough for double precision"};
        }
    }

    joint_posterior(const joint_posterior&) = delete;
    joint_posterior& operator=(const joint_posterior&) = delete;

    [[nodiscard]] const parameter_space& space() const { return space_; }
    [[nodiscard]] const resolved_prior& prior() const { return prior_; }
    [[nodiscard]] const conditional_builder& conditionals() const { return *conditionals_; }
    /// Empty with fewer than two unknown parameters; then the central conditional_posterior is the whole posterior.
    [[nodiscard]] const std::optional<tabulated_density<conditional_posterior>>& outer() const { return outer_; }
    [[nodiscard]] const conditional_posterior& central() const { return central_; }
    /// The integral of the likelihood times the prior's unnormalised density.
    [[nodiscard]] double log_total() const { return log_total_ + conditionals_->data().terms().log_constant; }

    /// Whether the distribution proved smooth enough for its data to be condensed.
    [[nodiscard]] bool is_condensed() const { return is_condensed_; }
    [[nodiscard]] bool has_threshold() const {
        return (space_.outer() && space_.outer()->is_threshold) || (space_.inner() && space_.inner()->is_threshold);
    }

    [[nodiscard]] signed_log expect_over_outer(function_ref<signed_log(const conditional_posterior&)> f,
                                               smoothness kind) const {
        kind = has_threshold() ? smoothness::general : kind;
        return outer_ ? outer_->expect([&](double /*position*/, const conditional_posterior& part) { return f(part); },
                                       kind)
                      : f(central_);
    }

    [[nodiscard]] signed_log expect(function_ref<signed_log(const point&)> f, smoothness kind) const {
        const smoothness inner_kind = space_.inner() && space_.inner()->is_threshold ? smoothness::general : kind;
        const auto within = [&](const conditional_posterior& part) {
            return part.mix([&](double shift) {
                const auto at = [&](double position, const plain_node& /*node*/) {
                    return f(space_.complete(part.base, position + shift));
                };
                return part.inner ? part.inner->expect(at, inner_kind) : at(0, {});
            });
        };
        return expect_over_outer(within, kind);
    }

    /// `corner_times` are those at which a passing threshold puts a corner in the function.
    template <std::size_t Count>
    [[nodiscard]] std::array<double, Count> average_over_outer(
        function_ref<std::array<double, Count>(const conditional_posterior&, double)> f, const accuracy& wanted,
        const std::vector<double>& corner_times) const {
        if (!outer_) {
            return f(central_, wanted.floor);
        }
        const auto at = [&](double /*position*/, const conditional_posterior& part, double allowed) {
            return f(part, allowed);
        };
        return detail::average<Count>(*outer_, at, wanted, space_.corners(*space_.outer(), corner_times));
    }

    template <std::size_t Count>
    [[nodiscard]] std::array<double, Count> average(function_ref<std::array<double, Count>(const point&)> f,
                                                    const accuracy& wanted,
                                                    const std::vector<double>& corner_times) const {
        const auto within = [&](const conditional_posterior& part, double allowed) {
            if (!part.inner) {
                return f(space_.complete(part.base, 0));
            }
            const std::vector<double> corners = space_.corners(*space_.inner(), corner_times);
            std::array<double, Count> sum{};
            for (const mass_point& shift : part.shifts) {
                const auto at = [&](double position, const plain_node& /*node*/, double /*allowed*/) {
                    return f(space_.complete(part.base, position + shift.position));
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
        return average_over_outer<Count>(within, wanted, corner_times);
    }

    /// The mode of a conditional_posterior, moved by a number of its widths.
    [[nodiscard]] point typical_point(const conditional_posterior& part, double widths) const {
        const double position = part.inner ? part.inner->top().position + widths * part.inner->top().width : 0;
        return space_.complete(part.base, position + part.mean_shift());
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

    /// A tabulated conditional_posterior about one width from the mode.
    [[nodiscard]] const conditional_posterior& neighbour() const {
        const double wanted = outer_->top().position + outer_->top().width;
        const conditional_posterior* nearest = &central_;
        double gap = infinity;
        for (const panel<conditional_posterior>* range : outer_->panels()) {
            for (std::size_t i = 0; i < kronrod_rule::size; ++i) {
                if (const double distance = std::abs(range->position(i) - wanted);
                    distance < gap && is_finite(range->node(i).log_density)) {
                    gap = distance;
                    nearest = &range->node(i);
                }
            }
        }
        return *nearest;
    }

private:
    void tabulate(likelihood data) {
        outer_.reset();
        conditionals_.emplace(space_, prior_, std::move(data));
        // With no exposure left as a threshold meets the data, its density has a pole there that rounding would hide.
        if (space_.outer() && space_.outer()->is_threshold && (*conditionals_)(700).log_density == infinity) {
            log_total_ = infinity;
            return;
        }
        if (space_.outer()) {
            outer_.emplace(std::cref(*conditionals_), conditionals_->completed(space_.outer_hints(), *space_.outer()));
        }
        central_ = (*conditionals_)(outer_ ? outer_->top().position : 0);
        log_total_ = outer_ ? outer_->log_total() : central_.log_density;
        // A shape that climbs this far and is then lost has met rounding error, not a top.
        if (outer_ && is_nan(log_total_) && space_.outer()->line.is_logarithmic() &&
            std::abs(outer_->top().position - space_.outer_hints().start) > 12) {
            log_total_ = infinity;
        }
    }

    resolved_prior prior_;
    parameter_space space_;
    std::optional<conditional_builder> conditionals_;
    std::optional<tabulated_density<conditional_posterior>> outer_;
    conditional_posterior central_;
    double log_total_ = unknown;
    bool is_condensed_ = true;
};

}  // namespace lifetest::detail
