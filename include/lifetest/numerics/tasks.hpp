#pragma once

#include <cstddef>

#include <lifetest/core/detail/on_demand.hpp>
#include <lifetest/numerics/function_ref.hpp>

namespace lifetest::detail {

inline constexpr std::size_t most_threads = 4096;  ///< more is a slip of the hand

using task = function_ref<void(std::size_t index)>;

/// How the calling thread shares out its tasks. A pointer leaves the code of threads to the programs that ask for them.
struct task_sharing {
    std::size_t threads = 1;
    void (*run)(std::size_t threads, std::size_t count, task each) = nullptr;
};

template <on_demand = 0>
task_sharing& sharing_on_this_thread() {
    thread_local task_sharing own;
    return own;
}

/// Each task must write its own results, and the caller must combine them in the order of the indices. The answer is
/// then the same to the last bit for any number of threads.
template <on_demand = 0>
[[gnu::noinline]] void run_tasks(std::size_t count, task each) {
    if (const task_sharing sharing = sharing_on_this_thread(); sharing.threads > 1 && count > 1) {
        sharing.run(sharing.threads, count, each);
        return;
    }
    for (std::size_t index = 0; index < count; ++index) {
        each(index);
    }
}

}  // namespace lifetest::detail
