#pragma once

#include <algorithm>
#include <numbers>
#include <optional>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/lattice/posterior_expectation.hpp>
#include <lifetest/engines/lattice/value_tails.hpp>
#include <lifetest/laws/law_figures.hpp>
#include <lifetest/numerics/quadrature/halving.hpp>

namespace lifetest::detail {

/// The mean of a function of an unknown value: over the nodes of the posterior, or over the value's own table.
template <on_demand = 0>
class value_expectation {
public:
    /// Both must outlive this object.
    value_expectation(const value_tails<>& source, const transform& f)
        : tails_{source}, posterior_{*source.posterior}, wanted_{source.wanted}, f_{f} {}

    [[nodiscard, gnu::cold]] expectation value() const {
        if (f_.facts.kind == smoothness::general && !tails_.is_sampled()) {
            return tail() == ridge<>::tail::grows ? expectation{{infinity}} : over_table();
        }
        if (!is_nan(f_.centre)) {
            return mean_square();
        }
        return f_.form ? tails_.moments.get(f_.form->key(), [this] { return of_smooth(); }) : of_smooth();
    }

private:
    /// The variance is integrated once, for every centre and for each side of the errors.
    [[nodiscard, gnu::cold]] expectation mean_square() const {
        const auto identity = [](const number& x) { return signed_of(x); };
        const expectation mean = value_expectation{tails_, {identity, f_.facts, moment::power(1), 1}}.value();
        const double centre = mean.value.value();
        if (!is_finite(centre)) {
            return of_smooth();
        }
        const expectation& variance = tails_.variance.get([&] {
            const auto square = [centre](const number& x) { return signed_log{2 * log_distance(centre, x)}; };
            return value_expectation{tails_, {square, f_.facts, {}, 2, centre}}.of_smooth();
        });
        const double log_gap = log_distance(centre, f_.centre);
        return {{log_add(variance.value.log, 2 * log_gap)},
                log_add(variance.log_error, std::numbers::ln2 + log_gap + mean.log_error)};
    }

    [[nodiscard, gnu::cold]] expectation of_smooth() const {
        constexpr double pivot_nodes = 200;  // with the searches that each may need
        constexpr double own_cost = 100;
        constexpr double table_error = 1e-3;
        constexpr double quick = 6e7;  // in nanoseconds, like the next
        constexpr double longest_wait = 6e8;
        if (const std::optional<expectation> closed =
                f_.form && wanted_.closed_moment ? wanted_.closed_moment(*f_.form) : std::nullopt) {
            return *closed;
        }
        // One that is no moment is seldom kept, and is worked out again for each side of its error.
        const double cost = (own_cost + (wanted_.pivot ? pivot_nodes : 1) * wanted_.cost) * (f_.form ? 1 : 3);
        // An integral over the pivot at each node may take far longer than one over the table.
        if (const double work = posterior_.ladder().least_work(wanted_.made_of.depth(), cost);
            wanted_.pivot && work > quick) {
            const ridge<>::tail outer = f_.facts.is_integrable ? ridge<>::tail::falls : tail();
            if (outer != ridge<>::tail::falls) {
                return {{infinity_or_unknown(outer == ridge<>::tail::grows)}};
            }
            const expectation found = over_table();
            if (found.log_error < found.value.log + std::log(work < longest_wait ? table_error : untrusted_error)) {
                return found;
            }
            if (work > longest_wait) {
                return {};
            }
        }
        const auto given = [this](parameter_view at) { return at_one(at); };
        // Samples for a power of the value would miss where the square about its mean is large.
        const bool has_own_tilt = wanted_.pivot || !is_nan(f_.centre);
        const integrand whole{given,
                              wanted_.made_of,
                              cost,
                              wanted_.pivot ? nullptr : &wanted_,
                              &f_,
                              has_own_tilt ? nullptr : &tails_.tilted_samples,
                              f_.leading_power()};
        return posterior_expectation<>{posterior_, whole}.value(f_.facts.is_integrable);
    }

    [[nodiscard]] signed_log at_one(parameter_view at) const {
        if (!wanted_.pivot) {
            const number value = wanted_.value(at, 0);
            return is_nan(value.value) ? signed_log{unknown} : f_(value);
        }
        const auto at_pivot = [&](double log_pivot, const density_node& /*node*/) {
            return f_(wanted_.value(at, log_pivot));
        };
        return wanted_.pivot->expect(node_by_node(at_pivot), f_.facts);
    }

    /// The order of the size of `at_one`, which is all that the evidence on existence needs: the largest term over
    /// pivots that reach to where any power of the time has long beaten their density.
    [[nodiscard, gnu::cold]] double log_size(parameter_view at) const {
        constexpr int reach = 8;  // steps to each side, which double: to 30 in the logarithm
        constexpr double first_step = 0.12;
        if (!wanted_.pivot) {
            return at_one(at).log;
        }
        const pivot& form = wanted_.pivot_form;
        const auto log_density = [&form](double s) {
            return form.shape * s - form.rate * std::exp(s) + times_log(form.earlier, log_cdf_from_log_cumulative(s));
        };
        const double top = wanted_.pivot->top().position;
        double largest = -infinity;
        // A function that rises with the pivot gains nothing below its mode.
        for (int i = f_.power * wanted_.direction > 0 && f_.form ? 0 : -reach; i <= reach; ++i) {
            const double s = top + first_step * (i < 0 ? 1 - std::exp2(-1.5 * i) : std::exp2(i) - 1);
            const double own = f_(wanted_.value(at, s)).log;
            largest = is_nan(own) && i != 0 ? largest : larger(largest, own + log_density(s) - log_density(top));
        }
        return largest;
    }

    [[nodiscard]] ridge<>::tail tail() const {
        const auto at_positions = [this](vector_view positions) {
            return log_size(posterior_.model.values(positions));
        };
        const double typical = log_size(posterior_.at_mode());
        return typical == infinity ? ridge<>::tail::grows
                                   : posterior_.tail_of(at_positions, wanted_.made_of, f_.leading_power(),
                                                        is_finite(typical) ? typical : 0);
    }

    /// For a function that may have corners, which a lattice would converge on slowly.
    [[nodiscard, gnu::cold]] expectation over_table() const {
        constexpr unsigned max_halvings = 24;
        constexpr int max_pieces = 30;
        const double least_tail = tails_.posterior->least_error();
        const double tolerance = std::max(1e-9, tails_.score_error() / 16);
        double sum = 0;
        double size = 0;
        double left_out = 0;
        const auto value_at = [&](double position) { return f_.apply(wanted_.line.value(position)).value(); };
        const auto integrand = [&](double position) { return value_at(position) * tails_.at(position).first.density; };
        for (const double side : {-1, 1}) {
            double inner = tails_.rough.centre;
            double tail = 1;
            for (int piece = 0; piece < max_pieces && tail > least_tail; ++piece) {
                const double outer = inner + side * tails_.rough.spread * std::exp2(piece / 2);
                const interval range{std::min(inner, outer), std::max(inner, outer)};
                const double so_far = size + integrate_by_halving(integrand, range, infinity, 0).size;
                const halved_integral own = integrate_by_halving(integrand, range, tolerance * so_far, max_halvings);
                sum += own.value;
                size += own.size;
                left_out += own.error;
                const auto [end, error] = tails_.at(outer);
                tail = side < 0 ? end.below : end.above;
                left_out += std::abs(value_at(outer) - value_at(inner)) * (std::min(error, 2 * tail) + least_tail);
                inner = outer;
            }
            sum += times_log(tail, value_at(inner));
            left_out += std::abs(value_at(inner)) * least_tail;
        }
        return {signed_log::of(sum), std::log(left_out + size * tails_.score_error())};
    }

    const value_tails<>& tails_;
    const integrated_posterior<>& posterior_;
    const unknown_value& wanted_;
    const transform& f_;
};

}  // namespace lifetest::detail
