#pragma once

#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/model/family_of.hpp>
#include <lifetest/model/model_request.hpp>
#include <lifetest/numerics/work_array.hpp>

// Calls into a user's model, which may be false or throw.

namespace lifetest::detail {

/// Sorts what a member has thrown; call it in a handler. An error about an argument or a range says that the values are
/// beyond the model, as they often are in a search, and its message is returned. Any other is a fault.
template <on_demand = 0>
std::string refusal_by(std::string_view member, std::span<const parameter_spec> specs, std::span<const double> values) {
    try {
        throw;
    } catch (const std::exception& error) {
        const bool is_refusal = dynamic_cast<const std::invalid_argument*>(&error) != nullptr ||
                                dynamic_cast<const std::domain_error*>(&error) != nullptr ||
                                dynamic_cast<const std::overflow_error*>(&error) != nullptr ||
                                dynamic_cast<const not_converged*>(&error) != nullptr;
        std::string message =
            concat({"the model's ", member, " throws at ", in_words(specs, values), ": ", error.what()});
        if (!is_refusal) {
            throw model_error{message};
        }
        return message;
    }
}

/// A user's log-likelihood. It remembers where it could not be evaluated, to explain a failure that follows from that.
template <on_demand = 0>
class user_likelihood {
public:
    using function = std::function<double(std::span<const double>)>;

    user_likelihood(function own, family_pointer law) : function_{std::move(own)}, law_{std::move(law)} {}

    /// Unknown where it gives NaN or refuses the values, and where a value is beyond a double.
    double operator()(parameter_view at) const {
        const std::vector<parameter_spec>& specs = law_->facts().specs;
        work_array numbers{specs.size()};
        for (std::size_t i = 0; i < specs.size(); ++i) {
            if (!is_finite(at[i].value) || !(fits_double(at[i]) || specs[i].range == parameter_range::real)) {
                return unknown;
            }
            numbers[i] = at[i].value;
        }
        const std::span<const double> values{numbers.data(), specs.size()};
        double height = unknown;
        try {
            height = function_(values);
        } catch (const std::exception&) {
            std::string message = refusal_by("log_likelihood", specs, values);
            note(at, [&] { return message; });
            return unknown;
        }
        if (is_nan(height)) {
            note(at, [&] { return concat({"the model's log_likelihood is NaN at ", in_words(specs, values)}); });
        }
        return height;
    }

    /// The nearest point to the start at which it could not be evaluated, in words. Empty if there was none.
    [[nodiscard]] std::string nearest_failure() const {
        const std::scoped_lock lock{mutex_};
        return failure_;
    }

private:
    void note(parameter_view at, function_ref<std::string()> describe) const {
        double distance = 0;
        for (std::size_t i = 0; i < law_->facts().specs.size(); ++i) {
            distance += std::abs(std::asinh(at[i].value) - std::asinh(law_->facts().prototype[i].value));
        }
        const std::scoped_lock lock{mutex_};
        if (distance < least_distance_) {
            least_distance_ = distance;
            failure_ = describe();
        }
    }

    function function_;
    family_pointer law_;
    mutable std::mutex mutex_;
    mutable double least_distance_ = infinity;
    mutable std::string failure_;
};

/// The parameters of a user's model as those of a family, once they are checked.
template <on_demand = 0>
family::traits checked_parameters(std::vector<parameter_spec> specs, const std::vector<double>& start) {
    require_count("the number of parameters of the model", specs.size());
    if (start.size() != specs.size()) {
        reject("the number of values in the model's parameters()", start.size(),
               {"be that of its parameter_list(), ", specs.size()});
    }
    for (std::size_t i = 0; i < specs.size(); ++i) {
        const std::string_view name = specs[i].tag.name();
        if (name.empty() || index_in(specs, name) != i) {
            fail<invalid_input>(
                {"a parameter of the model is called \"", name, "\", but each must have a name of its own"});
        }
        if (is_threshold(specs[i])) {
            fail<invalid_input>({"the ", name,
                                 " is a threshold, but a model's parameter must be positive, real or a share, since "
                                 "only the model knows the first failure. Use a share of that time, or the gap to it"});
        }
        require_in_range(specs[i], "the start of the ", name,
                         require_finite(concat({"the start of the ", name}), start[i]));
    }
    return {.specs = std::move(specs), .prototype = trivial_vector<number>::of(start)};
}

}  // namespace lifetest::detail
