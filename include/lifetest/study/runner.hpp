#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <future>
#include <string>
#include <thread>
#include <vector>
#include <version>

#ifdef __cpp_lib_jthread
#include <stop_token>
#endif

#include <lifetest/core/progress.hpp>
#include <lifetest/study/detail/tally.hpp>

namespace lifetest {

struct study_options {
    std::uint64_t replications = 1000;
    std::uint64_t first = 0;  ///< the number of the first replication; parts of a study differ in this
    std::uint64_t seed = 0;
    std::size_t threads = 0;  ///< 0 for one on each core
    std::string title{};      ///< labels the rows in a table of several studies

    /// Called on the caller's thread, about ten times a second and once at the end.
    progress_callback progress{};

#ifdef __cpp_lib_jthread
    /// On a request to stop, the batches under way finish and the result covers those done.
    std::stop_token stop{};
#endif
};

namespace detail::studies {

/// Hands out replications in rising order and finishes all that it claims, so those done never have a gap.
template <std::invocable<std::uint64_t, std::vector<tally>&> Replicate>
class runner {
public:
    runner(const study_options& options, const Replicate& replicate) : options_{options}, replicate_{replicate} {}

    /// Adds to `totals`, and returns the number of replications done.
    std::uint64_t run(std::vector<tally>& totals) {
        std::vector<std::future<share>> workers;
        try {
            workers.reserve(thread_count());
            while (workers.size() < thread_count()) {
                workers.push_back(std::async(std::launch::async, &runner::work, this, totals.size()));
            }
            for (const auto& worker : workers) {
                while (worker.wait_for(std::chrono::milliseconds{100}) != std::future_status::ready) {
                    report();
                }
            }
        } catch (...) {
            halted_ = true;  // the futures wait for their threads as they are destroyed
            throw;
        }
        collect(workers, totals);
        report();
        return done_;
    }

private:
    struct share {
        std::vector<tally> tallies{};
        std::exception_ptr error{};
        std::uint64_t failed_at = 0;
    };

    [[nodiscard]] std::size_t thread_count() const {
        const std::uint64_t wanted = options_.threads > 0 ? options_.threads : std::thread::hardware_concurrency();
        return static_cast<std::size_t>(std::clamp<std::uint64_t>(wanted, 1, options_.replications));
    }

    [[nodiscard]] bool is_stopped() const {
#ifdef __cpp_lib_jthread
        return halted_ || options_.stop.stop_requested();
#else
        return halted_;
#endif
    }

    /// Cheap replications are claimed in batches, or the threads would spend their time contending for the counter.
    share work(std::size_t figures) {
        using clock = std::chrono::steady_clock;
        constexpr std::uint64_t largest_batch = 64;
        share mine{std::vector<tally>(figures)};
        for (std::uint64_t batch = 1; !is_stopped();) {
            const std::uint64_t begin = next_.fetch_add(batch);
            if (begin >= options_.replications) {
                break;
            }
            const clock::time_point started = clock::now();
            work_through(begin, std::min(begin + batch, options_.replications), mine);
            const bool cheap = clock::now() - started < std::chrono::microseconds{200};
            batch = cheap ? std::min(2 * batch, largest_batch) : (batch + 1) / 2;
        }
        return mine;
    }

    void work_through(std::uint64_t begin, std::uint64_t end, share& mine) {
        for (std::uint64_t index = begin; index < end; ++index) {
            try {
                replicate_(options_.first + index, mine.tallies);
            } catch (...) {
                mine.error = std::current_exception();
                mine.failed_at = index;
                halted_ = true;
                return;
            }
        }
        done_ += end - begin;
    }

    /// Of several errors the earliest is thrown, as it would be with one thread.
    static void collect(std::vector<std::future<share>>& workers, std::vector<tally>& totals) {
        share earliest;
        for (auto& worker : workers) {
            const share finished = worker.get();
            merge_tallies(totals, finished.tallies);
            if (finished.error && (!earliest.error || finished.failed_at < earliest.failed_at)) {
                earliest = finished;
            }
        }
        if (earliest.error) {
            std::rethrow_exception(earliest.error);
        }
    }

    void report() const {
        if (options_.progress) {
            options_.progress(done_, options_.replications);
        }
    }

    const study_options& options_;
    const Replicate& replicate_;
    std::atomic<bool> halted_ = false;
    // On a cache line of their own, so that writing the counters does not slow the reading of the members above.
    alignas(64) std::atomic<std::uint64_t> next_ = 0;
    std::atomic<std::uint64_t> done_ = 0;
};

}  // namespace detail::studies
}  // namespace lifetest
