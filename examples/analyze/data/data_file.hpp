#pragma once

#include <lifetest/io/data_table.hpp>

#include "../options/options.hpp"

namespace analyze {

/// Reads the chosen file, or standard input: text, or an .xlsx workbook whatever its name.
lifetest::io::data_table read_data_file(const options& chosen);

}  // namespace analyze
