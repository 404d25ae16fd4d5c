#include <cstddef>
#include <cstdint>
#include <istream>
#include <random>
#include <sstream>
#include <streambuf>
#include <string>
#include <vector>

#include "io/read_helpers.hpp"
#include "io/read_invariants.hpp"

namespace reading::limits {

class endless_line : public std::streambuf {
public:
    std::size_t served = 0;

private:
    int_type underflow() override {
        served += block_.size();
        setg(block_.data(), block_.data(), block_.data() + block_.size());
        return '1';
    }

    std::string block_ = std::string(4096, '1');
};

TEST_CASE("An endless line is refused as soon as it passes the limit", "[io][read]") {
    endless_line source;
    std::istream input{&source};
    CHECK(support::message_of<lifetest::invalid_input>([&] { return lifetest::io::read_data(input); }) ==
          "line 1: the line is longer than the limit of 16 MiB");
    CHECK(source.served < std::size_t{17} << 20U);
}

TEST_CASE("The other limits are named", "[io][read]") {
    std::string spellings = "time,status\n";
    for (std::size_t zeros = 0; zeros <= 1000; ++zeros) {
        spellings += "1,1." + std::string(zeros, '0') + '\n';
    }
    check_refusals({
        {"time,status" + std::string(16'383, ',') + "\n1,F", "line 1: the table has 16385 columns"},
        {spellings, "line 1002: the status column has more than the limit of 1000"},
        {"1", "more than the limit of 1000 values", {.failed_values = std::vector<std::string>(1001, "x")}},
    });
}

TEST_CASE("A list on one line may be wider than a table", "[io][read]") {
    CHECK(table_of(replaced(std::string(20'000, 'x'), "x", "2.5 ")).rows.size() == 20'000);
}

TEST_CASE("The state of the stream is respected", "[io][read]") {
    std::istringstream strict{"1 2"};
    strict.exceptions(std::ios::failbit | std::ios::eofbit);
    CHECK(brief(lifetest::io::read_data(strict)) == "1F 2F");
    std::istringstream failed{"1 2"};
    failed.setstate(std::ios::failbit);
    CHECK_THROWS_AS(lifetest::io::read_data(failed), lifetest::invalid_input);
}

TEST_CASE("A long value is shortened between characters", "[io][read]") {
    const std::string message = refusal_of("time\n1\nx" + replaced(std::string(500, 'e'), "e", "é"));
    CHECK_THAT(message, support::mentions("é...\""));
    CHECK(message.size() < 150);
}

TEST_CASE("Scrambled input gives a sound table or a sound refusal", "[io][read]") {
    const std::vector<std::string> pieces{"time", "status", "upper", "entry", "n",  "sample", "\n", "\n", "\n",
                                          ",",    ",",      ";",     " ",     "\t", "\"",     "#",  "1",  "0",
                                          "250",  ".",      "+",     "F",     "L",  "\xFF",   "é",  "-",  "("};
    std::mt19937 engine{1};
    for (int trial = 0; trial < 3000; ++trial) {
        std::string text;
        for (auto length = engine() % 16; length > 0; --length) {
            text += pieces[engine() % pieces.size()];
        }
        INFO(text);
        REQUIRE(broken_promise(text, {}).empty());
    }
}

TEST_CASE("A long file reports its progress after each megabyte, and at the end", "[io][read]") {
    std::string rows;
    while (rows.size() < 3'500'000) {
        rows += std::to_string(rows.size() + 1) + ".5,failed\n";
    }
    std::vector<std::uint64_t> megabytes;
    std::uint64_t last = 0;
    read_options options;
    options.progress = [&](std::uint64_t done, std::uint64_t total) {
        CHECK(total == rows.size());
        megabytes.push_back(done >> 20U);
        last = done;
    };
    table_of("time,status\n" + rows, options);
    CHECK(megabytes == std::vector<std::uint64_t>{1, 2, 3, 3});
    CHECK(last == rows.size());
}

}  // namespace reading::limits
