#pragma once

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>
#include <string>
#include <vector>

#include "comparison.hpp"

// A comparison in words, for every form of output.
namespace reproduce {

inline constexpr const char* rule_of_agreement =
    "Ours is followed by its Monte Carlo standard error. A simulated figure agrees within three standard errors of the "
    "difference, and a computed one to two in its last digit or to five digits. A table agrees if 19 figures in 20 do.";

/// To the printed decimals, with any Monte Carlo error.
inline std::string ours_in_words(const compared_figure& figure) {
    if (!figure.ours.value) {
        return "none";
    }
    const double error = figure.ours.error;
    const int resolved = error > 0 ? static_cast<int>(-std::floor(std::log10(error))) : 0;
    std::ostringstream text;
    text << std::fixed << std::setprecision(std::max(figure.printed.decimals(), resolved)) << *figure.ours.value;
    if (error > 0) {
        text << " +- " << error;
    }
    return text.str();
}

inline std::string in_words(verdict found) {
    if (found == verdict::cannot_be_compared) {
        return "cannot be compared";
    }
    return found == verdict::agrees ? "agrees" : "differs";
}

inline std::string verdict_in_words(const comparison& table, const compared_figure& figure) {
    const verdict if_comparable = figure.agrees() ? verdict::agrees : verdict::differs;
    return in_words(table.is_comparable ? if_comparable : verdict::cannot_be_compared);
}

/// Such as "differs in 3 of 18".
inline std::string verdict_in_words(const comparison& table) {
    const verdict found = table.judge();
    const std::size_t count = found == verdict::differs ? table.differing() : table.figures.size() - table.differing();
    return in_words(found) + (table.is_comparable && table.figures.size() > 1
                                  ? " in " + std::to_string(count) + " of " + std::to_string(table.figures.size())
                                  : "");
}

/// Empty if it agrees.
inline std::string reason_in_words(const comparison& table) {
    if (table.judge() == verdict::agrees) {
        return "";
    }
    return table.reason.empty() ? "No reason is known." : table.reason;
}

/// The verdict and its reason, as a paragraph.
inline std::string summary_in_words(const comparison& table) {
    const std::string reason = reason_in_words(table);
    return table.title + ": " + verdict_in_words(table) + '.' + (reason.empty() ? "" : ' ' + reason);
}

inline std::vector<std::string> comparison_headings() { return {"figure", "printed", "ours", "verdict"}; }

inline std::vector<std::string> cells_of(const comparison& table, const compared_figure& figure) {
    return {figure.label, figure.printed.text, ours_in_words(figure), verdict_in_words(table, figure)};
}

}  // namespace reproduce
