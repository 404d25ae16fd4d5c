#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <future>
#include <thread>
#include <utility>
#include <vector>

#include <lifetest/core/errors.hpp>
#include <lifetest/numerics/tasks.hpp>

namespace lifetest {

namespace detail {

/// Tasks are claimed in rising order and all that are claimed finish, so the error thrown is that of one thread alone.
inline void run_on_threads(std::size_t threads, std::size_t count, task each) {
    std::vector<std::exception_ptr> errors(count);
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
        for (std::size_t index = next++; index < count; index = next++) {
            try {
                each(index);
            } catch (...) {
                errors[index] = std::current_exception();
                next = count;
            }
        }
    };
    std::vector<std::future<void>> helpers;
    while (helpers.size() + 1 < std::min(threads, count)) {
        helpers.push_back(std::async(std::launch::async, work));
    }
    // Every thread is busy, so the tasks within a task stay on its own.
    const task_sharing outer = std::exchange(sharing_on_this_thread(), {});
    work();
    sharing_on_this_thread() = outer;
    helpers.clear();  // which waits for them
    for (const std::exception_ptr& error : errors) {
        if (error) {
            std::rethrow_exception(error);
        }
    }
}

}  // namespace detail

/// While it lives, the thread that made it shares its work on posteriors of more than two unknowns among `count`
/// threads, itself included; 0 means one for each core. Every figure has the same bits for any count. Your own laws,
/// priors and quantities are then called from several threads at once.
class scoped_threads {
public:
    [[nodiscard]] explicit scoped_threads(std::size_t count) : outer_{detail::sharing_on_this_thread()} {
        detail::require_count("threads", count, 0, detail::most_threads);
        detail::sharing_on_this_thread() = {count > 0 ? count : std::thread::hardware_concurrency(),
                                            detail::run_on_threads};
    }
    scoped_threads(const scoped_threads&) = delete;
    scoped_threads& operator=(const scoped_threads&) = delete;
    ~scoped_threads() { detail::sharing_on_this_thread() = outer_; }

private:
    detail::task_sharing outer_;
};

}  // namespace lifetest
