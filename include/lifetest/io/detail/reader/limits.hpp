#pragma once

#include <cstddef>

namespace lifetest::io::detail {

inline constexpr std::size_t max_file_bytes = std::size_t{2} << 30;
inline constexpr std::size_t max_line_bytes = std::size_t{16} << 20;  // a pasted list of a million numbers
inline constexpr std::size_t max_rows = 100'000'000;
inline constexpr std::size_t max_columns = 16'384;  // the width of a spreadsheet
inline constexpr std::size_t max_labels = 1'000'000;
inline constexpr std::size_t max_shipments = 100'000;  // the rows of a triangle are held until all are seen
inline constexpr std::size_t max_status_values = 1'000;

/// The layout is judged from this many lines, not counting comments and empty lines.
inline constexpr std::size_t probed_lines = 1'000;

}  // namespace lifetest::io::detail
