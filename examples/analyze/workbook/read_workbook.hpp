#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/io/read.hpp>

#include "workbook.hpp"

namespace analyze {

inline std::string sheet_names(const std::vector<workbook::sheet>& sheets) {
    constexpr std::size_t most = 10;
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min(sheets.size(), most); ++i) {
        names.push_back(in_quotes(sheets[i].name));
    }
    return joined(names) + (sheets.size() > most ? " and " + std::to_string(sheets.size() - most) + " more" : "");
}

/// By its name, in any letter case, or else by its number.
inline const workbook::sheet& sheet_called(const workbook& book, const std::string& given) {
    for (const bool by_name : {true, false}) {
        for (std::size_t i = 0; i < book.sheets().size(); ++i) {
            if (equal_in_any_case(by_name ? book.sheets()[i].name : std::to_string(i + 1), given)) {
                return book.sheets()[i];
            }
        }
    }
    refuse("--sheet is " + in_quotes(given) + ", but the sheets are " + sheet_names(book.sheets()));
}

inline lifetest::io::data_table read_sheet(sheet_text sheet, const std::string& name,
                                           lifetest::io::read_options reading) {
    reading.delimiter = '\t';
    reading.encoding = "utf-8";
    std::istringstream input{std::move(sheet.text)};
    lifetest::io::data_table table = lifetest::io::read_data(input, reading);
    table.notes.insert(table.notes.begin(), "Read sheet " + in_quotes(name) + ", whose rows are called lines here.");
    if (sheet.has_durations) {
        table.notes.insert(table.notes.begin() + 1,
                           "Durations such as 398:30 were read in the unit of their first part.");
    }
    if (sheet.has_hidden_rows) {
        table.warnings.emplace_back(
            "The sheet has hidden or filtered rows, which were read too; delete those that do not belong.");
    }
    if (!sheet.merged_rows.empty()) {
        table.warnings.push_back(
            "Merged cells, such as " + in_quotes(sheet.merged_rows) +
            ", hold their value in the first row only; unmerge any among the data, and fill each row.");
    }
    return table;
}

/// The visible sheets with numbers. A cover sheet may have one or two, so it goes behind any that has more.
inline std::vector<workbook::sheet> sheets_with_data(const workbook& book) {
    constexpr std::size_t rows_of_a_table = 3;
    std::vector<workbook::sheet> tables;
    std::vector<workbook::sheet> covers;
    std::set<std::string> seen;  // a part that many sheets share must not be unpacked for each
    for (const workbook::sheet& each : book.sheets()) {
        if (!each.is_hidden && seen.insert(each.path).second) {
            const std::size_t rows = book.sheets().size() == 1 ? 1 : book.text_of(each).rows_with_numbers;
            if (rows > 0) {
                (rows < rows_of_a_table ? covers : tables).push_back(each);
            }
        }
    }
    tables.insert(tables.end(), covers.begin(), covers.end());
    return tables;
}

/// Without `sheet`, the first that holds data.
inline lifetest::io::data_table read_workbook(std::string_view bytes, const std::optional<std::string>& sheet,
                                              const lifetest::io::read_options& reading) {
    if (reading.delimiter || !reading.encoding.empty()) {
        refuse("--delimiter and --encoding apply to text, but the file is a workbook");
    }
    const workbook book{bytes};
    std::vector<workbook::sheet> others = sheet ? std::vector{sheet_called(book, *sheet)} : sheets_with_data(book);
    if (others.empty()) {
        refuse("no visible sheet holds a number; --sheet chooses among " + sheet_names(book.sheets()));
    }
    const workbook::sheet chosen = others.front();
    others.erase(others.begin());
    const std::string place =
        "sheet " + in_quotes(chosen.name) + (others.empty() ? "" : " (--sheet also takes " + sheet_names(others) + ')');
    lifetest::io::data_table table =
        in_context(place, [&] { return read_sheet(book.text_of(chosen), chosen.name, reading); });
    if (!others.empty()) {
        table.warnings.insert(table.warnings.begin(), "Only sheet " + in_quotes(chosen.name) + " was read, and not " +
                                                          sheet_names(others) + "; choose one with --sheet.");
    }
    return table;
}

}  // namespace analyze
