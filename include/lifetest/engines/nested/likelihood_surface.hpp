#pragma once

#include <cstddef>
#include <optional>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/nested/likelihood_function.hpp>
#include <lifetest/numerics/search/polish.hpp>

namespace lifetest::detail {

/// A limiting law is approached as e^-distance, in units, so at this distance it is reached to 1e-11.
inline constexpr double limit_distance = 25;

/// The log-likelihood over the unknown parameters, without its constant, and its maximum.
template <on_demand = 0>
class likelihood_surface {
public:
    /// The surface along the inner parameter, for one value of the outer.
    struct conditional_likelihood {
        const likelihood_surface* surface;
        conditional_family<> members;
        std::optional<rate_kernel> kernel;

        double operator()(double position) const {
            double height = kernel ? kernel->log_likelihood(position) : 0;
            if (!kernel) {
                surface->space_.log_likelihoods(members, {&position, 1}, &height);
            }
            return height;
        }
        [[nodiscard]] point at(double position) const { return members.at(position); }
    };

    /// The top is searched for unless it is given. The verdict must outlive this object.
    likelihood_surface(model_pointer model, const maximum_verdict& declared, const std::optional<joint_peak>& top)
        : function_{std::move(model)}, space_{function_.model()}, verdict_{declared} {
        if (top) {
            // Differences from the top must not show how it was summed.
            top_ = *top;
            top_.outer.height = top_.inner.height = conditional_at(top_.outer.position)(top_.inner.position);
        } else {
            search();
        }
    }

    likelihood_surface(const likelihood_surface&) = delete;
    likelihood_surface& operator=(const likelihood_surface&) = delete;

    [[nodiscard]] const statistical_model& space() const { return space_; }
    [[nodiscard]] const maximum_verdict& declared() const { return verdict_; }
    /// With fewer than two unknown parameters the outer peak only repeats the height.
    [[nodiscard]] const joint_peak& top() const { return top_; }
    [[nodiscard]] point best() const { return space_.complete(space_.base(top_.outer.position), top_.inner.position); }

    /// Whether a quantity, which may be only one parameter, moves with a threshold that lies at the first failure.
    [[nodiscard]] bool is_on_edge(const std::optional<std::size_t>& only_parameter) const {
        const bool is_inner = space_.inner() && only_parameter == space_.inner()->index;
        return top_.inner.position == infinity || (is_outer_on_edge() && !is_inner);
    }
    [[nodiscard]] bool is_outer_on_edge() const { return space_.outer() && top_.outer.position == infinity; }

    [[nodiscard, gnu::cold]] conditional_likelihood conditional_at(double outer_position) const {
        conditional_likelihood result{this, function_.members(outer_position), {}};
        if (space_.facts().has_rate_kernel) {
            result.kernel = space_.kernel(result.at(0));
        }
        return result;
    }

    /// Where the likelihood levels off towards an end, the result has an open end and the height of that limit.
    [[nodiscard]] peak maximise(const conditional_likelihood& given_outer) const {
        if (!space_.inner()) {
            return {0, given_outer(0)};
        }
        if (!given_outer.kernel) {
            return maximise(given_outer, *space_.inner(), space_.inner_hints(given_outer.members.base()));
        }
        const rate_kernel& kernel = *given_outer.kernel;
        const double start = std::log(kernel.failures / kernel.summands.back().exposure) - kernel.log_unit;
        const double width = 1 / std::sqrt(kernel.failures);
        if (start == infinity || is_nan(kernel.log_constant)) {
            return {0, kernel.log_constant + infinity};
        }
        return kernel.summands.size() == 1 ? peak{start, given_outer(start), width}
                                           : maximise(given_outer, *space_.inner(), {start, width});
    }

    /// The log-likelihood maximised over the inner parameter.
    [[nodiscard]] double profile(double outer_position) const {
        const double height = maximise(conditional_at(outer_position)).height;
        return height == -infinity ? unknown : height;
    }

private:
    void search() {
        if (space_.outer()) {
            top_.outer =
                maximise([this](double position) { return profile(position); }, *space_.outer(), space_.outer_hints());
        }
        if (!space_.outer() || top_.outer.found()) {
            top_.inner = maximise(conditional_at(top_.outer.position));
            top_.outer.height = top_.inner.height;
            top_.outer.open_end = top_.inner.open_end;
        }
    }

    /// The maximum for a threshold is usually at an end of its range, which is an infinite position.
    [[nodiscard, gnu::cold]] peak maximise(curve f, const unknown_parameter& which, const search_hints& hints) const {
        // Under a constant hazard, a later threshold only takes exposure away.
        if (which.is_threshold && space_.facts().has_rate_kernel && space_.law().facts().constant_hazard) {
            return {infinity, f(infinity)};
        }
        peak top = find_peak(f, hints.start, hints.step);
        if (top.found()) {
            top = highest_mode(f, top);
        }
        if (which.is_threshold) {
            return highest_with_ends(f, which, top);
        }
        if (top.open_end != 0 && (verdict_.falls(which, top.open_end) || !plainly_has_no_top(top, hints.start))) {
            return {top.position, unknown};
        }
        // A declared limit competes with a top inside, and wins a tie: such a top is rounding on the way to it.
        for (const double end : {-1.0, 1.0}) {
            const double position = hints.start + end * limit_distance * hints.unit;
            const double height = verdict_.has_limit(which, end) && top.found() ? f(position) : unknown;
            top = height > top.height - clear_drop(top.height) ? peak{position, height, hints.step, end} : top;
        }
        return top;
    }

    [[nodiscard]] peak highest_mode(curve f, const peak& first) const {
        constexpr double contending = 2;  // a mode that is only bracketed may yet rise by less than this
        const double depth = space_.facts().valley_depth;
        peak top = first;
        for (const peak& candidate : depth > 0 ? find_modes(f, first, depth) : trivial_vector{first}) {
            if (candidate.height > top.height - contending) {
                const peak polished = polish(f, candidate);
                top = polished.height > top.height || candidate.position == top.position ? polished : top;
            }
        }
        return top;
    }

    /// An end wins a tie, since a search only comes within rounding of it.
    static peak highest_with_ends(curve f, const unknown_parameter& which, peak top) {
        double best_seen = is_finite(top.height) ? top.height : f(top.position);
        for (const double end : {-infinity, infinity}) {
            const double height = is_finite(which.line.value(end).value) ? f(end) : unknown;
            if (height >= best_seen - likelihood_noise(best_seen)) {
                top = {end, best_seen = height, 1};
            }
        }
        return top;
    }

    likelihood_function<> function_;
    const statistical_model& space_;
    const maximum_verdict& verdict_;
    joint_peak top_;
};

}  // namespace lifetest::detail
