#pragma once

#include <filesystem>
#include <string>
#include <vector>

#ifdef _WIN32
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <cstdio>
#endif

// Within the programs all text is UTF-8, file names too. Windows needs help with that.
namespace terminal {

inline std::filesystem::path path_of(const std::string& name) { return std::u8string{name.begin(), name.end()}; }

inline std::string name_of(const std::filesystem::path& path) {
    const std::u8string name = path.u8string();
    return {name.begin(), name.end()};
}

/// Makes the standard streams pass bytes unchanged while it lives, and gives the program's arguments.
class console {
public:
#ifdef _WIN32
    /// `argv` has lost whatever the system's code page lacks.
    console(int /*argc*/, const char* const* /*argv*/) : code_page_{GetConsoleOutputCP()} {
        for (std::FILE* const stream : {stdin, stdout, stderr}) {
            _setmode(_fileno(stream), _O_BINARY);
        }
        int count = 0;
        wchar_t** const wide = CommandLineToArgvW(GetCommandLineW(), &count);
        for (int i = 1; i < count; ++i) {
            arguments_.push_back(name_of(wide[i]));
        }
        LocalFree(wide);
        SetConsoleOutputCP(CP_UTF8);
    }

    ~console() { SetConsoleOutputCP(code_page_); }
#else
    console(int argc, const char* const* argv) : arguments_{argv + (argc > 0 ? 1 : 0), argv + argc} {}
    ~console() = default;
#endif

    console(const console&) = delete;
    console& operator=(const console&) = delete;

    [[nodiscard]] const std::vector<std::string>& arguments() const { return arguments_; }

private:
    std::vector<std::string> arguments_;
#ifdef _WIN32
    UINT code_page_;
#endif
};

}  // namespace terminal
