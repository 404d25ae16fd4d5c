#pragma once

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <random>
#include <string>
#include <string_view>
#include <system_error>

#include <lifetest/core/errors.hpp>

namespace lifetest::io::detail {

inline std::error_code write_whole_file(const std::filesystem::path& path, std::string_view content) {
    errno = 0;
    std::ofstream output{path, std::ios::binary};
    if (output) {
        output.write(content.data(), static_cast<std::streamsize>(content.size()));
        output.close();
    }
    const int cause = errno != 0 ? errno : EIO;
    return output ? std::error_code{} : std::error_code{cause, std::generic_category()};
}

/// Writes beside the target and renames, so that a reader finds the old file or the new one, never a part.
inline void replace_file(const std::filesystem::path& path, std::string_view content) {
    namespace fs = std::filesystem;
    const auto cannot_write = [&path](const std::string& reason) {
        const std::u8string name = path.u8string();
        return invalid_input{"cannot write \"" + std::string(name.begin(), name.end()) + "\": " + reason};
    };
    std::error_code ignored;
    const fs::file_status old = fs::status(path, ignored);
    if (fs::exists(old) && !fs::is_regular_file(old)) {
        // Renaming would put a file in the place of a device or a pipe.
        throw cannot_write(fs::is_directory(old) ? "it is a folder" : "it is not an ordinary file");
    }
    if (!path.has_filename()) {
        throw cannot_write("it has no file name");
    }
    std::error_code error;
    const fs::path target = fs::exists(old) ? fs::canonical(path, error) : path;  // a link stays a link
    if (error) {
        throw cannot_write(error.message());
    }
    std::random_device entropy;
    const fs::path draft =
        target.parent_path() / (".report-" + std::to_string(entropy()) + '-' + std::to_string(entropy()) + ".tmp");
    error = write_whole_file(draft, content);
    if (!error && fs::exists(old)) {
        fs::permissions(draft, old.permissions(), ignored);
    }
    if (!error) {
        fs::rename(draft, target, error);
    }
    if (error) {
        fs::remove(draft, ignored);
        throw cannot_write(error.message());
    }
}

}  // namespace lifetest::io::detail
