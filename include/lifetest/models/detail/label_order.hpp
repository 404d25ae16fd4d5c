#pragma once

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <optional>
#include <span>
#include <typeinfo>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/models/detail/block_model.hpp>

namespace lifetest::detail {

/// The logarithm of the median of a mixture's first population less that of its second.
inline double log_median_ratio(const family& mixture, parameter_view at) {
    const auto median = [&](const family_part& part) {
        return part.law->time_at_log_cumulative(at.subspan(part.offset), std::log(std::numbers::ln2));
    };
    const number first = median(mixture.facts().parts[0]);
    const number second = median(mixture.facts().parts[1]);
    return is_nan(first.log - second.log) ? first.value - second.value : first.log - second.log;
}

/// Coordinates for the locations of a mixture in which its density has no edge. The second gives way to the logarithm
/// of the *gap* from the position at which the medians are tied. If `is_centred`, the first gives way to the mean of
/// the two, weighted by their shares, which the data fix whichever population explains them (Kamary, Lee and Robert,
/// 2017).
template <on_demand = 0>
class ordered_locations {
public:
    /// The model must outlive this object, and have a `label_place`.
    ordered_locations(const block_model<>& model, bool is_centred)
        : model_{model},
          first_{is_centred ? model.place_of(model.parts[0].location) : std::nullopt},
          second_{*model.facts().label_place},
          sign_{model.facts().label_sign},
          line_{model.unknowns()[second_].line},
          is_logarithmic_{model.parts[1].role_of(model.parts[1].location) != parameter_role::location},
          log_floor_{line_.is_logarithmic() || model.unknowns()[second_].is_real_line() ? -infinity : bounded_floor} {}

    /// Moves the first position to its coordinate, and gives the second one's. That is not finite without a gap.
    [[nodiscard]] double from(std::span<double> positions) const {
        const double tied = tied_position(positions, model_.values(positions));
        const double own = sign_ * positions[second_];
        const double gap = log1p_exp(own + log1m_exp(tied - own) - log_add(tied, log_floor_));
        centre(positions, gap > 0 ? gap : 0);
        return std::log(gap);
    }

    /// The inverse, which gives the logarithm of its Jacobian.
    [[nodiscard]] double to(std::span<double> positions, double log_gap) const {
        const double gap = std::exp(log_gap);
        positions[second_] = 0;
        centre(positions, -gap);
        const double tied = tied_position(positions, model_.values(positions));
        const double log_unit = log_add(tied, log_floor_) + gap;
        const double own = log_floor_ > -infinity ? log_add(tied, log_unit + log1m_exp(-gap)) : log_unit;
        positions[second_] = is_finite(own) ? sign_ * own : 0;
        return is_finite(own) ? log_gap + (log_unit - own) : -infinity;
    }

private:
    /// The tie may lie below a bounded prior. A gap counts from at least this position, so that it still covers the
    /// range.
    static constexpr double bounded_floor = -4;

    /// Times the sign, so that it rises with the median.
    [[nodiscard]] double tied_position(vector_view positions, parameter_view at) const {
        const number own = line_.value(positions[second_]);
        const double level = (is_logarithmic_ ? own.log : own.value) + sign_ * model_.label_disorder(at);
        return sign_ * line_.position(is_logarithmic_ ? number::from_log(level) : number{level, unknown});
    }

    void centre(std::span<double> positions, double gap) const {
        if (first_) {
            const std::size_t fraction = model_.law_size() - 1;
            const std::optional<std::size_t> place = model_.place_of(fraction);
            const double share =
                place ? model_.unknowns()[*place].value(positions[*place]).value : model_.range_of(fraction).lower;
            positions[*first_] += sign_ * (1 - share) * gap;
        }
    }

    const block_model<>& model_;
    std::optional<std::size_t> first_;
    std::size_t second_;
    double sign_;
    const axis& line_;
    bool is_logarithmic_;
    double log_floor_;
};

/// The same mixture with its populations in the other order. Empty if their laws or their known values differ.
template <on_demand = 0>
std::optional<vector> with_other_labels(const block_model<>& model, vector_view positions) {
    const std::vector<family_part>& parts = model.law().facts().parts;
    parameter_values at = model.values(positions);
    const std::size_t size = parts[1].offset;
    const family& first = *parts[0].law;
    const family& second = *parts[1].law;
    if (typeid(first) != typeid(second)) {
        return std::nullopt;
    }
    std::swap_ranges(&at[0], &at[size], &at[size]);
    at[2 * size] = 1 - at[2 * size].value;
    for (std::size_t i = 0; i < model.specs().size(); ++i) {
        if (!model.place_of(i) && at[i].value != model.range_of(i).lower) {
            return std::nullopt;
        }
    }
    return model.positions(at);
}

/// Whether the two populations have one law and one independent prior, so that each order of their medians is as
/// likely.
template <on_demand = 0>
bool have_one_prior(const block_model<>& model) {
    const std::vector<family_part>& parts = model.law().facts().parts;
    const family& first = *parts[0].law;
    const family& second = *parts[1].law;
    bool are_alike = model.priors().is_product() && typeid(first) == typeid(second) && model.dimension() > 1;
    for (std::size_t i = 0; are_alike && i < parts[1].offset; ++i) {
        are_alike = model.priors().shares_prior(i, parts[1].offset + i);
    }
    return are_alike;
}

}  // namespace lifetest::detail
