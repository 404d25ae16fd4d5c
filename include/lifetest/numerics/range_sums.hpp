#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

#include <lifetest/core/detail/on_demand.hpp>

namespace lifetest::detail {

/// The places from `first` up to, but not including, `last`, with a value.
struct weighted_range {
    std::size_t first = 0;
    std::size_t last = 0;
    double weight = 0;
};

/// In rising order, with equal ranges added up.
template <on_demand = 0>
std::vector<weighted_range> merged(std::vector<weighted_range> ranges) {
    const auto ends = [](const weighted_range& range) { return std::pair{range.first, range.last}; };
    std::sort(ranges.begin(), ranges.end(), [&](const auto& a, const auto& b) { return ends(a) < ends(b); });
    std::vector<weighted_range> result;
    for (const weighted_range& range : ranges) {
        if (result.empty() || ends(result.back()) != ends(range)) {
            result.push_back({range.first, range.last});
        }
        result.back().weight += range.weight;
    }
    return result;
}

/// Sums between values and ranges of them, through a segment tree. Differences of running totals would be quicker, but
/// would lose a small sum beside large ones.
template <on_demand = 0>
class range_sums {
public:
    range_sums(std::size_t size, std::vector<weighted_range> ranges) : size_{size}, ranges_{std::move(ranges)} {}

    [[nodiscard]] const std::vector<weighted_range>& ranges() const { return ranges_; }

    /// For each range, the sum of the values in it.
    [[nodiscard]] std::vector<double> within(const std::vector<double>& values) const {
        std::vector<double> tree(size_);
        tree.insert(tree.end(), values.begin(), values.end());
        for (std::size_t node = size_; node-- > 1;) {
            tree[node] = tree[2 * node] + tree[2 * node + 1];
        }
        std::vector<double> sums(ranges_.size());
        for_each_node([&](std::size_t range, std::size_t node) { sums[range] += tree[node]; });
        return sums;
    }

    /// For each place, the sum over the ranges that cover it of their weights times a factor, if any are given.
    [[nodiscard]] std::vector<double> covering(const std::vector<double>& factors = {}) const {
        std::vector<double> tree(2 * size_);
        for_each_node([&](std::size_t range, std::size_t node) {
            tree[node] += ranges_[range].weight * (factors.empty() ? 1 : factors[range]);
        });
        for (std::size_t node = 2; node < tree.size(); ++node) {
            tree[node] += tree[node / 2];
        }
        return {tree.begin() + static_cast<std::ptrdiff_t>(size_), tree.end()};
    }

private:
    template <std::invocable<std::size_t, std::size_t> Visit>
    void for_each_node(const Visit& visit) const {
        for (std::size_t i = 0; i < ranges_.size(); ++i) {
            for (std::size_t left = size_ + ranges_[i].first, right = size_ + ranges_[i].last; left < right;
                 left /= 2, right /= 2) {
                if (left % 2 == 1) {
                    visit(i, left++);
                }
                if (right % 2 == 1) {
                    visit(i, --right);
                }
            }
        }
    }

    std::size_t size_;
    std::vector<weighted_range> ranges_;
};

}  // namespace lifetest::detail
