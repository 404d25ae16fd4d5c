#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "../text/labels.hpp"
#include "advice.hpp"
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

/// For a check that nobody asked for, whose failure is not worth a note.
template <std::invocable Compute>
std::optional<std::invoke_result_t<Compute>> if_possible(const Compute& compute) {
    try {
        return where_it_applies(compute)();
    } catch (const lifetest::does_not_exist&) {
        return std::nullopt;
    } catch (const lifetest::not_converged&) {
        return std::nullopt;
    }
}

/// Computes each figure on its own, so that one that fails costs only a note. A copy writes to the same list, and
/// `of`, `by` and `about` give copies whose notes say more closely what is missing.
class notebook {
public:
    notebook(std::vector<note>& notes, terminal::progress_line& progress, const options& chosen)
        : notes_{&notes}, progress_{&progress}, chosen_{&chosen} {}

    [[nodiscard]] terminal::progress_line& progress() const { return *progress_; }

    [[nodiscard]] notebook with(adviser advice) const {
        notebook copy = *this;
        copy.adviser_ = std::make_shared<const adviser>(std::move(advice));
        return copy;
    }

    /// Such as "mode A".
    [[nodiscard]] notebook of(const std::string& owner) const {
        notebook copy = *this;
        copy.owner_ = owner;
        return copy;
    }

    /// Such as "posterior".
    [[nodiscard]] notebook by(const std::string& method) const {
        notebook copy = *this;
        copy.method_ = method + ' ';
        return copy;
    }

    /// `name` is what the library's messages call the row.
    [[nodiscard]] notebook about(const std::string& row, const std::string& name = "") const {
        notebook copy = *this;
        copy.row_ = row_label(row, *chosen_);
        copy.name_ = name;
        return copy;
    }

    void add(const std::string& sentence, bool is_infinite_moment = false) const {
        const std::string text = sentence_of(owner_, sentence);
        std::string pattern = text;
        for (const std::string& part : {name_, row_}) {
            pattern.erase(std::min(pattern.find(part), pattern.size()), part.size());
        }
        notes_->push_back({text, row_, pattern, is_infinite_moment});
    }

    void add_missing(const std::string& what, const std::string& reason) const {
        add("there is no " + subject(what) + ": " + reason + '.');
    }

    /// `what` is in words.
    template <std::invocable Compute>
    std::optional<std::invoke_result_t<Compute>> attempt(const std::string& what, const Compute& compute) const {
        try {
            return compute();
        } catch (const lifetest::does_not_exist& error) {
            add(sentence_for(what, error));
        } catch (const lifetest::not_converged& error) {
            add("the " + subject(what) + " was not computed: " + with_advice(error) + '.');
        }
        return std::nullopt;
    }

    /// A figure of `source`, times `unit`. If the source itself is missing, its note has been made already.
    template <std::movable Source, std::invocable<const Source&> Compute>
    [[nodiscard]] figure figure_of(const std::optional<Source>& source, const std::string& key, double unit,
                                   const Compute& compute) const {
        const std::string what = figure_label(key);
        const auto value_or_infinite = [&]() -> figure {
            try {
                return scaled(compute(*source), unit, what);
            } catch (const lifetest::infinite_value& error) {
                add(sentence_for(what, error), what.ends_with("mean") || what == "variance");
                return infinite{};
            }
        };
        return source ? attempt(what, value_or_infinite).value_or(figure{}) : figure{};
    }

private:
    [[nodiscard]] std::string subject(const std::string& what) const {
        return method_ + what + (row_.empty() ? "" : " for " + row_);
    }

    /// Many messages name their subject themselves.
    [[nodiscard]] std::string sentence_for(const std::string& what, const std::exception& error) const {
        std::string message = with_advice(error) + '.';
        const bool names_it =
            message.starts_with("the " + what + ' ') ||
            (!name_.empty() && message.starts_with("the ") && message.find(name_) != std::string::npos);
        if (names_it && (row_.empty() || !name_.empty())) {
            return message;
        }
        const bool is_infinite = dynamic_cast<const lifetest::infinite_value*>(&error) != nullptr;
        return (is_infinite ? "the " + subject(what) + " is infinite" : "there is no " + subject(what)) +
               (message.find(':') == std::string::npos ? ": " : ", since ") + message;
    }

    /// A step that an earlier note names is not repeated.
    [[nodiscard]] std::string with_advice(const std::exception& error) const {
        const auto* const parts = dynamic_cast<const lifetest::detail::advice*>(&error);
        auto steps = parts != nullptr && adviser_ ? (*adviser_)(parts->remedies) : std::vector<std::string>{};
        std::erase_if(steps, [this](const std::string& step) {
            const auto names_it = [&step](const note& old) {
                return old.text.find(step.substr(1)) != std::string::npos;
            };
            return std::any_of(notes_->begin(), notes_->end(), names_it);
        });
        return lifetest::detail::with_advice(reason_in(error), steps);
    }

    [[nodiscard]] figure scaled(double value, double unit, const std::string& what) const {
        if (std::isfinite(value * unit)) {
            return value * unit;
        }
        add("the " + subject(what) + (std::isfinite(value) ? " is" : " is infinite, or") +
            " beyond the range of a double.");
        return std::isinf(value) && value > 0 ? figure{infinite{}} : figure{};
    }

    [[nodiscard]] figure scaled(const lifetest::interval& range, double unit, const std::string& what) const {
        const lifetest::interval result{range.lower * unit, range.upper * unit};
        if (!std::isfinite(result.lower) || !std::isfinite(result.upper)) {
            add("an end of the " + subject(what) + " is unbounded, or beyond the range of a double.");
        }
        return result;
    }

    std::vector<note>* notes_;
    terminal::progress_line* progress_;
    const options* chosen_;
    std::shared_ptr<const adviser> adviser_;
    std::string owner_;
    std::string method_;
    std::string row_;
    std::string name_;
};

}  // namespace analyze
