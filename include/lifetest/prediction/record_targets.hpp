#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include <lifetest/prediction/detail/survivors.hpp>

namespace lifetest {

/// Record number `rank` of a new sequence, or with a `k` above 1 that k-record.
class future_record {
public:
    explicit future_record(std::size_t rank, record_kind kind = record_kind::upper, std::size_t k = 1)
        : rank_{detail::require_count("rank", rank)}, kind_{kind}, k_{detail::require_count("k", k)} {}

    template <detail::on_demand = 0>
    [[nodiscard]] detail::record_event describe(const detail::target_setting& /*setting*/) const {
        const bool upper = kind_ == record_kind::upper;
        return {{detail::concat({upper ? "" : "lower ", k_ > 1 ? detail::show(k_) + '-' : "", "record ", rank_,
                                 " of a new sequence"}),
                 upper ? detail::exposure_kind::from_new : detail::exposure_kind::below,
                 {{upper ? 0 : detail::infinity}},
                 detail::pivot::gamma(static_cast<double>(rank_), static_cast<double>(k_))}};
    }

private:
    std::size_t rank_;
    record_kind kind_;
    std::size_t k_;
};

/// The record `steps` after the last observed one, of the same kind as the data. With independent sequences,
/// `sample` is the index of the one meant.
class next_record {
public:
    explicit next_record(std::size_t steps = 1, std::optional<std::size_t> sample = std::nullopt)
        : steps_{detail::require_count("steps", steps)}, sample_{sample} {}

    template <detail::on_demand = 0>
    [[nodiscard]] detail::record_event describe(const detail::target_setting& setting) const {
        const std::string name = detail::concat({"further record ", steps_});
        const sample_state& state = detail::chosen_state(setting, sample_, name);
        if (!state.last_record) {
            detail::fail<invalid_input>({name, " cannot be predicted: the data must be records"});
        }
        const double last = *state.last_record;
        return {{name,
                 state.records == record_kind::upper ? detail::exposure_kind::after : detail::exposure_kind::below,
                 {{last}},
                 detail::pivot::gamma(static_cast<double>(steps_), static_cast<double>(state.record_order)),
                 {sample_.value_or(0)}}};
    }

private:
    std::size_t steps_;
    std::optional<std::size_t> sample_;
};

}  // namespace lifetest
