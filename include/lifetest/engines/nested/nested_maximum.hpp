#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/engines/engine.hpp>
#include <lifetest/engines/nested/likelihood_region.hpp>
#include <lifetest/engines/nested/standard_error.hpp>

namespace lifetest::detail {

/// The members of a `maximum_engine` for at most two unknowns. It finds the maximum, or says why there is none.
template <on_demand>
class nested_maximum {
public:
    explicit nested_maximum(model_pointer model)
        : model_{std::move(model)},
          verdict_{model_->maximum_exists()},
          direct_{direct_maximum(*model_)},
          found_{search()} {}
    nested_maximum(const nested_maximum&) = delete;
    nested_maximum& operator=(const nested_maximum&) = delete;

    [[nodiscard]] const maximum_found& found() const { return found_; }
    [[nodiscard]] std::vector<std::string> warnings() const { return {}; }
    void require_determined(const estimand& /*wanted*/) const {}
    [[nodiscard]] linear_estimate linearise(const estimand& wanted) const {
        return linear_estimate_on(surface(), wanted);
    }
    [[nodiscard]] interval likelihood_ratio_interval(const estimand& wanted, const wanted_ends& ends) const {
        return likelihood_region<>{surface(), wanted, ends}.range();
    }

private:
    [[nodiscard]] std::optional<joint_peak> direct_maximum(const statistical_model& model) const {
        return verdict_.existence.is_yes() ? model.direct_maximum() : std::nullopt;
    }

    [[nodiscard]] maximum_found search() const {
        if (verdict_.existence.is_no()) {
            refuse({": it keeps rising, or stays level, ", verdict_.existence.reason});
        }
        const joint_peak top = direct_ ? *direct_ : surface().top();
        require_maximum(top.outer);
        const point best = model_->complete(model_->base(top.outer.position), top.inner.position);
        return {parameter_values{parameter_view{best}.first(model_->law_size())},
                model_->facts().log_constant + top.outer.height, model_->dimension()};
    }

    /// For searches, intervals and standard errors, which take thousands of evaluations, and so condensed data.
    [[nodiscard, gnu::cold]] const likelihood_surface<>& surface() const {
        return *surface_.get([this] {
            const auto make = [this](const model_pointer& model) {
                return share<likelihood_surface<>>(model, verdict_, direct_ ? direct_ : direct_maximum(*model));
            };
            const model_pointer shorter = condensed_or_whole(model_);
            auto first = make(shorter);
            const model_pointer finer = first->top().outer.found() ? shorter->refined_at(first->best()) : nullptr;
            return finer ? make(finer) : std::move(first);
        });
    }

    [[gnu::cold]] [[noreturn]] void refuse(message_parts why) const {
        if (model_->data().failures == 0) {
            refuse_without_failures(model_->dimension());
        }
        refuse_with(concat({"the likelihood has no finite maximum", concat(why),
                            ". That happens when one time agrees with every observation, or when the data cannot tell "
                            "the parameters apart"}),
                    remedies_for_maximum(model_->dimension()));
    }

    [[gnu::cold]] void require_maximum(const peak& top) const {
        if (top.found()) {
            return;
        }
        if (top.height == -infinity) {
            fail<does_not_exist>({"the likelihood is 0 for all values of the parameters that were tried"});
        }
        if (verdict_.existence.is_yes() || (is_nan(top.height) && model_->data().failures != 0)) {
            fail<not_converged>({"the maximum of the likelihood could not be resolved in double precision"});
        }
        refuse(
            {verdict_.is_declared
                 ? ": it is highest in the limit at an end of the parameters' range, where the law is of another kind"
                 : ", by numerical evidence: it keeps rising, or stays level, for as far as it can be followed"});
    }

    model_pointer model_;
    maximum_verdict verdict_;
    std::optional<joint_peak> direct_;
    lazy<std::shared_ptr<const likelihood_surface<>>> surface_;
    maximum_found found_;
};

}  // namespace lifetest::detail
