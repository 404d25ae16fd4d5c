#pragma once

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <sys/stat.h>
#else
#include <sys/wait.h>
#endif

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <random>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "support/checks.hpp"

// Runs the built program as a user would.
namespace program {

using nlohmann::json;

#ifdef _WIN32
inline std::string shell_word(const std::filesystem::path& path) {
    const std::u8string name = std::filesystem::absolute(path).make_preferred().u8string();
    return '"' + std::string{name.begin(), name.end()} + '"';
}

/// Without cmd.exe, which takes no long line. The tests quote as for a POSIX shell.
inline int exit_status_of(std::string arguments, const std::array<std::filesystem::path, 3>& streams) {
    std::replace(arguments.begin(), arguments.end(), '\'', '"');
    arguments = shell_word(LIFETEST_ANALYZE) + ' ' + arguments;
    const std::filesystem::path line{std::u8string{arguments.begin(), arguments.end()}};
    const std::filesystem::path folder = std::filesystem::current_path();
    std::array<int, 3> own{};
    std::fflush(nullptr);
    for (std::size_t i = 0; i < own.size(); ++i) {
        const int file = _wopen(streams[i].c_str(), i == 0 ? _O_RDONLY : _O_WRONLY | _O_CREAT, _S_IREAD | _S_IWRITE);
        own[i] = _dup(static_cast<int>(i));
        _dup2(file, static_cast<int>(i));
        _close(file);
    }
    std::filesystem::current_path(LIFETEST_DATA_DIR);
    const auto status = _wspawnl(_P_WAIT, std::filesystem::absolute(LIFETEST_ANALYZE).c_str(), line.c_str(), nullptr);
    std::filesystem::current_path(folder);
    for (std::size_t i = 0; i < own.size(); ++i) {
        _dup2(own[i], static_cast<int>(i));
        _close(own[i]);
    }
    return static_cast<int>(status);
}
#else
inline std::string shell_word(const std::filesystem::path& path) {
    std::string word = "'";
    for (const char letter : path.string()) {
        word += letter == '\'' ? std::string{"'\\''"} : std::string{letter};
    }
    return word + "'";
}

inline int exit_status_of(const std::string& arguments, const std::array<std::filesystem::path, 3>& streams) {
    const std::string command = "cd " + shell_word(LIFETEST_DATA_DIR) + " && " + shell_word(LIFETEST_ANALYZE) + ' ' +
                                arguments + " <" + shell_word(streams[0]) + " >" + shell_word(streams[1]) + " 2>" +
                                shell_word(streams[2]);
    const int status = std::system(command.c_str());  // NOLINT(concurrency-mt-unsafe): the tests have one thread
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
    const int status = exit_status_of(arguments, {folder / "in", folder / "out", folder / "err"});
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
