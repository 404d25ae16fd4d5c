#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <iomanip>
#include <map>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/lifetest.hpp>
#include <lifetest/study/table.hpp>

#include "comparison.hpp"

namespace reproduce {

namespace lt = lifetest;

/// The shortest text of a setting, for labels.
inline std::string label(double value) {
    std::ostringstream text;
    text << value;
    return text.str();
}

inline std::string label(const lt::type2_plan& plan) {
    return std::to_string(plan.failures) + " of " + std::to_string(plan.units);
}

/// The figures of a worked example: a label and some numbers on each line. Cells are not escaped, so labels keep to
/// letters, digits and plain punctuation.
class figure_table {
public:
    explicit figure_table(std::vector<std::string> headings) : lines_{std::move(headings)} {}

    figure_table& line(const std::string& name) {
        lines_.emplace_back(1, name);
        return *this;
    }

    figure_table& line(std::vector<std::string> cells) {
        lines_.push_back(std::move(cells));
        return *this;
    }

    figure_table& add(double value) {
        values_[lines_.back().front()].emplace_back(value);
        std::ostringstream text;
        text << std::showpoint << std::setprecision(6) << value;
        lines_.back().push_back(text.str());
        return *this;
    }

    figure_table& add(const lt::interval& range) { return add(range.lower).add(range.upper); }

    /// A figure that does not exist is shown as such, with its reason below the table.
    template <std::invocable Compute>
    figure_table& add(const Compute& compute) {
        try {
            return add(compute());
        } catch (const lt::does_not_exist& error) {
            values_[lines_.back().front()].emplace_back();
            lines_.back().emplace_back("none");
            notes_.push_back(lines_.back().front() + ": " + error.what() + '.');
            return *this;
        }
    }

    /// The predictive mean and the 95% equal-tailed interval.
    figure_table& add_prediction(const lt::posterior_law& law) {
        return add([&law] { return lt::mean(law); }).add(lt::equal_tailed(law));
    }

    /// Empty if it does not exist.
    [[nodiscard]] std::optional<double> value(const std::string& name, std::size_t column = 0) const {
        return values_.at(name).at(column);
    }

    /// Sets a figure, times `unit`, beside the next printed one.
    void compare(comparison& with, printed_figures& printed, const std::string& name, std::size_t column = 0,
                 double unit = 1) const {
        const std::optional<double> found = value(name, column);
        with.add(name + (lines_.front().size() > 2 ? ", " + lines_.front().at(column + 1) : ""), printed.next(),
                 {found ? std::optional{*found * unit} : found});
    }

    [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

    [[nodiscard]] std::string text(lt::table_format format) const {
        const std::size_t numbers = lines_.front().size() - 1;
        std::string all = line_text(lines_.front(), format);
        if (format == lt::table_format::markdown) {
            std::vector<std::string> rules(numbers + 1, "--:");
            rules.front() = "---";
            all += line_text(rules, format);
        } else if (format == lt::table_format::latex) {
            all = "\\begin{tabular}{l" + std::string(numbers, 'r') + "}\n\\hline\n" + all + "\\hline\n";
        }
        for (std::size_t i = 1; i < lines_.size(); ++i) {
            all += line_text(lines_[i], format);
        }
        return format == lt::table_format::latex ? all + "\\hline\n\\end{tabular}\n" : all;
    }

private:
    [[nodiscard]] std::string cell_text(const std::string& cell, std::size_t column, lt::table_format format) const {
        if (format == lt::table_format::csv) {
            return cell.find(',') == std::string::npos ? cell : '"' + cell + '"';
        }
        std::size_t width = cell.size();
        for (const std::vector<std::string>& cells : lines_) {
            width = std::max(width, cells.at(column).size());
        }
        const std::string padding(width - cell.size(), ' ');
        return column == 0 ? cell + padding : padding + cell;
    }

    [[nodiscard]] std::string line_text(const std::vector<std::string>& cells, lt::table_format format) const {
        const auto joined = [&](const char* between) {
            std::string all;
            for (std::size_t i = 0; i < cells.size(); ++i) {
                all.append(i == 0 ? "" : between).append(cell_text(cells[i], i, format));
            }
            return all;
        };
        if (format == lt::table_format::markdown) {
            return "| " + joined(" | ") + " |\n";
        }
        if (format == lt::table_format::latex) {
            return joined(" & ") + " \\\\\n";
        }
        return joined(format == lt::table_format::csv ? "," : "  ") + '\n';
    }

    std::vector<std::vector<std::string>> lines_;
    std::map<std::string, std::vector<std::optional<double>>> values_;
    std::vector<std::string> notes_;
};

}  // namespace reproduce
