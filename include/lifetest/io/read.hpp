#pragma once

#include <cerrno>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <istream>
#include <string>
#include <system_error>

#include <lifetest/core/errors.hpp>
#include <lifetest/io/data_table.hpp>
#include <lifetest/io/detail/reader/read_table.hpp>
#include <lifetest/io/read_options.hpp>

namespace lifetest::io {

/// Reads a table or a list of times to the end of `input`, which should be in binary mode.
/// Throws invalid_input with the line, the value and the cause, and for an ambiguity the option that settles it.
[[nodiscard]] inline data_table read_data(std::istream& input, const read_options& options = {}) {
    return detail::read_table(input, 0, options);
}

/// As read_data. The file's name and extension play no part.
[[nodiscard]] inline data_table read_data_file(const std::filesystem::path& path, const read_options& options = {}) {
    const auto cannot_open = [&](const std::string& reason) {
        const std::u8string name = path.u8string();
        return invalid_input{"cannot open \"" + detail::tidy(std::string(name.begin(), name.end())) +
                             "\": " + detail::tidy(reason)};
    };
    std::error_code error;
    if (std::filesystem::is_directory(path, error)) {
        throw cannot_open("it is a folder");
    }
    std::ifstream input{path, std::ios::binary};
    if (!input) {
        throw cannot_open(std::generic_category().message(errno));
    }
    const auto size = std::filesystem::file_size(path, error);  // a pipe has none
    return detail::read_table(input, error ? 0 : static_cast<std::size_t>(size), options);
}

}  // namespace lifetest::io
