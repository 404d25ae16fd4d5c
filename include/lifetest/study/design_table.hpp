#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/study/table.hpp>

namespace lifetest {

/// What a `design_table` shows, and how.
struct design_table_options {
    /// Names of members of `study_row`. Each figure gets a column for those that it has.
    std::vector<std::string> measures{"bias", "mse", "length", "coverage"};
    /// Their names, in order. If there are none, all that have one of the measures.
    std::vector<std::string> figures{};
    /// Of the columns that name the design. With several, each study's title is cut into as many parts at ';'.
    std::vector<std::string> headings{"design"};
    table_format format = table_format::text;
    bool standard_errors = true;
    /// If not given, each number ends at its standard error's second digit. CSV is never rounded.
    std::optional<int> decimals{};
    /// The titles, the headings and the figures' names are LaTeX, and are not escaped in that format.
    bool latex_labels = false;
};

namespace detail::studies {

/// The columns of one figure.
struct figure_columns {
    std::string name;
    std::vector<std::optional<study_row>> rows{};  ///< for each design; empty where its study lacks the figure
    std::vector<measure_column> measures{};
};

inline measure_column measure_named(const std::string& key) {
    std::vector<std::string> keys;
    for (const measure_column& column : measure_columns) {
        if (key == column.key) {
            return column;
        }
        keys.emplace_back(column.key);
    }
    reject("a measure", '"' + key + '"', {"be one of: ", joined(keys, ", ")});
}

/// In the order in which the studies first name them.
inline std::vector<figure_columns> all_figures(const std::vector<study_result>& designs) {
    std::vector<figure_columns> all;
    for (std::size_t i = 0; i < designs.size(); ++i) {
        for (study_row& row : designs[i].rows()) {
            auto own = std::find_if(all.begin(), all.end(), [&row](const auto& each) { return each.name == row.name; });
            if (own == all.end()) {
                own = all.insert(own, {row.name, std::vector<std::optional<study_row>>(designs.size())});
            }
            own->rows[i] = std::move(row);
        }
    }
    return all;
}

inline const figure_columns& figure_named(const std::vector<figure_columns>& all, const std::string& name) {
    std::vector<std::string> names;
    for (const figure_columns& figure : all) {
        if (figure.name == name) {
            return figure;
        }
        names.push_back(figure.name);
    }
    reject("a figure", '"' + name + '"', {"be one of: ", joined(names, ", ")});
}

inline std::vector<figure_columns> chosen_figures(const std::vector<study_result>& designs,
                                                  const design_table_options& options) {
    const std::vector<figure_columns> all = all_figures(designs);
    std::vector<figure_columns> chosen = options.figures.empty() ? all : std::vector<figure_columns>{};
    for (const std::string& name : options.figures) {
        chosen.push_back(figure_named(all, name));
    }
    for (figure_columns& figure : chosen) {
        const auto anywhere = [&figure](const auto& holds) {
            return std::any_of(figure.rows.begin(), figure.rows.end(),
                               [&](const auto& row) { return row && holds(*row); });
        };
        for (const std::string& key : options.measures) {
            const measure_column column = measure_named(key);
            if (anywhere([&column](const study_row& row) { return (row.*column.member).has_value(); })) {
                figure.measures.push_back(column);
            }
        }
        // A figure that was named, or that failed in every replication, must not vanish without a word.
        const bool must_show = !options.figures.empty() || !anywhere([](const study_row& row) { return row.used > 0; });
        if (figure.measures.empty() && must_show) {
            figure.measures.push_back(measure_named(options.measures.front()));
        }
    }
    std::erase_if(chosen, [](const figure_columns& figure) { return figure.measures.empty(); });
    if (chosen.empty()) {
        fail<invalid_input>({"the measures are ", joined(options.measures, ", "), ", but some figure must have one"});
    }
    return chosen;
}

/// A title in `count` parts, without the spaces around them.
inline std::vector<std::string> parts_of_title(const std::string& title, std::size_t count) {
    std::vector<std::string> parts(1);
    for (const char letter : title) {
        if (letter == ';' && count > 1 && !parts.back().ends_with('\\')) {  // "\;" is a space in LaTeX
            parts.back().erase(parts.back().find_last_not_of(' ') + 1);
            parts.emplace_back();
        } else if (letter != ' ' || !parts.back().empty()) {
            parts.back() += letter;
        }
    }
    if (parts.size() != count) {
        reject("a title", '"' + title + '"', {"have a part for each of the ", count, " headings, with ';' between"});
    }
    return parts;
}

/// Fills a grid with escaped text, a column at a time.
class design_grid {
public:
    grid table;

    design_grid(const std::vector<study_result>& designs, const design_table_options& options)
        : table{{options.headings}, options.headings.size()}, options_{options} {
        for (const study_result& design : designs) {
            table.lines.push_back(parts_of_title(design.title(), table.label_columns));
        }
        for (auto& line : table.lines) {
            std::transform(line.begin(), line.end(), line.begin(), [this](const auto& text) { return label(text); });
        }
        if (options.standard_errors && options.format != table_format::csv) {
            table.notes.emplace_back(note_on_errors);
        }
        for (const figure_columns& figure : chosen_figures(designs, options)) {
            if (options.format == table_format::csv) {
                add_in_full(figure);
            } else {
                add_rounded(figure);
                add_notes(figure, designs);
            }
        }
    }

private:
    [[nodiscard]] std::string label(const std::string& text) const {
        return options_.latex_labels && options_.format == table_format::latex ? text : escaped(text, options_.format);
    }

    /// `cell` gives the text for a row, or none.
    void add_column(const std::string& heading, const figure_columns& figure, const auto& cell) {
        const std::string_view missing = options_.format == table_format::csv ? "" : "-";
        table.lines.front().push_back(label(heading));
        for (std::size_t i = 0; i < figure.rows.size(); ++i) {
            const std::string text = figure.rows[i] ? cell(*figure.rows[i]) : "";
            table.lines[i + 1].push_back(escaped_number(text.empty() ? missing : text, options_.format));
        }
    }

    void add_measure(const std::string& heading, const figure_columns& figure, const measure_column& column,
                     const auto& print) {
        add_column(heading, figure, [&](const study_row& row) {
            const std::optional<study_measure>& measure = row.*column.member;
            return measure ? print(*measure) : "";
        });
    }

    void add_in_full(const figure_columns& figure) {
        for (const measure_column& column : figure.measures) {
            const std::string heading = figure.name + ' ' + column.key;
            add_measure(heading, figure, column, [](const study_measure& x) { return show(x.value); });
            if (options_.standard_errors) {
                add_measure(heading + "_se", figure, column,
                            [](const study_measure& x) { return show(x.standard_error); });
            }
        }
        add_column(figure.name + " used", figure, [](const study_row& row) { return show(row.used); });
    }

    void add_rounded(const figure_columns& figure) {
        const bool has_groups = options_.format != table_format::markdown;
        if (has_groups) {
            table.groups.push_back({label(figure.name), figure.measures.size()});
        }
        for (const measure_column& column : figure.measures) {
            add_measure(
                has_groups ? column.heading : figure.name + ' ' + column.heading, figure, column,
                [this](const study_measure& x) { return printed(x, options_.standard_errors, options_.decimals); });
        }
    }

    void add_notes(const figure_columns& figure, const std::vector<study_result>& designs) {
        for (std::size_t i = 0; i < designs.size(); ++i) {
            for (const std::string& sentence : omissions_of(figure.rows[i].value_or(study_row{}))) {
                table.notes.push_back(label('"' + figure.name + "\" (" + designs[i].title() + ')') +
                                      escaped(sentence, options_.format));
            }
        }
    }

    const design_table_options& options_;
};

}  // namespace detail::studies

/// A table with a row for each study, named by its title, and a group of columns for each figure. Throws
/// `invalid_input` for an unknown measure or figure, for decimals outside 0 to 17, and for a title that does not fit
/// the headings.
inline std::string design_table(const std::vector<study_result>& designs, const design_table_options& options = {}) {
    detail::require_count("the number of designs", designs.size());
    detail::require_count("the number of measures", options.measures.size());
    detail::require_count("the number of headings", options.headings.size());
    constexpr int most_decimals = 17;
    if (options.decimals && (*options.decimals < 0 || *options.decimals > most_decimals)) {
        detail::reject("the number of decimals", *options.decimals, {"lie between 0 and ", most_decimals});
    }
    return detail::studies::laid_out(detail::studies::design_grid{designs, options}.table, options.format);
}

}  // namespace lifetest
