#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/models/detail/block_model.hpp>
#include <lifetest/models/detail/moved_family.hpp>
#include <lifetest/models/detail/telling_step.hpp>
#include <lifetest/numerics/linear/ascent.hpp>

namespace lifetest::detail {

/// The places from which the maxima of a likelihood are searched for. They depend on the data alone.
template <bool TakesAnyLaw>
class starting_points {
public:
    explicit starting_points(const block_model<>& model) : model_{model} {}

    [[nodiscard, gnu::cold]] std::vector<vector> all() const {
        parameter_values prototype = model_.values({});
        std::vector<member> found{member::of(prototype.all())};
        for (const likelihood_block<>& block : model_.blocks) {
            if (model_.design()) {
                regress(block, found.front());
            }
            std::vector<member> own =
                of_law(block.law, block.offset, failures_of(block, found.front()), found.front(), block);
            // The modes are independent, so they go through their starts side by side.
            while (found.size() < own.size()) {
                found.push_back(member{found.back()});
            }
            for (std::size_t i = 0; i < found.size(); ++i) {
                const auto first = own[std::min(i, own.size() - 1)].begin() + static_cast<std::ptrdiff_t>(block.offset);
                std::copy_n(first, block.law.facts().specs.size(), &found[i][block.offset]);
            }
        }
        std::vector<vector> result;
        result.reserve(found.size());
        for (const member& each : found) {
            result.push_back(model_.positions(each));
        }
        return result;
    }

    /// The units of the unknowns near these values. A real parameter that is not declared may be of any size, and so
    /// may the coefficients that add to a time.
    [[nodiscard, gnu::cold]] vector units_at(parameter_view at) const {
        vector units = model_.units();
        const family_member whole{model_.law(), at};
        for (std::size_t place = 0; place < units.size(); ++place) {
            const std::size_t index = model_.unknowns()[place].index;
            if (!has_any_size(model_.unknowns()[place])) {
                continue;
            }
            if (index >= model_.law_size()) {
                constexpr double early = -2;  // in log H, and before a defective law levels off
                const double spread = whole.wide_time(early).value - whole.wide_time(2 * early).value;
                units[place] *= spread > 0 && is_finite(spread) ? spread : 1;
                continue;
            }
            holds_for_each_law(*model_.request.law, [&](const family& law, std::size_t offset) {
                const auto stepped = [&](double step) {
                    parameter_values there{at.subspan(offset)};
                    there[index - offset] = at[index].value + step;
                    return there;
                };
                if (index >= offset && index < offset + law.facts().specs.size()) {
                    units[place] = telling_step(law, stepped, 1);
                }
                return true;
            });
        }
        return units;
    }

    [[nodiscard]] bool has_any_size(const unknown_parameter& which) const {
        return which.is_real_line() &&
               (model_.adds_to_time() || (model_.parts.empty() && which.index < model_.law_size()));
    }

private:
    using member = trivial_vector<number>;
    using sample = std::vector<weighted_time>;

    /// More tell a start nothing.
    static constexpr std::size_t most_times = 2000;
    // Of a search for a start.
    static constexpr double rough_tolerance = 1e-3;
    static constexpr int rough_iterations = 40;

    void set(member& at, std::size_t index, const number& value) const {
        if (const auto& place = model_.place_of(index)) {
            const unknown_parameter& which = model_.unknowns()[*place];
            at[index] = model_.is_rate_alias(index) || which.line.range().contains(value.value)
                            ? value
                            : which.value(which.position(value));
        }
    }

    /// The coefficients by least squares on every row, failed or not.
    [[gnu::cold]] void regress(const likelihood_block<>& block, member& at) const {
        constexpr double ridge = 1e-9;  // for collinear covariates
        const std::size_t size = block.origin.width() - 1;
        constexpr std::size_t enough_rows = 32 * chunk_size;
        const std::size_t stride = (block.rows[0].size() + block.rows[1].size()) / enough_rows + 1;
        matrix gram{size + 1, size + 1};
        for (const term_rows<>* rows : {&block.rows[0], &block.rows[1], &block.rows[2], &block.interval_ends}) {
            add_multiple(gram.cells(), 1, rows->gram(block.origin, stride).cells());
        }
        matrix normal{0, size};
        for (std::size_t i = 0; i < size; ++i) {
            normal.add_row(gram[i].first(size));
            normal[i][i] += ridge * gram[0][0] * (i == 0 ? 1 : std::pow(block.origin.spreads[i - 1], 2));
        }
        if (const std::optional<matrix> lower = cholesky(normal)) {
            const matrix inverse = inverse_of_lower(*lower);
            const vector solution = inverse.combine(inverse * gram[size].first(size));
            for (std::size_t j = 1; j < size; ++j) {
                set(at, model_.law_size() + j - 1, solution[j]);
            }
        }
    }

    /// The times of some of the failures, in rising order, as they would be at the use condition. If there are none,
    /// the survivors stand in.
    [[nodiscard]] sample failures_of(const likelihood_block<>& block, const member& at) const {
        vector to_use(block.origin.width());
        block.origin.to_use_condition(parameter_view{at}.subspan(model_.law_size()), to_use.data());
        const bool may_be_negative = TakesAnyLaw && is_on_whole_line(block.law);
        sample found;
        const auto add = [&](const term_rows<>& rows) {
            for (std::size_t i = 0; i < rows.size(); i += rows.size() / most_times + 1) {
                const double time = model_.design() ? block.origin.time_of(dot(rows.row(i), to_use)) : rows.times[i];
                if (rows.weights[i] > 0 && (time > 0 || may_be_negative)) {
                    found.push_back({time, rows.weights[i]});
                }
            }
        };
        for (const term_rows<>* rows :
             {&block.of(term_kind::density), &block.of(term_kind::cdf), &block.interval_starts, &block.interval_ends}) {
            add(*rows);
        }
        if (found.empty()) {
            add(block.of(term_kind::survival));
        }
        sort_by_time(found);
        return found;
    }

    [[nodiscard, gnu::cold]] std::vector<member> of_law(const family& law, std::size_t offset, const sample& times,
                                                        const member& base, const likelihood_block<>& block) const {
        const std::vector<family_part>& parts = law.facts().parts;
        if (times.empty()) {
            return {base};
        }
        if (!TakesAnyLaw || (law.facts().log_life && !block.origin.adds)) {
            return of_declared(log_life_parts(law, offset).front(), times, base, &law == &block.law ? &block : nullptr);
        }
        if (parts.empty()) {
            return of_undeclared(law, offset, times, base);
        }
        if (law.facts().made_as != composition::defective) {
            return of_populations(law, offset, times, base, block);
        }
        // Either nearly all that can fail have, or the survivors are merely young.
        const double failed = (block.summary.failures + 0.5) / (block.summary.failures + block.summary.survivors + 1);
        std::vector<member> found;
        for (member& at : of_law(*parts[0].law, offset, times, base, block)) {
            for (const double share : {failed, std::sqrt(failed)}) {
                set(at, offset + law.facts().specs.size() - 1, share);
                found.push_back(at);
            }
        }
        return found;
    }

    /// One population takes a run of the ordered failures, and each other the rest.
    [[nodiscard]] std::vector<member> of_populations(const family& law, std::size_t offset, const sample& times,
                                                     const member& base, const likelihood_block<>& block) const {
        constexpr auto runs = std::to_array<interval>({{0, 0.05},
                                                       {0, 0.1},
                                                       {0, 0.2},
                                                       {0, 0.35},
                                                       {0, 0.5},
                                                       {0, 0.65},
                                                       {0, 0.8},
                                                       {0, 0.9},
                                                       {0.1, 0.4},
                                                       {0.2, 0.6},
                                                       {0.3, 0.7},
                                                       {0.4, 0.8},
                                                       {0.6, 0.9},
                                                       {0.1, 0.9}});
        double total = 0;
        for (const weighted_time& each : times) {
            total += each.weight;
        }
        const double failed = block.summary.failures / (block.summary.failures + block.summary.survivors);
        const std::vector<family_part>& parts = law.facts().parts;
        std::vector<member> found;
        for (const interval& run : runs) {
            std::array<sample, 2> sides;
            double before = 0;
            for (const weighted_time& each : times) {
                sides[run.contains((before + each.weight / 2) / total) ? 0 : 1].push_back(each);
                before += each.weight;
            }
            if (sides[0].empty() || sides[1].empty()) {
                sides = {times, times};
            }
            member at = base;
            for (std::size_t i = 0; i < parts.size(); ++i) {
                at = of_law(*parts[i].law, offset + parts[i].offset, sides[std::min<std::size_t>(i, 1)], at, block)
                         .front();
            }
            if (law.facts().made_as == composition::mixture) {
                set(at, offset + law.facts().specs.size() - 1, run.length() * (run.lower == 0 ? failed : 1));
            }
            found.push_back(at);
        }
        return found;
    }

    /// `alone` is the block, if the law must account for its survivors too.
    [[nodiscard, gnu::cold]] std::vector<member> of_declared(const log_life_part& part, const sample& times,
                                                             const member& base,
                                                             const likelihood_block<>* alone) const {
        const extension kind = part.form().kind;
        if (kind == extension::none || !model_.place_of(part.third())) {
            return {matched(part, times, base, alone)};
        }
        const double first = times.front().time;
        const double gap = std::max(times[times.size() / 2].time - first, first / 1000);
        vector thirds{1, 0.25, 5};
        if (kind == extension::log_gamma) {
            thirds = {0.5, -0.7, 1.8};
        } else if (kind == extension::threshold) {
            thirds = {first - std::min(gap, first) / 3, first - std::min(gap, first) / 30, first / 20};
        }
        std::vector<member> found;
        for (const double third : thirds) {
            member at = base;
            set(at, part.third(), third);
            found.push_back(matched(part, times, at, alone));
        }
        return found;
    }

    /// Gives the log times the spread that they have, and puts their mean at the right quantile.
    [[nodiscard, gnu::cold]] member matched(const log_life_part& part, const sample& times, member at,
                                            const likelihood_block<>* alone) const {
        constexpr double least_spread = 1e-6;  // below it the times are equal, and 1 is as good a guess as any
        constexpr std::array log_cumulatives{-1.7559, 0.6103};  // of the normal quantiles at -1 and 1
        const double threshold = part.form().kind == extension::threshold ? at[part.third()].value : 0;
        const double origin = std::log(times.back().time - threshold);
        std::array<double, 3> sums{};
        for (const auto& [time, weight] : times) {
            if (const double y = std::log(time - threshold) - origin; is_finite(y)) {
                sums = {sums[0] + weight, sums[1] + weight * y, sums[2] + weight * y * y};
            }
        }
        const double mean = sums[1] / sums[0];
        const double deviation = std::sqrt(sums[2] / sums[0] - mean * mean);
        const auto log_life = [&](double log_cumulative) {
            const number time =
                part.law->time_at_log_cumulative(parameter_view{at}.subspan(part.offset), log_cumulative);
            return threshold == 0 ? time.log : std::log(time.value - threshold);
        };
        if (part.spread && is_finite(mean)) {
            set(at, *part.spread, 1.0);
            const double own = (log_life(log_cumulatives[1]) - log_life(log_cumulatives[0])) / 2;
            const double ratio = (deviation > least_spread ? deviation : 1) / own;
            set(at, *part.spread,
                std::pow(ratio, part.spread_sign() * (part.form().plain.is_gamma() && ratio < 1 ? 2 : 1)));
        }
        const double failed = alone != nullptr ? std::exp(alone->summary.typical_log_cumulative()) : 1;
        if (const double shift = origin + mean - log_life(std::log(-std::log1p(-failed / 2))); is_finite(shift)) {
            member stretched = at;
            part.stretch(stretched, shift);
            set(at, part.location, stretched[part.location]);
        }
        return at;
    }

    /// Nothing says what the parameters do, so they are tried at all sizes and then fitted to the failures. Further
    /// starts lie to each side.
    [[nodiscard, gnu::cold]] std::vector<member> of_undeclared(const family& law, std::size_t offset,
                                                               const sample& times, member best) const {
        constexpr double side_step = 1.5;  // in units
        const likelihood_terms terms{.densities = times};
        const auto height = [&](parameter_view at) {
            const double value = law.log_likelihood(at.subspan(offset), terms);
            return is_finite(value) ? value : -infinity;
        };
        const double middle = times[times.size() / 2].time;
        trivial_vector<std::size_t> places;
        for (std::size_t i = offset; i < offset + law.facts().specs.size(); ++i) {
            if (is_threshold(model_.specs()[i])) {
                set(best, i, times.front().time - std::max(middle - times.front().time, middle / 8) / 4);
            } else if (const auto place = model_.place_of(i)) {
                places.push_back(*place);
            }
        }
        best = likeliest_sizes(best, places, times, height);
        vector top = model_.positions(best);
        const vector units = units_at(best);
        matrix frame{places.size(), top.size()};
        for (std::size_t k = 0; k < places.size(); ++k) {
            frame[k][places[k]] = units[places[k]] / 4;
        }
        const auto at_positions = [&](vector_view x) { return height(model_.values(x)); };
        const auto expand = [&](vector_view x, const matrix& rows) {
            return expand_by_differences(at_positions, x, rows, units);
        };
        const surface likelihood{at_positions, expand, units};
        if (!places.empty()) {
            const ascent_result end = ascent<>{likelihood, rough_tolerance}.from(top, frame, rough_iterations);
            top = end.is_maximum() ? end.position : top;
        }
        std::vector<member> found{member::of(model_.values(top).all())};
        for (const std::size_t place : places) {
            for (const double step : {-side_step, side_step}) {
                if (!model_.unknowns()[place].is_reflected) {
                    vector aside = top;
                    aside[place] += step * units[place];
                    found.push_back(member::of(model_.values(aside).all()));
                }
            }
        }
        return found;
    }

    /// A parameter is most often a pure number, a time, a rate or a log time. All such choices are tried together,
    /// since one wrong size can make the likelihood 0 whatever the others are, and then each is tried over all sizes.
    [[nodiscard, gnu::cold]] member likeliest_sizes(member best, const trivial_vector<std::size_t>& places,
                                                    const sample& times,
                                                    function_ref<double(parameter_view)> height) const {
        constexpr std::size_t most_together = 4;
        constexpr int sweeps = 3;
        constexpr double longest_step = 100;  // in the logarithm of a parameter
        const double middle = times[times.size() / 2].time;
        const double range = times.back().time - times.front().time;
        const double size = middle > 0 ? middle : range;
        const std::array sizes{1.0, middle, 1 / size, std::log(size), range / 4};
        double highest = height(best);
        const auto consider = [&](const member& at) {
            if (const double own = height(at); own > highest) {
                highest = own;
                best = at;
            }
        };
        const std::size_t together = std::min(places.size(), most_together);
        const auto choices = static_cast<std::size_t>(std::pow(sizes.size(), together));
        for (std::size_t choice = 0; choice < choices; ++choice) {
            member at = best;
            for (std::size_t k = 0, rest = choice; k < together; ++k, rest /= sizes.size()) {
                set(at, model_.unknowns()[places[k]].index, sizes[rest % sizes.size()]);
            }
            consider(at);
        }
        for (int sweep = 0; sweep < sweeps; ++sweep) {
            for (const std::size_t place : places) {
                const vector from = model_.positions(best);
                const double unit = units_at(best)[place];
                for (double step = 0.25; step < longest_step; step *= 2) {
                    for (const double side : {-1, 1}) {
                        vector trial = from;
                        trial[place] += side * step * unit;
                        consider(member::of(model_.values(trial).all()));
                    }
                }
            }
        }
        return best;
    }

    const block_model<>& model_;
};

}  // namespace lifetest::detail
