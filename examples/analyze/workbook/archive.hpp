#pragma once

#include <zip.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include <pugixml.hpp>

#include "../options/values.hpp"

// The zip archive of a workbook, and the XML of its parts.
namespace analyze {

/// Enough for a full sheet of a million rows and about ten columns.
inline constexpr std::uint64_t max_workbook_bytes = std::uint64_t{512} << 20U;

inline void require_workbook_size(std::uint64_t bytes) {
    if (bytes > max_workbook_bytes) {
        refuse("the workbook unpacks to more than the limit of " + std::to_string(max_workbook_bytes >> 20U) +
               " MiB; save the sheet as CSV");
    }
}

[[noreturn]] inline void refuse_damaged(const std::string& cause) {
    refuse("the workbook is damaged: " + cause + "; open it in a spreadsheet and save it again");
}

class archive {
public:
    /// `bytes` must outlive it.
    explicit archive(std::string_view bytes) {
        zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
        zip_.reset(source == nullptr ? nullptr : zip_open_from_source(source, ZIP_RDONLY, nullptr));
        if (!zip_) {
            zip_source_free(source);
            refuse_damaged("it is cut short, or is no zip archive");
        }
        // By the sizes that the archive states, before anything is unpacked. `read` holds each part to its size.
        std::uint64_t total = 0;
        for (zip_int64_t i = 0; i < zip_get_num_entries(zip_.get(), 0); ++i) {
            require_workbook_size(size_of(i));
            require_workbook_size(total += size_of(i));
        }
    }

    [[nodiscard]] bool has(const std::string& path) const { return locate(path) >= 0; }

    /// Empty if there is no such part.
    [[nodiscard]] pugi::xml_document xml(const std::string& path) const {
        pugi::xml_document document;
        if (has(path)) {
            const std::string text = read(path);
            if (!document.load_buffer(text.data(), text.size(), pugi::parse_default | pugi::parse_ws_pcdata_single)) {
                refuse_damaged(in_quotes(path) + " is not well-formed XML");
            }
        }
        return document;
    }

private:
    [[nodiscard]] zip_int64_t locate(const std::string& path) const {
        return zip_name_locate(zip_.get(), path.c_str(), ZIP_FL_NOCASE);
    }

    [[nodiscard]] std::uint64_t size_of(zip_int64_t index) const {
        zip_stat_t facts;
        return zip_stat_index(zip_.get(), static_cast<zip_uint64_t>(index), 0, &facts) == 0 ? facts.size : 0;
    }

    [[nodiscard]] std::string read(const std::string& path) const {
        const zip_int64_t index = locate(path);
        const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> part{
            zip_fopen_index(zip_.get(), static_cast<zip_uint64_t>(index), 0), zip_fclose};
        std::string text(size_of(index), '\0');
        // Only reading on to the end checks the checksum.
        char beyond = 0;
        if (!part || zip_fread(part.get(), text.data(), text.size()) != std::ssize(text) ||
            zip_fread(part.get(), &beyond, 1) != 0) {
            refuse_damaged(in_quotes(path) + " cannot be unpacked");
        }
        return text;
    }

    std::unique_ptr<zip_t, decltype(&zip_discard)> zip_{nullptr, zip_discard};
};

/// Some programs put a prefix on every name, as in "x:row".
inline bool is_named(std::string_view name, std::string_view local) { return name.substr(name.find(':') + 1) == local; }

inline pugi::xml_node child_named(const pugi::xml_node& parent, std::string_view local) {
    return parent.find_child([local](const pugi::xml_node& node) { return is_named(node.name(), local); });
}

}  // namespace analyze
