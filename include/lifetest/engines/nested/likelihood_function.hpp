#pragma once

#include <optional>
#include <utility>

#include <lifetest/model/statistical_model.hpp>

namespace lifetest::detail {

/// A model as a function of the inner position, for each outer one.
template <on_demand = 0>
class likelihood_function {
public:
    /// This object must outlive its families.
    [[gnu::cold]] explicit likelihood_function(model_pointer model)
        : model_{std::move(model)}, transform_{centred_transform::of(*model_)} {}
    likelihood_function(const likelihood_function&) = delete;
    likelihood_function& operator=(const likelihood_function&) = delete;

    [[nodiscard]] const statistical_model& model() const { return *model_; }
    [[nodiscard]] const std::optional<centred_transform>& transform() const { return transform_; }
    [[nodiscard]] conditional_family<> members(double outer_position) const {
        return {*model_, transform_, outer_position};
    }

private:
    model_pointer model_;
    std::optional<centred_transform> transform_;
};

inline model_pointer condensed_or_whole(const model_pointer& model) {
    model_pointer shorter = model->condensed();
    return shorter ? shorter : model;
}

}  // namespace lifetest::detail
