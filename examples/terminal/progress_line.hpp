#pragma once

#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

#include <lifetest/core/progress.hpp>

namespace terminal {

/// One line on standard error that says what a slow run is doing, wiped at the end. It stays silent unless that is a
/// terminal, so logs stay clean. A thread draws it, since a single figure cannot say how far it has come.
class progress_line {
public:
    progress_line() {
        if (isatty(fileno(stderr)) != 0) {
            drawer_ = std::thread{[this] { draw_until_done(); }};
        }
    }

    progress_line(const progress_line&) = delete;
    progress_line& operator=(const progress_line&) = delete;

    ~progress_line() {
        if (drawer_.joinable()) {
            {
                const std::lock_guard lock{mutex_};
                is_done_ = true;
            }
            done_.notify_one();
            drawer_.join();
        }
    }

    void start(const std::string& task) {
        const std::lock_guard lock{mutex_};
        task_ = task.substr(0, task_width);
        share_.reset();
    }

    /// Shows how much of the task is done.
    [[nodiscard]] lifetest::progress_callback callback() {
        return [this](std::uint64_t done, std::uint64_t total) {
            const std::lock_guard lock{mutex_};
            share_ = done < total ? static_cast<double>(done) / static_cast<double>(total) : 1;
        };
    }

private:
    // With the share and the seconds, these fit 80 columns.
    static constexpr std::size_t task_width = 40;
    static constexpr std::size_t bar_width = 20;

    static constexpr std::chrono::seconds delay{1};  ///< a shorter run would only flicker
    static constexpr std::chrono::milliseconds frame{200};

    void draw_until_done() {
        const auto started = std::chrono::steady_clock::now();
        std::unique_lock lock{mutex_};
        for (std::chrono::milliseconds wait = delay; !done_.wait_for(lock, wait, [this] { return is_done_; });
             wait = frame) {
            const auto elapsed =
                std::chrono::duration_cast<std::chrono::seconds>(std::chrono::steady_clock::now() - started);
            draw(task_ + bar() + ", " + std::to_string(elapsed.count()) + " s");
        }
        if (drawn_ > 0) {
            draw("");
        }
    }

    [[nodiscard]] std::string bar() const {
        if (!share_) {
            return "";
        }
        const auto filled = static_cast<std::size_t>(*share_ * bar_width);
        return " [" + std::string(filled, '#') + std::string(bar_width - filled, '.') + "] " +
               std::to_string(static_cast<int>(100 * *share_)) + '%';
    }

    /// Not through std::cerr, which would flush std::cout from this thread.
    void draw(const std::string& text) {
        std::fprintf(stderr, "%-*s\r", static_cast<int>(drawn_), text.c_str());
        drawn_ = text.size();
    }

    std::mutex mutex_;
    std::condition_variable done_;
    bool is_done_ = false;
    std::string task_;
    std::optional<double> share_;
    std::size_t drawn_ = 0;
    std::thread drawer_;
};

}  // namespace terminal
