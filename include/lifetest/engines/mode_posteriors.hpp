#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/lattice/marginal_values.hpp>
#include <lifetest/engines/lattice/predicted_values.hpp>
#include <lifetest/engines/lattice/value_tails.hpp>
#include <lifetest/engines/solution.hpp>
#include <lifetest/laws/continuous_law.hpp>
#include <lifetest/model/statistical_model.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>
#include <lifetest/numerics/cubature/sum_of_positives.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// Names the mode in the reason why something does not exist.
template <solution Solution>
Solution solve_mode(const independent_mode& mode) {
    try {
        return solve<Solution, model_kinds{}>(mode.request);
    } catch (const advised<does_not_exist>& error) {
        std::vector<remedy> remedies = error.remedies;
        for (remedy& each : remedies) {
            for (std::string& name : each.parameters) {
                name += ':' + mode.label;
            }
        }
        refuse_with(concat({"in mode ", mode.label, ", ", error.reason}), std::move(remedies));
    } catch (const does_not_exist& error) {
        fail<does_not_exist>({"in mode ", mode.label, ", ", error.what()});
    }
}

/// The posteriors of independent failure modes. They settle what exists of the whole unit, and give exactly what
/// depends on one mode, or is a product over them.
template <on_demand = 0>
class mode_posteriors {
public:
    /// Throws `does_not_exist` if that of one is improper.
    explicit mode_posteriors(const statistical_model& model) : problems_{model.modes()}, lattices_(problems_.size()) {
        for (const independent_mode& mode : problems_) {
            modes_.push_back(solve_mode<solved_posterior<>>(mode));
            are_exact_ = are_exact_ && modes_.back().is_exact() && mode.request.law->facts().log_life;
        }
    }

    [[nodiscard]] law_pointer marginal(std::size_t mode, const quantity& wanted) const {
        return modes_[mode].marginal(wanted);
    }

    /// Of the parameter with this index in the whole model.
    [[nodiscard]] law_pointer marginal(std::size_t index) const {
        std::size_t mode = problems_.size() - 1;
        while (problems_[mode].offset > index) {
            --mode;
        }
        return marginal(mode, problems_[mode].request.specs[index - problems_[mode].offset].tag);
    }

    /// The whole unit's reliability is the product of the modes', and so is each of its powers.
    [[nodiscard]] std::optional<expectation> moment_of_reliability(const reliability& wanted,
                                                                   const moment& form) const {
        double sum = 0;
        for (std::size_t i = 0; form.is_power() && i < modes_.size(); ++i) {
            const law_pointer law = marginal(i, wanted);
            const verdict exists = law->has_moment(form);
            const auto raised = [&form](const number& x) { return signed_log{times_log(form.order, x.log)}; };
            if (law->displaced(1) != nullptr || !exists.is_yes()) {
                return std::nullopt;
            }
            sum += law->expect({raised, {smoothness::smooth, true}, form}).log;
        }
        return form.is_power() ? std::optional{expectation{{sum}, sum + std::log(acceptable_error)}} : std::nullopt;
    }

    /// The posterior mean of the chance that a mode comes first: the integral of its predictive density times the
    /// others' predictive survival. The chances add up to 1, which shows the error. Empty unless all modes are exact.
    [[nodiscard]] std::optional<expectation> mean_probability(std::size_t mode) const {
        constexpr double half_range = 6;  // of the trapezoid rule, in which the log time is a sinh
        constexpr int max_halvings = 5;
        if (!are_exact_) {
            return std::nullopt;
        }
        const stable_vector<value_tails<>>& lives = lives_.get([this] {
            stable_vector<value_tails<>> made;
            for (std::size_t i = 0; i < modes_.size(); ++i) {
                unknown_value life = predicted_value(on_lattice(i)->model, one_life(), {});
                life.copies = 8;  // its whole table is needed, far into both tails
                made.emplace_back(on_lattice(i), std::move(life));
            }
            return made;
        });
        rough_law first{infinity};
        for (const value_tails<>& each : lives) {
            first = each.rough.centre < first.centre ? each.rough : first;
        }
        vector sums(modes_.size());
        const auto add = [&](double t) {
            const double position = first.centre + first.spread * std::sinh(t);
            vector hazards;
            double weight = first.spread * std::cosh(t);
            for (std::size_t i = 0; i < lives.size() && std::abs(position) < largest_safe_log && weight > 0; ++i) {
                const tails own = lives[i].at(position).first;
                hazards.push_back(own.above > 0 ? own.density / own.above : 0);
                weight *= own.above;
            }
            add_multiple(sums, weight, hazards);
        };
        double step = 0.5;
        for (double t = -half_range; t <= half_range; t += step) {
            add(t);
        }
        double error = infinity;
        for (int halving = 0; halving < max_halvings && !(error < acceptable_error); ++halving) {
            const double before = sums[mode] * step;
            for (double t = step / 2 - half_range; t < half_range; t += step) {
                add(t);
            }
            step /= 2;
            // A halving squares the error.
            error = std::pow(std::abs(sums[mode] * step - before), 1.5);
        }
        error += std::abs(1 - std::accumulate(sums.begin(), sums.end(), 0.0) * step) + acceptable_error;
        for (const value_tails<>& each : lives) {
            error += each.score_error();
        }
        return is_finite(error) ? std::optional{expectation{signed_log::of(sums[mode] * step), std::log(error)}}
                                : std::nullopt;
    }

    /// The distribution function, on its axis, of a reliability, a hazard or a quantile of the whole unit. Each follows
    /// from a sum of hazards, which has corners in every direction of a lattice. Empty unless all modes are exact.
    [[nodiscard]] shared_function<estimate(double)> distribution_of(const quantity& wanted, const axis& line) const {
        const auto* rate = std::get_if<hazard_rate>(&wanted);
        // At the start a hazard may be 0 or infinite, and has no logarithm to convolve.
        const auto is_known = [](const solved_posterior<>& mode) { return mode.model().dimension() == 0; };
        if (!are_exact_ || modes_.size() < 2 || std::any_of(modes_.begin(), modes_.end(), is_known) ||
            std::holds_alternative<mean_life>(wanted) || (rate != nullptr && rate->time() <= 0)) {
            return {};
        }
        if (const auto* share = std::get_if<life_quantile>(&wanted)) {
            return [this, line, log_cumulative = log_cumulative_at(*share),
                    known = detail::share<memo<estimate>>()](double position) {
                // Beyond the range of a double, the tail is known only to be less than at the edge.
                const double inside = std::clamp(position, -largest_safe_log, largest_safe_log);
                const estimate short_of = known->get({inside}, [&] {
                    return sum_of(reliability{line.value(inside).value}, times_for_a_quantile, log_cumulative)
                        .below(log_cumulative);
                });
                const double tail = position < 0 ? 1 - short_of.value : short_of.value;
                const double lost = inside == position ? 0 : tail * (1 - inside / position);
                return estimate{1 - short_of.value + std::copysign(lost, position), short_of.error + lost};
            };
        }
        return [sum = sum_of(wanted, 2), is_hazard = rate != nullptr](double position) {
            const estimate found = sum.below(is_hazard ? position : -position);
            return estimate{is_hazard ? found.value : 1 - found.value, found.error};
        };
    }

    /// The same of a predicted time that is the first of several failures, and so the first of the modes' own. Empty
    /// for any other.
    [[nodiscard]] shared_function<estimate(double)> distribution_of(const event& wanted, const axis& line) const {
        const pivot& reached = wanted.reached;
        if (!are_exact_ || wanted.kind == exposure_kind::below || reached.shape != 1 || reached.earlier != 0 ||
            reached.factor) {
            return {};
        }
        std::vector<law_pointer> laws;
        for (const solved_posterior<>& mode : modes_) {
            laws.push_back(wanted.kind == exposure_kind::waiting ? mode.predictive(wait_event{wanted})
                                                                 : mode.predictive(wanted));
        }
        return [laws = std::move(laws), line](double position) {
            double survives = 1;
            for (const law_pointer& law : laws) {
                survives *= law->tails_at(line.value(position).value, false).above;
            }
            return estimate{1 - survives, target_error};
        };
    }

    /// For a time that is the least of the modes' own, give or take a change of the probability. `law_in` gives such a
    /// time in one mode. The least is large only if all are, and small if one is.
    [[nodiscard]] verdict of_first(const moment& wanted, function_ref<law_pointer(std::size_t)> law_in) const {
        const bool is_late = wanted.order > 0;
        const moment share{wanted.kind, wanted.order / static_cast<double>(modes_.size())};
        std::vector<verdict> own;
        for (std::size_t i = 0; i < modes_.size(); ++i) {
            const law_pointer law = law_in(i);
            if (verdict alone = law->has_moment(wanted); is_late ? alone.is_yes() : alone.is_no()) {
                return alone;
            }
            own.push_back(law->has_moment(is_late ? share : wanted));
        }
        const auto decides = [is_late](const verdict& each) { return is_late ? each.is_no() : each.is_yes(); };
        return std::all_of(own.begin(), own.end(), decides) ? own.front() : verdict{};
    }

    /// For a quantity that is the sum of the modes' own, and a moment that grows with it.
    [[nodiscard]] verdict of_sum(const moment& wanted, const quantity& term) const {
        verdict found = verdict::yes();
        for (std::size_t i = 0; i < modes_.size() && !found.is_no(); ++i) {
            const verdict own = marginal(i, term)->has_moment(wanted);
            found = own.is_yes() ? found : own;
        }
        return found;
    }

    /// The life of one new unit.
    [[nodiscard]] law_pointer life(std::size_t mode) const { return modes_[mode].predictive(one_life()); }

    [[nodiscard]] interval log_marginal_likelihood() const {
        interval sum;
        for (const solved_posterior<>& mode : modes_) {
            const interval own = mode.log_marginal_likelihood();
            sum = {sum.lower + own.lower, sum.upper + own.upper};
        }
        return sum;
    }

private:
    /// At which the laws of the cumulative hazards are needed, for all the figures of a quantile.
    static constexpr double times_for_a_quantile = 16;

    static event one_life() { return {"a life", exposure_kind::from_new, {}, pivot::gamma(1, 1)}; }

    /// The same posterior on a lattice, over which the tails of a new quantity take a small share of the time.
    [[nodiscard]] const std::shared_ptr<const integrated_posterior<>>& on_lattice(std::size_t mode) const {
        return lattices_[mode].get([&] {
            const model_pointer model = make_general_model<purpose::posterior, false>(problems_[mode].request);
            return share<integrated_posterior<>>(model, share<posterior_verdicts>(), true);
        });
    }

    /// Of the modes' hazards, or for a reliability their cumulative ones. `focus` is the log sum that matters, if only
    /// one does.
    [[nodiscard]] sum_of_positives<> sum_of(const quantity& wanted, double copies, double focus = unknown) const {
        constexpr double least_spread = 2;  // of a log term that has a long way to go before it counts in the sum
        const double sign = std::holds_alternative<reliability>(wanted) ? -1 : 1;
        std::vector<std::shared_ptr<value_tails<>>> laws;
        rough_law largest{-infinity};
        for (std::size_t i = 0; i < modes_.size(); ++i) {
            const statistical_model& model = on_lattice(i)->model;
            unknown_value own = marginal_value<true>(model, model.estimand_of(wanted, {}));
            own.enough = model.dimension() > 1 ? 1e-7 : 1e-9;  // along one line, more digits cost next to nothing
            own.copies = copies * static_cast<double>(modes_.size());
            const rough_law& rough =
                laws.emplace_back(std::make_shared<value_tails<>>(on_lattice(i), std::move(own)))->rough;
            largest = sign * rough.centre > largest.centre ? rough_law{sign * rough.centre, rough.spread} : largest;
        }
        const rough_law needed = is_nan(focus) ? rough_law{largest.centre, std::max(largest.spread, least_spread)}
                                               : rough_law{focus, least_spread};
        std::vector<sum_of_positives<>::term> terms;
        for (const std::shared_ptr<value_tails<>>& law : laws) {
            // A table over the whole of a far wider law would not resolve the little of it that counts.
            if (law->rough.spread > needed.spread) {
                law->rough = {sign * needed.centre, needed.spread};
            }
            const auto at = [law, sign](double log_hazard) {
                const auto [found, error] = law->at(sign * log_hazard);
                return std::pair{found.stretched(sign), error + law->lattice_error(found)};
            };
            terms.push_back({at, sign * law->rough.centre, law->rough.spread});
        }
        return sum_of_positives<>{terms};
    }

    std::vector<independent_mode> problems_;
    std::vector<solved_posterior<>> modes_;
    std::vector<lazy<std::shared_ptr<const integrated_posterior<>>>> lattices_;
    lazy<stable_vector<value_tails<>>> lives_;
    bool are_exact_ = true;  ///< and each has a declared law on the logarithm of the time
};

}  // namespace lifetest::detail
