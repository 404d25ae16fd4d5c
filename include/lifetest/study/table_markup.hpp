#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/core/detail/csv_field.hpp>

namespace lifetest {

enum class table_format : std::uint8_t { text, markdown, csv, latex };

namespace detail::studies {

/// Cells of plain text, the headings first, and notes to go below them.
struct grid {
    std::vector<std::vector<std::string>> lines;
    std::size_t label_columns = 1;  ///< these are set left; the others hold numbers and are set right
    std::vector<std::string> notes{};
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

/// Escapes the cells and, except in CSV, pads each column to one width.
inline void prepare_cells(grid& table, table_format format) {
    for (std::size_t column = 0; column < table.lines.front().size(); ++column) {
        const bool is_label = column < table.label_columns;
        std::size_t width = 3;  // the shortest Markdown rule
        for (auto& line : table.lines) {
            std::string& cell = line[column];
            cell = escaped(cell, format);
            if (format == table_format::latex && !is_label && cell.size() > 1 && cell.front() == '-') {
                cell = "$-$" + cell.substr(1);
            }
            width = std::max(width, display_width(cell));
        }
        for (auto& line : table.lines) {
            std::string& cell = line[column];
            if (format != table_format::csv) {
                cell.insert(is_label ? cell.size() : 0, width - display_width(cell), ' ');
            }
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
    return joined(cells, format == table_format::csv ? "," : "  ") + '\n';
}

inline std::string marked_up(grid table, table_format format) {
    prepare_cells(table, format);
    const std::vector<std::string>& headings = table.lines.front();
    std::string text = marked_up_line(headings, format);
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
        text += '\n' + escaped(note, format) + '\n';
    }
    return text;
}

}  // namespace detail::studies
}  // namespace lifetest
