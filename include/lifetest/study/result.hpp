#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/study/detail/part_text.hpp>

namespace lifetest {

/// What a study found over some or all of its replications.
class study_result {
public:
    explicit study_result(detail::studies::part whole) : part_{std::move(whole)} {}

    [[nodiscard]] const std::string& title() const { return part_.title; }

    /// The number that were run: fewer than were asked for if the study was cancelled.
    [[nodiscard]] std::uint64_t replications() const { return part_.replications(); }

    /// One for each figure, in the order in which they were added.
    [[nodiscard]] std::vector<study_row> rows() const {
        std::vector<study_row> all;
        for (std::size_t i = 0; i < part_.figures.size(); ++i) {
            all.push_back(part_.tallies[i].row(part_.figures[i].name));
        }
        return all;
    }

    [[nodiscard]] study_row row(std::string_view name) const {
        std::string names;
        for (std::size_t i = 0; i < part_.figures.size(); ++i) {
            if (part_.figures[i].name == name) {
                return part_.tallies[i].row(part_.figures[i].name);
            }
            names += (i == 0 ? "" : ", ") + part_.figures[i].name;
        }
        throw invalid_input{"figure is \"" + std::string{name} + "\", but must be one of: " + names};
    }

    /// Takes in other replications of the same study. Parts merged in any order equal one whole run, bit for bit.
    void merge(const study_result& other) { detail::studies::merge_parts(part_, other.part_); }

    /// Versioned text that `load` reads back exactly.
    [[nodiscard]] std::string save() const { return detail::studies::write_part(part_); }
    [[nodiscard]] static study_result load(std::string_view text) {
        return study_result{detail::studies::read_part(text)};
    }

private:
    detail::studies::part part_;
};

}  // namespace lifetest
