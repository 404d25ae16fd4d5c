#pragma once

#include <concepts>
#include <vector>

#include <lifetest/numerics/shared_function.hpp>
#include <lifetest/schemes/detail/replicator.hpp>
#include <lifetest/schemes/scheme.hpp>

namespace lifetest {

/// Any scheme, for programs that choose one at run time or combine samples of different kinds.
class any_scheme {
public:
    template <class S>
    requires(!std::same_as<S, any_scheme> && sampling_scheme<S>) any_scheme(const S& data)
        : likelihood_{data.likelihood()},
          states_{detail::states_of(data)},
          replicator_{detail::deferred_replicator(data)} {
        detail::append_stages(stages_, data, 0);
    }

    [[nodiscard]] lifetest::likelihood likelihood() const { return likelihood_; }
    [[nodiscard]] const std::vector<sample_state>& states() const { return states_; }
    /// A range of `removal_stage`, which is empty unless the scheme is progressive.
    [[nodiscard]] const auto& removal_stages() const { return stages_; }

private:
    friend detail::access;

    [[nodiscard]] detail::replicator erased_replicator() const {
        if (!replicator_) {
            detail::fail<invalid_input>(
                {"the scheme has no plan(), but must have one for its data to be simulated again"});
        }
        return replicator_();
    }

    lifetest::likelihood likelihood_;
    std::vector<sample_state> states_;
    detail::removal_stages stages_;
    detail::shared_function<detail::replicator()> replicator_;
};

}  // namespace lifetest
