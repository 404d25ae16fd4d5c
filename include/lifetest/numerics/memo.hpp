#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <mutex>
#include <utility>

#include <lifetest/numerics/function_ref.hpp>

namespace lifetest::detail {

/// The last few results of a costly function of two numbers, in an object that threads may share. A result is the same
/// whoever computes it, so no lock is held meanwhile.
template <std::copyable Result>
class memo {
public:
    using arguments = std::array<double, 2>;

    Result get(const arguments& key, function_ref<Result()> compute) const {
        {
            const std::scoped_lock lock{mutex_};
            for (std::size_t i = 0; i < std::min(count_, entries_.size()); ++i) {
                if (entries_[i].first == key) {
                    return entries_[i].second;
                }
            }
        }
        Result result = compute();
        const std::scoped_lock lock{mutex_};
        entries_[count_++ % entries_.size()] = {key, result};
        return result;
    }

private:
    static constexpr std::size_t capacity = 8;  ///< the median and the ends of the usual intervals

    mutable std::mutex mutex_;
    mutable std::array<std::pair<arguments, Result>, capacity> entries_{};
    mutable std::size_t count_ = 0;
};

}  // namespace lifetest::detail
