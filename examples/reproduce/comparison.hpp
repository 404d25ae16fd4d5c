#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// A paper's figures beside ours, and whether they agree.
namespace reproduce {

struct printed_figure {
    std::string text;

    [[nodiscard]] bool is_legible() const { return text != "-"; }
    [[nodiscard]] double value() const { return std::stod(text); }
    [[nodiscard]] int decimals() const {
        return static_cast<int>(text.size() - std::min(text.find('.'), text.size() - 1) - 1);
    }
};

/// The figures of a table, taken in the order in which they stand.
class printed_figures {
public:
    explicit printed_figures(std::string_view table) : words_{std::string{table}} {}

    printed_figure next() {
        printed_figure figure;
        if (!(words_ >> figure.text)) {
            throw std::logic_error{"a printed table has fewer figures than are compared"};
        }
        return figure;
    }

    void require_all_taken() {
        if (std::string rest; words_ >> rest) {
            throw std::logic_error{"the printed figure " + rest + " was not compared"};
        }
    }

private:
    std::istringstream words_;
};

struct our_figure {
    std::optional<double> value{};  ///< empty if it does not exist
    double error = 0;               ///< its Monte Carlo standard error
    double paper_error = 0;         ///< that of the printed figure, from as many runs as the paper made
};

struct compared_figure {
    std::string label;
    printed_figure printed;
    our_figure ours;

    /// Within three standard errors of their difference, and the rounding. A figure with no Monte Carlo error may be
    /// off by two in its last digit or in its sixth, since the data that it rests on were rounded too.
    [[nodiscard]] bool agrees() const {
        const double last_digit = std::pow(10.0, -printed.decimals());
        const double chance = 3 * std::hypot(ours.error, ours.paper_error);
        const double rounding =
            chance > 0 ? last_digit / 2 : std::max(2.5 * last_digit, 1e-5 * std::abs(printed.value()));
        return ours.value && std::abs(*ours.value - printed.value()) <= chance + rounding;
    }
};

enum class verdict { agrees, differs, cannot_be_compared };

/// The figures of one table that share a method, and so a verdict.
struct comparison {
    std::string title;
    std::string reason{};  ///< why they cannot be compared, or why they differ if they do
    bool is_comparable = true;
    std::vector<compared_figure> figures{};

    void add(std::string label, printed_figure printed, const our_figure& ours) {
        if (printed.is_legible()) {
            figures.push_back({std::move(label), std::move(printed), ours});
        }
    }

    [[nodiscard]] std::size_t differing() const {
        return static_cast<std::size_t>(
            std::count_if(figures.begin(), figures.end(), [](const auto& each) { return !each.agrees(); }));
    }

    /// One figure in twenty may stray: a long table has misprints, and the error of a risk is itself uncertain.
    [[nodiscard]] verdict judge() const {
        constexpr std::size_t figures_per_stray = 20;
        if (!is_comparable) {
            return verdict::cannot_be_compared;
        }
        return differing() <= figures.size() / figures_per_stray ? verdict::agrees : verdict::differs;
    }

    /// The first figure that bears the verdict out.
    [[nodiscard]] const compared_figure& example() const {
        const bool wanted = judge() == verdict::agrees;
        return !is_comparable ? figures.front()
                              : *std::find_if(figures.begin(), figures.end(),
                                              [wanted](const auto& each) { return each.agrees() == wanted; });
    }
};

}  // namespace reproduce
