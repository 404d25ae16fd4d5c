#pragma once

#include <cstddef>
#include <random>
#include <string>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/solutions.hpp>
#include <lifetest/engines/summit_search.hpp>
#include <lifetest/numerics/random.hpp>

namespace lifetest::detail {

/// The density of a posterior, which must outlive it. Its starts are the same draws in every run.
template <on_demand = 0>
named_density<> density_of(const solved_posterior<>& solution, named_density<>::extent reach) {
    constexpr std::size_t starts = 24;  // they miss a mode with a fifth of the mass once in 200 times
    std::minstd_rand engine{starts};
    const auto uniform = [&engine] { return draw_uniform(engine); };
    const auto log_gamma = [&engine](double gamma_shape) { return draw_log_gamma(gamma_shape, engine); };
    return {solution.model(), solution.draw(starts, {uniform, log_gamma}), reach};
}

/// The highest point of a posterior's density in the named parameters.
template <on_demand = 0>
class joint_mode {
public:
    explicit joint_mode(const solved_posterior<>& solution)
        : density_{density_of(solution, named_density<>::extent::of_prior)}, search_{density_, [this](vector_view x) {
                                                                                         return density_.log_posterior(
                                                                                             x);
                                                                                     }} {}
    joint_mode(const joint_mode&) = delete;
    joint_mode& operator=(const joint_mode&) = delete;

    [[nodiscard]] parameter_values local() const {
        const summit top = search_.highest_maximum();
        if (top.kind == summit::outcome::endless) {
            fail<does_not_exist>(
                {"the posterior density has no local mode, by numerical evidence: it is level, or "
                 "keeps rising towards an end of a parameter's range"});
        }
        return values_at(top);
    }

    /// The ends of the ranges are searched too, since the density may be highest where it has no mass to speak of.
    [[nodiscard]] parameter_values global() const {
        const summit first = search_.from_starts().front();
        summit best = first;
        const auto consider = [&](const vector& start) {
            if (const summit top = search_.from(start); top.height > best.height + clear_drop(best.height)) {
                best = top;
            }
        };
        for (std::size_t place = 0; place < first.position.size(); ++place) {
            for (const double end : density_.axes[place].ends()) {
                vector start = first.position;
                start[place] = end;
                require_no_pole(first, start, place);
                start[place] += near_an_end * density_.units[place];
                consider(start);
            }
        }
        for (std::size_t place = 0; place < first.position.size(); ++place) {
            if (density_.axes[place].tends_to_zero()) {
                if (const summit highest = towards_zero(best, place); highest.height > best.height) {
                    consider(highest.position);
                }
            }
        }
        return values_at(best);
    }

private:
    static constexpr double near_an_end = 0.1;  ///< in units

    [[nodiscard]] parameter_values values_at(const summit& top) const {
        if (!top.is_maximum()) {
            fail<not_converged>(
                {"the posterior mode could not be located: the density is level, keeps rising or is "
                 "not smooth where it is highest"});
        }
        return density_.values(top.position);
    }

    [[noreturn]] static void refuse(const summit& found, const std::string& reason) {
        fail<does_not_exist>({"the posterior mode does not exist, by numerical evidence: the density ", reason,
                              found.is_maximum() ? ". It has a lower peak, which local_posterior_mode gives" : ""});
    }

    /// A law's density at its threshold may be infinite for some shapes only, so each other unknown is varied.
    void require_no_pole(const summit& found, const vector& at_end, std::size_t place) const {
        for (std::size_t other = 0; other < at_end.size(); ++other) {
            for (const double units : {0.0, -0.5, 0.5, -1.0, 1.0, -2.0, 2.0, -4.0, 4.0, -8.0, 8.0}) {
                vector x = at_end;
                x[other] += other == place ? 0 : units * density_.units[other];
                if (density_.log_posterior(x) == infinity) {
                    refuse(found, concat({"has no bound where the ", density_.name(place), " is ",
                                          density_.axes[place].value(x[place]).value}));
                }
            }
        }
    }

    /// Follows the ridge as one parameter falls to 0, and gives its highest point. Throws if it ends as high as `top`,
    /// or still rising.
    [[nodiscard]] summit towards_zero(const summit& top, std::size_t place) const {
        constexpr int max_strides = 30;     // each doubles the distance, in the logarithm
        constexpr int max_iterations = 30;  // of a climb from the ridge's last direction
        constexpr double deepest = 100;     // for each term of the likelihood: no valley on the way to a pole is deeper
        constexpr double plain_rise = 1e-3;   // over a stride; a density with a limit has long reached it
        constexpr double far_from_mass = 12;  // in the logarithm
        const folded_axis& line = density_.axes[place];
        std::vector<bool> is_held(top.position.size());
        is_held[place] = true;
        summit highest = top;
        summit last = top;
        vector drift(top.position.size());
        int rises = 0;
        for (int stride = 0; stride < max_strides && last.height > top.height - deepest * search_.size_at(top.height);
             ++stride) {
            vector still = last.position;
            vector onward = plus_multiple(still, 1, drift);
            still[place] = onward[place] =
                line.coordinate(number::from_log(line.value(top.position[place]).log - std::ldexp(1, stride)));
            const ascent_result next =
                search_.climb(density_.log_posterior(onward) > density_.log_posterior(still) ? onward : still, is_held,
                              max_iterations);
            if (!is_finite(next.height)) {
                break;
            }
            rises = next.height > last.height + plain_rise ? rises + 1 : 0;
            drift = plus_multiple(next.position, -1, top.position);
            last = {next.position, next.height};
            highest = last.height > highest.height ? last : highest;
        }
        const bool is_far =
            line.value(last.position[place]).log < line.value(density_.starts.front()[place]).log - far_from_mass;
        if (is_far && (rises > 1 || last.height > highest.height - clear_drop(highest.height))) {
            refuse(top, concat({rises > 1 ? "has no bound" : "is highest", " as the ", density_.name(place),
                                " falls to 0"}));
        }
        return highest;
    }

    named_density<> density_;
    summit_search<> search_;
};

}  // namespace lifetest::detail
