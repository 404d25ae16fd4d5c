#pragma once

#include <cmath>
#include <string>
#include <variant>

#include "../analysis/results.hpp"
#include "../text/number_text.hpp"

// The figures of an answer as a phrase. `unit` is that of time, after a space.
namespace analyze {

enum class scale { time, share, count, other };

/// A share close to 1 needs its distance from 1 to show.
inline double gap_of(double value, scale kind, double other_gap = 0) {
    return kind == scale::share && value < 1 && (other_gap <= 0 || 1 - value < other_gap) ? 1 - value : other_gap;
}

/// Such as "3010 hours (1400 to 5600)".
inline std::string stated(const answer& result, scale kind, const std::string& unit) {
    const auto* const range = std::get_if<lifetest::interval>(&result.range);
    const double width = range != nullptr && std::isfinite(range->length()) ? range->length() : 0;
    const auto text = [&](double value) {
        return kind == scale::count ? exact_text(value) : brief_text(value, gap_of(value, kind, width), result.error);
    };
    return text(std::get<double>(result.value)) + (kind == scale::time ? unit : "") +
           (range != nullptr ? " (" + text(range->lower) + " to " + text(range->upper) + ')' : "");
}

/// Rounded to the cautious side, and never as far as the estimate.
inline std::string bounded(const answer& result, scale kind, const std::string& unit, double level) {
    const bool is_upper = kind == scale::other;  // a hazard
    const double bound = std::get<double>(result.bound);
    const auto* const value = std::get_if<double>(&result.value);
    const double place = brief_place(bound, gap_of(bound, kind, value != nullptr ? std::abs(*value - bound) : 0));
    double cautious = bound;
    if (place > 0 && std::isfinite(place)) {
        cautious = (is_upper ? std::ceil(bound / place) : std::floor(bound / place)) * place;
    }
    return (is_upper ? "at most " : "at least ") + rounded_text(cautious, place / 2) +
           (kind == scale::time ? unit : "") + ", with " + percent_text(level) +
           (result.source == method::posterior ? " probability" : " confidence");
}

}  // namespace analyze
