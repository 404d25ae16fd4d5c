#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "../data/dataset.hpp"
#include "../text/number_text.hpp"

namespace analyze {

/// One prediction, with its label turned into the index of a sample.
struct target {
    target_request request;
    std::optional<std::size_t> sample;
};

/// Turns the --predict options into single predictions, each listed once.
class target_list {
public:
    target_list(const options& chosen, const dataset& data)
        : labels_{data.table.sample_labels},
          states_{data.original->scheme.states()},
          lacks_units_{chosen.scheme.kind == scheme_kind::field && !chosen.scheme.group_size} {
        for (const target_request& request : chosen.targets) {
            in_context("--predict " + in_quotes(request.text), [&] { expand(request); });
        }
    }

    [[nodiscard]] const std::vector<target>& targets() const { return targets_; }

private:
    void expand(const target_request& request) {
        const std::optional<std::size_t> sample = sample_of(request);
        if (request.kind == target_kind::remaining && request.rank == 0) {
            add_all_remaining(sample);
            return;
        }
        if (request.kind == target_kind::future && request.rank == 0) {
            for (std::size_t rank = 1; rank <= request.units; ++rank) {
                const std::string key = "future:" + std::to_string(rank) + '/' + std::to_string(request.units);
                add({{key, target_kind::future, rank, request.units}, std::nullopt});
            }
            return;
        }
        if (continues_a_sample(request.kind) && !sample && states_.size() > 1) {
            refuse("the data hold " + counted(states_.size(), "sample") + ", so add @LABEL, with one of " + labels());
        }
        add({request, sample});
    }

    void add_all_remaining(const std::optional<std::size_t>& sample) {
        bool any_running = false;
        for (std::size_t i = sample.value_or(0); i < (sample ? *sample + 1 : states_.size()); ++i) {
            const std::string suffix = sample || states_.size() > 1 ? '@' + labels_[i] : "";
            std::size_t rank = states_[i].failures;
            for (const lifetest::weighted_time& survivors : states_[i].survivors) {
                any_running = true;
                for (auto left = static_cast<std::size_t>(survivors.weight); left > 0; --left) {
                    ++rank;
                    add({{"remaining:" + std::to_string(rank) + suffix, target_kind::remaining, rank}, i});
                }
            }
        }
        if (!any_running) {
            refuse(std::string{"no unit is known to be still running; "} +
                   (lacks_units_ ? "if the test was stopped, give its size with --units N"
                                 : "for new units, use --predict future:Q/N"));
        }
    }

    void add(target wanted) {
        const auto is_same = [&wanted](const target& old) { return old.request.text == wanted.request.text; };
        if (std::none_of(targets_.begin(), targets_.end(), is_same)) {
            targets_.push_back(std::move(wanted));
        }
        if (targets_.size() > max_predictions) {
            refuse("there may be at most " + counted(max_predictions, "prediction") +
                   "; name the failures that matter with remaining:S or future:Q/N");
        }
    }

    [[nodiscard]] std::optional<std::size_t> sample_of(const target_request& request) const {
        if (!request.sample) {
            return std::nullopt;
        }
        if (labels_.size() != states_.size() || labels_.empty()) {
            refuse("these data have no labelled samples to choose from");
        }
        const auto found = std::find(labels_.begin(), labels_.end(), *request.sample);
        if (found == labels_.end()) {
            refuse("the label must be one of " + labels());
        }
        return static_cast<std::size_t>(found - labels_.begin());
    }

    [[nodiscard]] std::string labels() const {
        constexpr std::size_t most = 10;
        std::vector<std::string> shown(std::min(labels_.size(), most));
        std::transform(labels_.begin(), labels_.begin() + std::ssize(shown), shown.begin(), in_quotes);
        return joined(shown) + (labels_.size() > most ? " and " + std::to_string(labels_.size() - most) + " more" : "");
    }

    const std::vector<std::string>& labels_;
    const std::vector<lifetest::sample_state>& states_;
    bool lacks_units_;
    std::vector<target> targets_;
};

}  // namespace analyze
