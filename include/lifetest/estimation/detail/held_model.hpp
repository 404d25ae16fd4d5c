#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <exception>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/engines/solutions.hpp>
#include <lifetest/estimation/likelihood_model.hpp>
#include <lifetest/models/detail/user_calls.hpp>

namespace lifetest::detail {

template <class M>
concept has_life = likelihood_model<M> && requires(const M& model, std::span<const double> values) {
    model.life(values);
};

/// A copy of a user's model, which results share.
template <likelihood_model M>
class held_model {
public:
    explicit held_model(const M& model) : model_{std::make_shared<const M>(model)} {
        const auto specs = model.parameter_list();
        const auto start = model.parameters();
        declared_ = share<family>(
            checked_parameters({specs.begin(), specs.end()}, std::vector<double>(start.begin(), start.end())));
    }

    /// Calls a function of the values. clang++ 14 would not match a captured plain function to `const Function&`.
    template <std::invocable<std::span<const double>> Function>
    auto apply(Function& function, parameter_view at) const {
        const std::size_t count = declared_->facts().specs.size();
        work_array numbers{count};
        std::transform(at.begin(), at.begin() + static_cast<std::ptrdiff_t>(count), numbers.data(),
                       [](const number& x) { return x.value; });
        return function(std::span<const double>{numbers.data(), count});
    }

    auto life(parameter_view at) const requires has_life<M> {
        const auto checked = [this](std::span<const double> values) {
            try {
                return model_->life(values);
            } catch (const std::exception&) {
                throw invalid_input{refusal_by("life", declared_->facts().specs, values)};
            }
        };
        return apply(checked, at);
    }

    /// Its parameters and its law of life, with none known yet and no priors.
    [[nodiscard]] model_request request() const {
        family::traits facts = declared_->facts();
        facts.has_life = has_life<M>;
        if constexpr (has_life<M>) {
            const auto at_start = life(facts.prototype);
            static_assert(double_distribution<std::remove_const_t<decltype(at_start)>>,
                          "life(values) must give a life distribution over double");
            if constexpr (std::convertible_to<decltype(at_start), any_distribution> &&
                          !has_fixed_parameters<decltype(at_start)>) {
                facts.is_defective = family_in(at_start)->facts().is_defective;
            }
            return {detail::share<family_of<held_model>>(*this, facts), {likelihood_terms{}}, facts.specs};
        } else {
            return {share<family>(facts), {likelihood_terms{}}, facts.specs};
        }
    }

    template <solution Solution>
    Solution solved(const model_request& request) const {
        double size = unknown;
        if constexpr (requires { model_->sample_size(); }) {
            size = require_positive("the model's sample_size()", static_cast<double>(model_->sample_size()));
        }
        const auto function = share<user_likelihood<>>(
            [own = model_](std::span<const double> values) -> double { return own->log_likelihood(values); },
            declared_);
        try {
            return solve<Solution, model_kinds{}>(make_user_model(request, function, size));
        } catch (const not_converged& error) {
            const std::string cause = function->nearest_failure();
            fail<not_converged>({error.what(), cause.empty() ? "" : "; ", cause});
        }
    }

private:
    std::shared_ptr<const M> model_;
    family_pointer declared_;
};

template <has_life M>
auto with_point(const held_model<M>& model, parameter_view at) {
    return model.life(at);
}

template <has_life M>
auto member_at(const held_model<M>& model, parameter_view at) {
    return model.life(at);
}

}  // namespace lifetest::detail
