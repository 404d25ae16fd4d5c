#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/core/errors.hpp>
#include <lifetest/io/detail/reader/text.hpp>

namespace lifetest::io::detail {

using lifetest::detail::show;

/// A user's text inside a message, shortened between characters.
inline std::string in_quotes(std::string_view text) {
    constexpr std::size_t longest = 60;
    std::string shown = tidy(text);
    if (shown.size() > longest) {
        std::size_t end = longest;
        while (is_continuation(shown[end])) {
            --end;
        }
        shown = shown.substr(0, end) + "...";
    }
    return '"' + shown + '"';
}

inline std::string counted(std::size_t count, const std::string& noun) {
    return show(count) + ' ' + noun + (count == 1 ? "" : "s");
}

[[noreturn]] inline void refuse(std::size_t line, const std::string& cause) {
    throw invalid_input{"line " + show(line) + ": " + cause};
}

/// A list for a message, which spells out its first items and counts the rest.
class short_list {
public:
    void add(const std::string& item) {
        if (++size_ <= spelled_out) {
            text_ += (size_ > 1 ? ", " : "") + item;
        }
    }

    [[nodiscard]] std::size_t size() const { return size_; }

    [[nodiscard]] std::string text() const {
        return size_ > spelled_out ? text_ + " and " + show(size_ - spelled_out) + " more" : text_;
    }

    /// Adds "Ignored as comments: lines 1, 2." unless the list is empty.
    void note(std::vector<std::string>& notes, const std::string& what, const std::string& noun = "line") const {
        if (size_ > 0) {
            notes.push_back(what + ": " + noun + (size_ > 1 ? "s " : " ") + text() + '.');
        }
    }

private:
    static constexpr std::size_t spelled_out = 10;
    std::string text_;
    std::size_t size_ = 0;
};

}  // namespace lifetest::io::detail
