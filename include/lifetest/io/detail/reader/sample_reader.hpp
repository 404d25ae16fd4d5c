#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <lifetest/io/data_table.hpp>
#include <lifetest/io/detail/reader/limits.hpp>
#include <lifetest/io/detail/reader/messages.hpp>

namespace lifetest::io::detail {

/// Numbers the sample labels in order of first appearance. The cells must outlive it.
class sample_reader {
public:
    std::uint32_t read(std::string_view cell, std::size_t line) {
        if (const auto known = spellings_.find(cell); known != spellings_.end()) {
            return known->second;
        }
        if (cell.empty()) {
            refuse(line, "the sample label is missing; fill it in, or give --sample-column none");
        }
        if (spellings_.size() == max_samples) {
            refuse(line, "there are more than the limit of " + show(max_samples) +
                             " sample labels; if they name single units, give --sample-column none");
        }
        const auto [entry, is_new] = indices_.emplace(fold(cell), static_cast<std::uint32_t>(labels_.size()));
        if (is_new) {
            labels_.push_back(tidy(cell));
        } else {
            merged_.add(in_quotes(cell) + " as " + in_quotes(labels_[entry->second]));
        }
        spellings_.emplace(cell, entry->second);
        return entry->second;
    }

    void move_into(data_table& table) {
        merged_.note(table.notes, "Read as another spelling of the same sample", "label");
        table.sample_labels = std::move(labels_);
    }

private:
    std::unordered_map<std::string_view, std::uint32_t> spellings_;
    std::unordered_map<std::string, std::uint32_t> indices_;
    std::vector<std::string> labels_;
    short_list merged_;
};

}  // namespace lifetest::io::detail
