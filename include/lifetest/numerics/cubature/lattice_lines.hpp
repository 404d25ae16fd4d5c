#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/cubature/line_cut.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>

namespace lifetest::detail {

/// The nodes of a rule whose dimensions from `depth` on are summed out, in lines, and the lines in blocks that make a
/// task each. A sample has no lines, and is only cut into blocks.
template <on_demand = 0>
class lattice_lines {
public:
    struct block {
        std::size_t first;  ///< node
        std::size_t size;
        std::size_t first_line;
        std::size_t first_word;  ///< of its flags
    };

    std::vector<std::uint32_t> points;  ///< for each node, the heaviest of the points that it stands for
    vector weights;
    trivial_vector<block> blocks;

    /// Along the last axis that is left.
    lattice_lines(const point_set<>& rule, std::size_t depth) {
        const bool is_whole = rule.indices.empty() || depth == rule.positions.columns();
        points.reserve(is_whole ? rule.weights.size() : 0);
        weights.reserve(points.capacity());
        for (std::uint32_t each = 0; each < rule.weights.size(); ++each) {
            if (is_whole || each == 0 ||
                !std::equal(&rule.indices[each][0], &rule.indices[each][depth], &rule.indices[each - 1][0])) {
                points.push_back(each);
                weights.push_back(0);
            }
            points.back() = rule.weights[each] > rule.weights[points.back()] ? each : points.back();
            weights.back() += rule.weights[each];
        }
        find_lines(rule, depth, depth - 1);
    }

    /// The same nodes along an earlier axis.
    lattice_lines(const point_set<>& rule, std::size_t depth, const lattice_lines& nodes, std::size_t axis)
        : points(nodes.points.size()), weights(points.size()), sources_(points.size()) {
        std::iota(sources_.begin(), sources_.end(), 0U);
        for (std::size_t k = axis + 1; k < depth; ++k) {
            sort_by([&](std::uint32_t node) { return rule.indices[nodes.points[node]][k]; });
        }
        for (std::size_t i = 0; i < points.size(); ++i) {
            points[i] = nodes.points[sources_[i]];
            weights[i] = nodes.weights[sources_[i]];
        }
        find_lines(rule, depth, axis);
    }

    /// Values at these nodes, from those along the last axis.
    [[nodiscard]] vector gather(const vector& along_last) const {
        vector values = along_last;
        for (std::size_t i = 0; i < sources_.size(); ++i) {
            values[i] = along_last[sources_[i]];
        }
        return values;
    }

    /// The mass of a block where a smooth function, given at its nodes, is at most the level. `slight` is an error
    /// that is harmless in each line.
    [[nodiscard]] double mass_up_to(const block& part, const double* values, double level, double slight) const {
        const double* const masses = &weights[part.first];
        const std::uint32_t* const in_line = &in_line_[part.first_word];
        std::array<std::uint32_t, block_size / flags_in_word + 1> flags;
        double sum = 0;
        std::size_t line = part.first_line;
        std::uint32_t was_below = 0;
        for (std::size_t first = 0; first < part.size; first += block_size) {
            const std::size_t count = std::min(block_size, part.size - first);
            sum += kernels().mass_up_to(values + first, masses + first, count, level, flags.data());
            for (std::size_t done = 0; done < count; done += flags_in_word) {
                const std::uint32_t own = flags[done / flags_in_word];
                std::uint32_t crossings = (own ^ (own << 1U | was_below)) & in_line[(first + done) / flags_in_word];
                was_below = own >> (flags_in_word - 1);
                for (; crossings != 0; crossings &= crossings - 1) {
                    const std::size_t cell = first + done + static_cast<std::size_t>(std::countr_zero(crossings)) - 1;
                    while (starts_[line + 1] <= part.first + cell) {
                        ++line;
                    }
                    const std::size_t start = starts_[line] - part.first;
                    const std::size_t size = starts_[line + 1] - starts_[line];
                    const double cut =
                        mass_of_cut({masses + start, size}, {values + start, size}, cell - start, level, slight);
                    sum += values[cell] <= level ? cut : -cut;
                }
            }
        }
        return sum;
    }

    /// The typical change of a function from one node of a line to the next, each step counted at most as `limit`.
    [[nodiscard]] double typical_step(vector_view values, double limit) const {
        double sum = 0;
        for (std::size_t line = 0; line + 1 < starts_.size(); ++line) {
            for (std::size_t i = starts_[line]; i + 1 < starts_[line + 1]; ++i) {
                const double step = values[i + 1] - values[i];
                sum += is_finite(step) ? std::min(weights[i], weights[i + 1]) * std::clamp(step, -limit, limit) : 0;
            }
        }
        return std::abs(sum);
    }

private:
    static constexpr std::size_t block_size = 4 * batch_size;  ///< at least, since a block ends with a line

    /// A stable sort by counting.
    void sort_by(function_ref<int(std::uint32_t)> key_of) {
        trivial_vector<int> keys(sources_.size());
        std::transform(sources_.begin(), sources_.end(), keys.begin(), key_of);
        const int least = *std::min_element(keys.begin(), keys.end());
        trivial_vector<std::uint32_t> places(
            static_cast<std::size_t>(*std::max_element(keys.begin(), keys.end()) - least) + 2);
        for (const int each : keys) {
            ++places[static_cast<std::size_t>(each - least) + 1];
        }
        std::partial_sum(places.begin(), places.end(), places.begin());
        trivial_vector<std::uint32_t> sorted(sources_.size());
        for (std::size_t i = 0; i < keys.size(); ++i) {
            sorted[places[static_cast<std::size_t>(keys[i] - least)]++] = sources_[i];
        }
        sources_ = std::move(sorted);
    }

    void find_lines(const point_set<>& rule, std::size_t depth, std::size_t axis) {
        for (std::uint32_t i = 0; i < points.size(); ++i) {
            bool goes_on = i % batch_size != 0;
            if (!rule.indices.empty() && i > 0) {
                const lattice_index& own = rule.indices[points[i]];
                const lattice_index& before = rule.indices[points[i - 1]];
                goes_on = true;
                for (std::size_t k = 0; k < depth; ++k) {
                    goes_on = goes_on && own[k] == before[k] + (k == axis ? 1 : 0);
                }
            }
            if (!goes_on && (blocks.empty() || blocks.back().size >= block_size)) {
                blocks.push_back({i, 0, starts_.size(), in_line_.size()});
            }
            if (!goes_on) {
                starts_.push_back(i);
            }
            const std::size_t bit = blocks.back().size++ % flags_in_word;
            if (bit == 0) {
                in_line_.push_back(0);
            }
            in_line_.back() |= static_cast<std::uint32_t>(goes_on) << bit;
        }
        starts_.push_back(static_cast<std::uint32_t>(points.size()));
    }

    trivial_vector<std::uint32_t> sources_;  ///< of each node among those along the last axis; empty for those
    std::vector<std::uint32_t> starts_;
    trivial_vector<std::uint32_t> in_line_;  ///< a flag for each node that follows another of its line
};

}  // namespace lifetest::detail
