#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numbers>
#include <optional>
#include <utility>

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/lattice/summed_distribution.hpp>
#include <lifetest/laws/continuous_law.hpp>
#include <lifetest/numerics/cubature/sample_quantiles.hpp>
#include <lifetest/numerics/cubature/tail_table.hpp>

namespace lifetest::detail {

/// The tails and the expectations of an unknown value, each with its error.
template <on_demand = 0>
class value_integrals {
public:
    std::shared_ptr<const integrated_posterior<>> posterior;
    unknown_value wanted;
    vector probes;  ///< rough quantiles, in rising order
    rough_law rough;

    [[gnu::cold]] value_integrals(std::shared_ptr<const integrated_posterior<>> source, unknown_value unknown_thing)
        : posterior{std::move(source)}, wanted{std::move(unknown_thing)} {
        vector positions = rough_sample();
        std::erase_if(positions, [](double position) { return !is_finite(position); });
        std::sort(positions.begin(), positions.end());
        if (positions.empty()) {
            const double typical = wanted.line.position(posterior->model.data().typical_time);
            positions = {wanted.made_of.kind == dependence::form::time && is_finite(typical) ? typical : 0};
        }
        for (const double share : {0.025, 0.16, 0.5, 0.84, 0.975}) {
            probes.push_back(positions[static_cast<std::size_t>(share * static_cast<double>(positions.size()))]);
        }
        const double spread = std::max((probes[3] - probes[1]) / 2, (probes[4] - probes[0]) / 16);
        rough = {probes[2], spread > 0 ? spread : 1};
    }

    [[nodiscard]] bool is_sampled() const { return !posterior->ladder().is_lattice() && !wanted.below; }
    /// Whether its tails come from a sorted sample, and not from a table.
    [[nodiscard]] bool is_sorted() const { return is_sampled() && !wanted.pivot; }

    /// The tails, and the error of the distribution function near there.
    [[nodiscard]] std::pair<tails, double> at(double position) const {
        if (is_sorted()) {
            return quantiles_.get([this] { return sampled(); }).at(position);
        }
        return table_
            .get([this] {
                constexpr double typical_density = 0.05;  // of the score, at the ends of an interval
                const double tolerance =
                    std::max(posterior->least_error() / 4, wanted.below ? 0 : typical_density * summed().error());
                return tail_table<>{[this](double x) { return below(x); }, rough.centre, rough.spread, tolerance};
            })
            .at(position);
    }

    /// The error of the normal score over the bulk of the law.
    [[nodiscard]] double score_error() const {
        return score_error_.get([this] {
            double largest = wanted.below || is_sorted() ? 0 : summed().error();
            for (const double position : probes) {
                const auto [found, error] = at(position);
                largest = larger(largest, summed_distribution<>::in_scores({found.below, error}));
            }
            return largest;
        });
    }

    [[nodiscard]] double mass_at_infinity() const {
        static constexpr double beyond_all = 1e200;
        if (!wanted.may_be_infinite) {
            return 0;
        }
        return mass_at_infinity_.get([this] {
            return std::max(is_sorted() ? at(infinity).first.above : 1 - below(wanted.line.position(beyond_all)).value,
                            0.0);
        });
    }

    [[nodiscard]] expectation expect(const transform& f) const {
        constexpr double pivot_nodes = 200;  // with the searches that each may need
        const auto given = [&](parameter_view at) {
            if (!wanted.pivot) {
                const number value = wanted.value(at, 0);
                return is_nan(value.value) ? signed_log{unknown} : f(value);
            }
            const auto at_pivot = [&](double log_pivot, const density_node& /*node*/) {
                return f(wanted.value(at, log_pivot));
            };
            return wanted.pivot->expect(node_by_node(at_pivot), f.facts);
        };
        if (f.facts.kind == smoothness::general && !is_sampled()) {
            return posterior->diverges(given, wanted.made_of) ? expectation{{infinity}} : over_table(f);
        }
        const auto compute = [&] {
            const std::optional<expectation> closed =
                f.form && wanted.closed_moment ? wanted.closed_moment(*f.form) : std::nullopt;
            const double cost = wanted.pivot ? pivot_nodes * wanted.cost : wanted.cost;
            return closed ? *closed : posterior->expect(given, wanted.made_of, f.facts.is_integrable, cost);
        };
        return f.form ? moments_.get(f.form->key(), compute) : compute();
    }

private:
    static constexpr double drawing_error = 1e-2;  ///< in standard deviations: less than a pixel

    /// Positions at evenly spaced shares of the coarsest rule, each with a pivot of its own.
    [[nodiscard, gnu::cold]] vector rough_sample() const {
        constexpr int size = 400;
        const rule_level<>& coarse = *posterior->ladder().level(0);
        vector positions;
        double reached = 0.5;
        for (const point_set<>& rule : coarse.rules) {
            for (std::size_t i = 0; i < rule.weights.size(); ++i) {
                for (reached += rule.weights[i] * size / static_cast<double>(coarse.rules.size()); reached >= 1;
                     --reached) {
                    double log_pivot = 0;
                    if (wanted.pivot) {
                        const double share =
                            std::fmod((static_cast<double>(positions.size()) + 0.5) * std::numbers::phi, 1.0);
                        log_pivot = wanted.pivot->top().position +
                                    wanted.pivot->top().width * normal_inverse_log_survival(std::log(share));
                    }
                    positions.push_back(
                        wanted.line.position(wanted.value(posterior->model.values(rule.positions[i]), log_pivot)));
                }
            }
        }
        return positions;
    }

    [[nodiscard]] estimate below(double position) const {
        return wanted.below ? wanted.below(position) : summed().below(position);
    }

    [[nodiscard]] const summed_distribution<>& summed() const {
        return summed_.get([this] {
            // The target is for the value, of which a narrow law's score needs fewer digits.
            constexpr interval relative_spreads{0.1, 2};
            const double relative = rough.spread * std::exp(wanted.line.log_slope(rough.centre)) /
                                    std::abs(wanted.line.value(rough.centre).value);
            const double spread =
                is_nan(relative) ? 1 : std::clamp(relative, relative_spreads.lower, relative_spreads.upper);
            return summed_distribution<>{*posterior, wanted, probes,
                                         wanted.is_for_drawing ? drawing_error : posterior->target_error() / spread};
        });
    }

    [[nodiscard]] sample_quantiles<> sampled() const {
        constexpr double tolerable_loss = 1e-5;
        const std::size_t last = wanted.is_for_drawing ? 2 : rule_ladder<>::max_levels;
        std::size_t index = 0;
        while (index < last && posterior->ladder().finer_than(index, wanted.made_of.depth(), wanted.cost) != nullptr) {
            ++index;
        }
        const rule_level<>& finest = *posterior->ladder().level(index);
        trivial_vector<sample_quantiles<>::draw> draws;
        draws.reserve(finest.size());
        double lost = 0;
        for (std::uint32_t r = 0; r < finest.rules.size(); ++r) {
            const point_set<>& rule = finest.rules[r];
            for (std::size_t i = 0; i < rule.weights.size(); ++i) {
                const double position =
                    rule.weights[i] > 0
                        ? wanted.line.position(
                              wanted.value(posterior->model.values(rule.positions[i].first(wanted.made_of.depth())), 0))
                        : unknown;
                if (is_nan(position)) {
                    lost += rule.weights[i] / static_cast<double>(finest.rules.size());
                } else {
                    draws.push_back({position, static_cast<float>(rule.weights[i]), r});
                }
            }
        }
        if (lost > tolerable_loss) {
            fail<not_converged>({wanted.name, " cannot be evaluated over all of the posterior"});
        }
        return {std::move(draws), finest.rules.size()};
    }

    /// For a function that may have corners, which a lattice would converge on slowly.
    [[nodiscard]] expectation over_table(const transform& f) const {
        constexpr unsigned max_halvings = 24;
        constexpr double tolerance = 1e-9;
        constexpr int max_pieces = 30;
        const double least_tail = posterior->least_error();
        double sum = 0;
        double size = 0;
        double left_out = 0;
        const auto value_at = [&](double position) { return f.apply(wanted.line.value(position)).value(); };
        for (const double side : {-1, 1}) {
            double inner = rough.centre;
            double tail = 1;
            for (int piece = 0; piece < max_pieces && tail > least_tail; ++piece) {
                const double outer = inner + side * rough.spread * std::exp2(piece / 2);
                const auto integrand = [&](double share) {
                    const double position = std::lerp(inner, outer, share);
                    return value_at(position) * at(position).first.density * std::abs(outer - inner);
                };
                double absolute = 0;
                sum += boost::math::quadrature::gauss_kronrod<double, 15>::integrate(integrand, 0.0, 1.0, max_halvings,
                                                                                     tolerance, nullptr, &absolute);
                size += absolute;
                tail = side < 0 ? at(outer).first.below : at(outer).first.above;
                inner = outer;
            }
            sum += times_log(tail, value_at(inner));
            left_out += std::abs(value_at(inner)) * least_tail;
        }
        return {signed_log::of(sum), std::log(left_out + size * score_error())};
    }

    lazy<summed_distribution<>> summed_;
    lazy<tail_table<>> table_;
    lazy<sample_quantiles<>> quantiles_;
    lazy<double> score_error_;
    lazy<double> mass_at_infinity_;
    memo<expectation> moments_;
};

}  // namespace lifetest::detail
