#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "analyze/program.hpp"

namespace progress_test {

/// A terminal of the test's own, and what has been written to it.
class screen {
public:
    screen() : master_{posix_openpt(O_RDWR | O_NOCTTY)} {
        REQUIRE(master_ >= 0);
        REQUIRE(grantpt(master_) == 0);
        REQUIRE(unlockpt(master_) == 0);
        path_ = ptsname(master_);  // NOLINT(concurrency-mt-unsafe): the tests have one thread
        slave_ = open(path_.c_str(), O_RDWR | O_NOCTTY);
    }
    screen(const screen&) = delete;
    screen& operator=(const screen&) = delete;
    ~screen() {
        close(slave_);
        close(master_);
    }

    [[nodiscard]] const std::string& path() const { return path_; }

    bool comes_to_show(const std::string& wanted) {
        constexpr int patience_ms = 60'000;
        std::array<char, 256> block{};
        for (pollfd input{master_, POLLIN, 0}; text_.find(wanted) == std::string::npos;) {
            const auto size = poll(&input, 1, patience_ms) == 1 ? read(master_, block.data(), block.size()) : 0;
            if (size <= 0) {
                return false;
            }
            text_.append(block.data(), static_cast<std::size_t>(size));
        }
        return true;
    }

private:
    int master_;
    int slave_ = -1;  ///< held open, or reading would fail whenever the program has not opened it
    std::string path_;
    std::string text_;
};

TEST_CASE("a slow run says on a terminal what it is doing, and wipes that before its output", "[progress]") {
    screen terminal;
    const std::string command =
        program::shell_word(LIFETEST_ANALYZE) + " - --dist weibull >" + terminal.path() + " 2>&1";
    FILE* input = popen(command.c_str(), "w");
    REQUIRE(input != nullptr);
    // The data are held back until the line is there, so nothing depends on the machine's speed.
    CHECK(terminal.comes_to_show("Reading the file, "));
    std::fputs("time\n1\n2\n4\n", input);
    CHECK(pclose(input) == 0);
    CHECK(terminal.comes_to_show("  \rWarnings"));
}

TEST_CASE("a slow run writes no progress to a log", "[progress]") {
    const program::scratch_folder folder;
    const std::string command = "(sleep 1.5; echo 1 2 4) | " + program::shell_word(LIFETEST_ANALYZE) +
                                " - --dist weibull >" + program::shell_word(folder / "out") + " 2>" +
                                program::shell_word(folder / "err");
    CHECK(std::system(command.c_str()) == 0);  // NOLINT(concurrency-mt-unsafe): the tests have one thread
    CHECK(program::contents(folder / "err").empty());
}

}  // namespace progress_test
