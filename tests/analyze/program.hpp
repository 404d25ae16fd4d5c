#pragma once

#ifndef _WIN32
#include <sys/wait.h>
#endif

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <random>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "support/checks.hpp"

// Runs the built program as a user would, through the shell.
namespace program {

using nlohmann::json;

#ifdef _WIN32
inline std::string shell_word(const std::filesystem::path& path) {
    const std::u8string name = std::filesystem::absolute(path).make_preferred().u8string();
    return '"' + std::string{name.begin(), name.end()} + '"';
}

/// The tests quote as for a POSIX shell.
inline int exit_status_in(const std::filesystem::path& folder, std::string command) {
    std::replace(command.begin(), command.end(), '\'', '"');
    command = "cd /d " + shell_word(folder) + " && " + command;
    return _wsystem(std::filesystem::path{std::u8string{command.begin(), command.end()}}.c_str());
}
#else
inline std::string shell_word(const std::filesystem::path& path) {
    std::string word = "'";
    for (const char letter : path.string()) {
        word += letter == '\'' ? std::string{"'\\''"} : std::string{letter};
    }
    return word + "'";
}

inline int exit_status_in(const std::filesystem::path& folder, const std::string& command) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): the tests have one thread
    const int status = std::system(("cd " + shell_word(folder) + " && " + command).c_str());
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}
#endif

inline std::string contents(const std::filesystem::path& path) {
    std::ifstream input{path, std::ios::binary};
    return {std::istreambuf_iterator<char>{input}, {}};
}

class scratch_folder {
public:
    scratch_folder() {
        std::random_device entropy;
        do {
            path_ = std::filesystem::temp_directory_path() / ("lifetest-analyze-" + std::to_string(entropy()));
        } while (!std::filesystem::create_directory(path_));
    }
    scratch_folder(const scratch_folder&) = delete;
    scratch_folder& operator=(const scratch_folder&) = delete;
    ~scratch_folder() { std::filesystem::remove_all(path_); }

    [[nodiscard]] std::filesystem::path operator/(const std::string& name) const {
        return path_ / std::u8string{name.begin(), name.end()};
    }

private:
    std::filesystem::path path_;
};

struct outcome {
    int status;
    std::string output;
    std::string errors;
};

/// Runs in the folder of the example data, with `input` on standard input.
inline outcome run(const std::string& arguments, const std::string& input = "") {
    const scratch_folder folder;
    std::ofstream{folder / "in", std::ios::binary} << input;
    const std::string command = shell_word(LIFETEST_ANALYZE) + ' ' + arguments + " <" + shell_word(folder / "in") +
                                " >" + shell_word(folder / "out") + " 2>" + shell_word(folder / "err");
    const int status = exit_status_in(LIFETEST_DATA_DIR, command);
    return {status, contents(folder / "out"), contents(folder / "err")};
}

inline json figures(const std::string& arguments, const std::string& input = "") {
    const outcome result = run(arguments + " --json", input);
    INFO(arguments << '\n' << result.errors);
    REQUIRE(result.status == 0);
    return json::parse(result.output);
}

/// The figure at a JSON pointer, such as "/ml/rate/estimate". It throws if that is missing or null.
inline double number(const json& report, const std::string& pointer) {
    return report.at(json::json_pointer{pointer}).get<double>();
}

/// All but the one that any tiny sample gets.
inline std::vector<std::string> warnings_on_the_file(const json& report) {
    auto warnings = report.at("warnings").get<std::vector<std::string>>();
    std::erase_if(warnings, [](const std::string& text) { return text.starts_with("The answer rests on only"); });
    return warnings;
}

/// The message for bad input, which must be one line with exit status 2 and no other output.
inline std::string refusal(const std::string& arguments, const std::string& input = "") {
    const outcome result = run(arguments, input);
    INFO(arguments << '\n' << result.errors);
    CHECK(result.status == 2);
    CHECK(result.output.empty());
    CHECK(std::count(result.errors.begin(), result.errors.end(), '\n') == 1);
    return result.errors;
}

}  // namespace program
