#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <string>
#include <system_error>

#include <lifetest/core/detail/read_number.hpp>

#include "support/checks.hpp"

// The reader of numbers for a standard library whose from_chars takes only integers.
namespace read_number_test {

using lifetest::detail::read_by_strtod;

TEST_CASE("every double is read back exactly from its shortest text") {
    std::mt19937_64 engine{3};
    int wrong = 0;
    for (int i = 0; i < 20'000; ++i) {
        if (const auto wanted = std::bit_cast<double>(engine()); !std::isnan(wanted)) {
            std::array<char, 40> text{};
            const std::string written{text.data(), std::to_chars(text.data(), text.data() + text.size(), wanted).ptr};
            double found = 0;
            wrong += read_by_strtod(written, found) == std::errc{} && found == wanted ? 0 : 1;
        }
    }
    CHECK(wrong == 0);
}

TEST_CASE("numbers are read by the rules of from_chars") {
    const auto [text, wanted] =
        GENERATE(table<std::string, double>({{".5", 0.5},
                                             {"5.", 5},
                                             {"-1.25E+2", -125},
                                             {"0e99999999999999999999", 0},
                                             {"9007199254740993", 9007199254740992.0},
                                             {"-Infinity", -std::numeric_limits<double>::infinity()}}));
    double found = 1;
    CHECK(read_by_strtod(text, found) == std::errc{});
    CHECK(found == wanted);
}

TEST_CASE("what strtod takes but from_chars does not is refused") {
    double found = 0;
    for (const char* text :
         {"", ".", "-", "+1", " 1", "1 ", "0x10", "1,5", "1e", "1e+", "1.2.3", "1e2.5", "e5", "--1"}) {
        INFO(text);
        CHECK(read_by_strtod(text, found) == std::errc::invalid_argument);
    }
    for (const char* text : {"1e309", "1e-400", "1e99999999999999999999"}) {
        INFO(text);
        CHECK(read_by_strtod(text, found) == std::errc::result_out_of_range);
    }
}

}  // namespace read_number_test
