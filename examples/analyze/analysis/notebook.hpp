#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "results.hpp"
#include "terminal/progress_line.hpp"

namespace analyze {

/// For a figure that comes unasked: a method that the data or the law rule out then costs only a note.
template <std::invocable Compute>
auto where_it_applies(Compute compute) {
    return [compute] {
        try {
            return compute();
        } catch (const lifetest::invalid_input& error) {
            throw lifetest::does_not_exist{error.what()};
        }
    };
}

/// Computes each figure on its own, so that one that fails costs only a note.
class notebook {
public:
    notebook(std::vector<note>& notes, terminal::progress_line& progress) : notes_{notes}, progress_{progress} {}

    [[nodiscard]] terminal::progress_line& progress() const { return progress_; }

    /// Writes to the same list. `name` is what the library's messages call the row.
    [[nodiscard]] notebook about(const std::string& row, const std::string& name) const {
        notebook narrowed{notes_, progress_};
        narrowed.row_ = row;
        narrowed.name_ = name;
        return narrowed;
    }

    void add(const std::string& text) {
        std::string pattern = text;
        for (const std::string& part : {name_, row_}) {
            pattern.erase(std::min(pattern.find(part), pattern.size()), part.size());
        }
        notes_.push_back({text, row_, pattern});
    }

    template <std::invocable Compute>
    std::optional<std::invoke_result_t<Compute>> attempt(const std::string& subject, const Compute& compute) {
        try {
            return compute();
        } catch (const lifetest::does_not_exist& error) {
            add(subject + ": " + error.what() + '.');
        } catch (const lifetest::not_converged& error) {
            add(subject + " was not computed: " + error.what() + '.');
        }
        return std::nullopt;
    }

    /// A figure of `source`, times `unit`. If the source itself is missing, its note has been made already.
    template <std::movable Source, std::invocable<const Source&> Compute>
    figure figure_of(const std::optional<Source>& source, const std::string& subject, double unit,
                     const Compute& compute) {
        const auto value = source ? attempt(subject, [&] { return compute(*source); }) : std::nullopt;
        return value ? scaled(*value, unit, subject) : figure{};
    }

private:
    figure scaled(double value, double unit, const std::string& subject) {
        if (!std::isfinite(value * unit)) {
            add(subject + ": it is infinite, or beyond the range of a double.");
            return {};
        }
        return value * unit;
    }

    figure scaled(const lifetest::interval& range, double unit, const std::string& subject) {
        const lifetest::interval result{range.lower * unit, range.upper * unit};
        if (!std::isfinite(result.lower) || !std::isfinite(result.upper)) {
            add(subject + ": an end is unbounded, or beyond the range of a double.");
        }
        return result;
    }

    std::vector<note>& notes_;
    terminal::progress_line& progress_;
    std::string row_;
    std::string name_;
};

}  // namespace analyze
