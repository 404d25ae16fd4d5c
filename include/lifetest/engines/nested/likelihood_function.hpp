#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include <lifetest/likelihood/standardised_terms.hpp>

namespace lifetest::detail {

/// The log-likelihood of some data over a parameter space, without its constant: on vector instructions where the law
/// declares enough and plain numbers hold it, and else by the distribution's own functions.
class likelihood_function {
public:
    /// The space must outlive this object, and this object its families.
    likelihood_function(const parameter_space& space, likelihood data)
        : space_{space}, data_{std::move(data)}, transform_{centred_transform::of(space)} {}

    likelihood_function(const likelihood_function&) = delete;
    likelihood_function& operator=(const likelihood_function&) = delete;

    [[nodiscard]] const likelihood& data() const { return data_; }

    [[nodiscard]] const std::optional<centred_transform>& transform() const { return transform_; }

    [[nodiscard]] conditional_family members(double outer_position) const {
        return {space_, transform_, outer_position};
    }

    void operator()(const conditional_family& members, std::span<const double> positions, double* result) const {
        if (members.is_standardised()) {
            terms_.get([&] { return standardised_terms{data_.terms(), members.g()}; }).sum(members, positions, result);
        }
        for (std::size_t i = 0; i < positions.size(); ++i) {
            if (!members.is_standardised() || !is_finite(result[i])) {
                result[i] = space_.model().log_likelihood(members.at(positions[i]), data_.terms());
            }
        }
    }

private:
    const parameter_space& space_;
    likelihood data_;
    std::optional<centred_transform> transform_;
    lazy<standardised_terms> terms_;
};

}  // namespace lifetest::detail
