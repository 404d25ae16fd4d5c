#include "data/data_file.hpp"

#include <array>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <streambuf>
#include <string>
#include <string_view>
#include <system_error>

#include <lifetest/io/read.hpp>

#include "terminal/platform.hpp"
#ifdef LIFETEST_WORKBOOKS
#include "workbook/read_workbook.hpp"
#endif

namespace analyze {
namespace {

constexpr std::string_view zip_mark = "PK\3\4";

/// Gives back the bytes that were taken to tell the format, and then the rest: a pipe cannot be rewound.
class rejoined_input : public std::streambuf {
public:
    explicit rejoined_input(std::streambuf& rest) : rest_{rest} { fill(); }

    [[nodiscard]] bool is_zip() const { return std::string_view{eback(), egptr()}.starts_with(zip_mark); }

private:
    void fill() { setg(block_.data(), block_.data(), block_.data() + rest_.sgetn(block_.data(), std::ssize(block_))); }

    int_type underflow() override {
        fill();
        return gptr() == egptr() ? traits_type::eof() : traits_type::to_int_type(*gptr());
    }

    std::streambuf& rest_;
    std::array<char, 4096> block_{};
};

#ifdef LIFETEST_WORKBOOKS
std::string packed_bytes(std::streambuf& input) {
    constexpr std::streamsize block = 1 << 16;
    std::string bytes;
    for (std::streamsize received = block; received > 0;) {
        const std::size_t start = bytes.size();
        bytes.resize(start + block);
        received = input.sgetn(bytes.data() + start, block);
        bytes.resize(start + static_cast<std::size_t>(received));
        require_workbook_size(bytes.size());
    }
    return bytes;
}
#endif

}  // namespace

lifetest::io::data_table read_data_file(const options& chosen) {
    const std::filesystem::path path = terminal::path_of(chosen.file);
    std::error_code unknown;
    std::ifstream file;
    if (chosen.file != "-" && !std::filesystem::is_directory(path, unknown)) {
        file.open(path, std::ios::binary);
    }
    if (chosen.file != "-" && !file.is_open()) {
        return lifetest::io::read_data_file(path, chosen.reading);  // which says why it cannot be opened
    }
    rejoined_input input{chosen.file == "-" ? *std::cin.rdbuf() : *file.rdbuf()};
    if (input.is_zip()) {
#ifdef LIFETEST_WORKBOOKS
        return read_workbook(packed_bytes(input), chosen.sheet, chosen.reading);
#else
        refuse(
            "the file is a workbook or another zip archive, but this analyze was built without libzip and pugixml; "
            "save the sheet as CSV");
#endif
    }
    // By its path, the library knows the size of a file in advance.
    std::istream text{&input};
    lifetest::io::data_table table = file.is_open() && std::filesystem::is_regular_file(path, unknown)
                                         ? lifetest::io::read_data_file(path, chosen.reading)
                                         : lifetest::io::read_data(text, chosen.reading);
    if (chosen.sheet) {
        refuse("--sheet needs an .xlsx workbook, but the file is text");
    }
    return table;
}

}  // namespace analyze
