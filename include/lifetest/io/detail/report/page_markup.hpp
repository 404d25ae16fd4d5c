#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/io/detail/report/escape.hpp>

namespace lifetest::io::detail {

inline constexpr std::string_view page_style = R"(
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.5 system-ui, sans-serif;
       color: #1a1a1a; background: #fff; overflow-wrap: break-word }
h1 { font-size: 1.6rem; line-height: 1.25 }
h2 { font-size: 1.2rem; margin-top: 2rem; border-bottom: 1px solid #bbb; break-after: avoid }
h3 { font-size: 1rem; margin: 0 }
p, ul { max-width: 50rem }
ul { padding-left: 1.2rem }
li { margin: 0.25rem 0 }
.table { overflow-x: auto; margin: 1rem 0 }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums }
th, td { padding: 0.2rem 0.6rem; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top }
thead th { border-bottom: 1px solid #333; vertical-align: bottom }
tbody th { font-weight: normal }
.figures { text-align: right }
td.figures { white-space: nowrap }
tr, li, figure { break-inside: avoid }
figure { display: inline-block; vertical-align: top; box-sizing: border-box; width: 49%; margin: 0.5rem 0 1rem;
         padding-right: 1rem }
figure > svg { width: 100%; height: auto }
figcaption, .omitted { font-size: 0.85rem; color: #333 }
.omitted { border-left: 3px solid #999; padding-left: 0.7rem }
@media screen and (max-width: 48rem) {
    figure { display: block; width: auto; max-width: 36rem; padding: 0 }
    table { font-size: 0.8rem } th, td { padding: 0.2rem 0.3rem } td.figures { white-space: normal } }
@media print { body { max-width: none; margin: 0; font-size: 10pt; orphans: 1; widows: 1 } ul { break-inside: avoid }
               .table { overflow: visible } table, figcaption { font-size: 8.5pt } td.figures { white-space: normal } }
)";

inline std::string page_markup(std::string_view title, const std::string& body) {
    return "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
           "<meta name='viewport' content='width=device-width, initial-scale=1'>\n" +
           text_element("title", title) + "<style>" + std::string{page_style} + "</style>\n</head>\n<body>\n" +
           text_element("h1", title) + body + "</body>\n</html>\n";
}

inline std::string list_markup(const std::vector<std::string>& items) {
    std::string markup;
    for (const std::string& item : items) {
        markup += text_element("li", item);
    }
    return items.empty() ? "" : "<ul>\n" + markup + "</ul>\n";
}

/// A number, in digits or the word "infinite", or an interval, rather than a name or a sentence.
inline bool looks_like_figure(std::string_view cell) {
    constexpr std::size_t longest_interval = 32;
    const std::size_t first = cell.find_first_not_of("+-.([");
    return cell == "infinite" ||
           (cell.size() <= longest_interval && first < cell.size() && cell[first] >= '0' && cell[first] <= '9');
}

/// For each column, whether most of its filled cells are figures, which line up on the right.
inline std::vector<bool> figure_columns(std::size_t least, const std::vector<std::vector<std::string>>& rows) {
    std::vector<std::ptrdiff_t> majority(least);
    for (const auto& row : rows) {
        majority.resize(std::max(majority.size(), row.size()));
        for (std::size_t i = 1; i < row.size(); ++i) {
            if (looks_like_figure(row[i])) {
                ++majority[i];
            } else if (row[i].size() > 4) {
                --majority[i];
            }
        }
    }
    std::vector<bool> result(majority.size());
    std::transform(majority.begin(), majority.end(), result.begin(), [](std::ptrdiff_t lead) { return lead > 0; });
    return result;
}

inline std::string row_markup(const std::vector<std::string>& cells, const std::vector<bool>& figures, bool is_header) {
    std::string markup = "<tr>";
    for (std::size_t i = 0; i < figures.size(); ++i) {
        const bool names_cells = is_header || i == 0;
        markup += names_cells ? "<th" : "<td";
        markup += figures[i] ? " class='figures'>" : ">";
        markup += i < cells.size() ? escape_markup(cells[i]) : "";
        markup += names_cells ? "</th>" : "</td>";
    }
    return markup + "</tr>\n";
}

inline std::string table_markup(const std::vector<std::string>& header,
                                const std::vector<std::vector<std::string>>& rows) {
    const std::vector<bool> figures = figure_columns(header.size(), rows);
    std::string markup = "<div class='table'><table>\n";
    if (!header.empty()) {
        markup += "<thead>" + row_markup(header, figures, true) + "</thead>\n";
    }
    markup += "<tbody>\n";
    for (const auto& row : rows) {
        markup += row_markup(row, figures, false);
    }
    return markup + "</tbody></table></div>\n";
}

}  // namespace lifetest::io::detail
