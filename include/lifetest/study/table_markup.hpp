#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/core/detail/csv_field.hpp>

namespace lifetest {

enum class table_format : std::uint8_t { text, markdown, csv, latex };

namespace detail::studies {

/// A heading over several columns.
struct column_group {
    std::string heading;
    std::size_t columns = 0;
};

/// Cells, the headings first, and notes to go below them.
struct grid {
    std::vector<std::vector<std::string>> lines;
    std::size_t label_columns = 1;  ///< these are set left; the others hold numbers and are set right
    std::vector<std::string> notes{};
    std::vector<column_group> groups{};  ///< of the columns after the labels, in plain text or LaTeX
};

inline bool is_one_of(char letter, std::string_view letters) { return letters.find(letter) != std::string_view::npos; }

inline std::string latex_letter(char letter) {
    static const std::map<char, std::string> commands{{'\\', "backslash"}, {'^', "asciicircum"}, {'~', "asciitilde"},
                                                      {'<', "less"},       {'>', "greater"},     {'|', "bar"}};
    if (commands.contains(letter)) {
        return "\\text" + commands.at(letter) + "{}";
    }
    if (is_one_of(letter, "[*")) {  // at the start of a row, these would be read as part of the line break before it
        return {'{', letter, '}'};
    }
    return is_one_of(letter, "#$%&_{}") ? std::string{'\\', letter} : std::string{letter};
}

inline std::string escaped(std::string_view text, table_format format) {
    if (format == table_format::csv) {
        return csv_field(text);
    }
    std::string result;
    for (const char letter : text) {
        if (static_cast<unsigned char>(letter) < ' ') {
            result += ' ';
        } else if (format == table_format::latex) {
            result += latex_letter(letter);
        } else if (format == table_format::markdown && is_one_of(letter, "\\`*_[]<>|&~$#")) {
            result += {'\\', letter};
        } else {
            result += letter;
        }
    }
    return result;
}

/// Counts UTF-8 characters, so that Greek names line up.
inline std::size_t display_width(std::string_view text) {
    const auto starts_character = [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; };
    return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), starts_character));
}

inline constexpr std::string_view column_gap = "  ";

/// Pads each column to one width.
inline void align_cells(grid& table) {
    for (std::size_t column = 0; column < table.lines.front().size(); ++column) {
        std::size_t width = 3;  // the shortest Markdown rule
        for (const auto& line : table.lines) {
            width = std::max(width, display_width(line[column]));
        }
        for (auto& line : table.lines) {
            std::string& cell = line[column];
            cell.insert(column < table.label_columns ? cell.size() : 0, width - display_width(cell), ' ');
        }
    }
}

inline std::string joined(const std::vector<std::string>& cells, std::string_view separator) {
    std::string line;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        line.append(i == 0 ? std::string_view{} : separator).append(cells[i]);
    }
    return line;
}

inline std::string marked_up_line(const std::vector<std::string>& cells, table_format format) {
    if (format == table_format::markdown) {
        return "| " + joined(cells, " | ") + " |\n";
    }
    if (format == table_format::latex) {
        return joined(cells, " & ") + " \\\\\n";
    }
    return joined(cells, format == table_format::csv ? "," : column_gap) + '\n';
}

/// Sets each group's heading right over its aligned columns, and widens the first of them if it must.
inline std::string text_groups(grid& table) {
    std::size_t column = 0;
    const auto width_of_next = [&](std::size_t columns) {
        std::size_t width = 0;
        for (; columns > 0; --columns) {
            width += display_width(table.lines.front()[column++]) + column_gap.size();
        }
        return width - column_gap.size();
    };
    std::vector<std::string> cells{std::string(width_of_next(table.label_columns), ' ')};
    for (const auto& [heading, columns] : table.groups) {
        const std::size_t room = width_of_next(columns);
        const std::size_t width = std::max(room, display_width(heading));
        for (auto& line : table.lines) {
            line[column - columns].insert(0, width - room, ' ');
        }
        cells.push_back(std::string(width - display_width(heading), ' ') + heading);
    }
    return marked_up_line(cells, table_format::text);
}

inline std::string latex_groups(const grid& table) {
    std::vector<std::string> cells(table.label_columns);
    for (const auto& [heading, columns] : table.groups) {
        cells.push_back("\\multicolumn{" + std::to_string(columns) + "}{c}{" + heading + '}');
    }
    return marked_up_line(cells, table_format::latex);
}

/// A cell that may start with a minus sign.
inline std::string escaped_number(std::string_view text, table_format format) {
    const bool is_negative = format == table_format::latex && text.size() > 1 && text.front() == '-';
    return is_negative ? "$-$" + escaped(text.substr(1), format) : escaped(text, format);
}

/// Of a grid whose text is escaped already.
inline std::string laid_out(grid table, table_format format) {
    if (format != table_format::csv) {
        align_cells(table);
    }
    std::string text;
    if (!table.groups.empty()) {
        text = format == table_format::latex ? latex_groups(table) : text_groups(table);
    }
    const std::vector<std::string>& headings = table.lines.front();
    text += marked_up_line(headings, format);
    if (format == table_format::markdown) {
        std::vector<std::string> rules;
        for (std::size_t i = 0; i < headings.size(); ++i) {
            rules.push_back(std::string(headings[i].size() - 1, '-') + (i < table.label_columns ? '-' : ':'));
        }
        text += marked_up_line(rules, format);
    } else if (format == table_format::latex) {
        text = "\\begin{tabular}{" + std::string(table.label_columns, 'l') +
               std::string(headings.size() - table.label_columns, 'r') + "}\n\\hline\n" + text + "\\hline\n";
    }
    for (std::size_t i = 1; i < table.lines.size(); ++i) {
        text += marked_up_line(table.lines[i], format);
    }
    if (format == table_format::latex) {
        text += "\\hline\n\\end{tabular}\n";
    }
    for (const std::string& note : table.notes) {
        text += '\n' + note + '\n';
    }
    return text;
}

/// Of a grid of plain text, with no groups.
inline std::string marked_up(grid table, table_format format) {
    for (auto& line : table.lines) {
        for (std::size_t i = 0; i < line.size(); ++i) {
            line[i] = i < table.label_columns ? escaped(line[i], format) : escaped_number(line[i], format);
        }
    }
    for (std::string& note : table.notes) {
        note = escaped(note, format);
    }
    return laid_out(std::move(table), format);
}

}  // namespace detail::studies
}  // namespace lifetest
