#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <lifetest/io/detail/reader/limits.hpp>
#include <lifetest/io/detail/reader/messages.hpp>
#include <lifetest/io/detail/reader/roles.hpp>

namespace lifetest::io::detail {

/// Numbers the labels of samples or of modes in order of first appearance. The cells must outlive it.
class label_reader {
public:
    explicit label_reader(role part) : noun_{name_of(part)}, flag_{flag_of(part)} {}
    /// For labels that are never empty, and that no option turns off.
    explicit label_reader(std::string noun) : noun_{std::move(noun)} {}

    std::uint32_t read(std::string_view cell, std::size_t line) {
        if (const auto known = spellings_.find(cell); known != spellings_.end()) {
            return known->second;
        }
        if (cell.empty()) {
            refuse(line, "the " + noun_ + " label is missing; fill it in, or give " + flag_ + " none");
        }
        if (spellings_.size() == max_labels) {
            refuse(line, "there are more than the limit of " + show(max_labels) + ' ' + noun_ + " labels" +
                             (flag_.empty() ? "" : "; if they name single units, give " + flag_ + " none"));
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

    std::vector<std::string> take_labels(std::vector<std::string>& notes) {
        merged_.note(notes, "Read as another spelling of the same " + noun_, "label");
        return std::move(labels_);
    }

private:
    std::string noun_;
    std::string flag_;
    std::unordered_map<std::string_view, std::uint32_t> spellings_;
    std::unordered_map<std::string, std::uint32_t> indices_;
    std::vector<std::string> labels_;
    short_list merged_;
};

}  // namespace lifetest::io::detail
