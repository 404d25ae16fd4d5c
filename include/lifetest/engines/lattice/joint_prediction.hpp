#pragma once

#include <cstddef>
#include <cstdint>
#include <numbers>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/lattice/regular_maximum.hpp>
#include <lifetest/laws/likeliest_value.hpp>
#include <lifetest/model/statistical_model.hpp>
#include <lifetest/numerics/linear/ascent.hpp>

namespace lifetest::detail {

/// The maximum-likelihood predictor (Kaminsky and Rhodin, 1985): the value that, together with the parameters,
/// maximises the likelihood of the data times its own density. The search goes uphill from the estimates.
template <on_demand = 0>
class joint_prediction {
public:
    /// The model must outlive this object. New units are at the condition of `shift`.
    joint_prediction(const statistical_model& model, parameter_view estimates, const event& wanted,
                     const regressor_shift& shift)
        : model_{model},
          event_{wanted, shift, [&model](std::uint32_t entry) { return model.shift_to_entry(entry); }},
          chart_{model, surface_of(model)},
          start_{chart_.coordinates(model.positions(estimates))} {}

    [[nodiscard]] double value() const {
        if (event_.wanted.horizon) {
            return count();
        }
        if (event_.inverse(lives_at(start_), std::log(event_.wanted.reached.typical())).log == infinity) {
            fail<does_not_exist>({"the maximum-likelihood predictor of ", event_.wanted.name,
                                  " does not exist: at the estimates, it most likely never comes"});
        }
        const ascent_result top =
            climb({start_}, [this](const group_lives& lives) { return likeliest_value(event_, lives).y; });
        return likeliest_value(event_, lives_at(top.position)).x;
    }

private:
    using log_density = function_ref<double(const group_lives&)>;

    [[nodiscard]] group_lives lives_at(vector_view coordinates) const {
        const vector positions = chart_.positions(coordinates);
        group_lives lives;
        for (const regressor_shift& shift : event_.shifts) {
            lives.push_back(member_of(model_.shared_law(), model_.shifted(model_.values(positions), shift)));
        }
        return lives;
    }

    /// The top of the log-likelihood plus a log density.
    [[nodiscard]] ascent_result climb(const ascent_result& from, log_density density) const {
        const auto extra = [&](vector_view x) {
            const double own = density(lives_at(x));
            if (own == infinity) {
                fail<does_not_exist>({"the maximum-likelihood predictor of ", event_.wanted.name,
                                      " does not exist: at parameters near the estimates, its density has no bound at "
                                      "an end of its range"});
            }
            return own;
        };
        const auto expand = [&](vector_view x, const matrix& frame) {
            expansion whole = chart_.likelihood.expand(x, frame);
            whole.add(expand_by_differences(extra, x, frame, model_.units()));
            return whole;
        };
        const surface joint{[&](vector_view x) { return chart_.likelihood.height(x) + extra(x); }, expand,
                            model_.units()};
        ascent_result top{{}, unknown, {}, ascent_result::outcome::maximum};
        if (model_.dimension() == 0) {
            top.height = extra({});
        } else {
            top = from.is_maximum() ? ascent<>{joint}.from(from.position, from.frame)
                                    : ascent<>{joint}.from(from.position);
        }
        require_no_limit(top.position);
        if (!top.is_maximum() || !is_finite(top.height)) {
            // A search stalls on the brink of where the density has no bound, so a look beyond finds the better reason.
            constexpr double beyond = 0.1;
            for (std::size_t i = 0; i < 2 * top.position.size(); ++i) {
                vector trial = top.position;
                trial[i / 2] += (i % 2 == 0 ? beyond : -beyond) * model_.unknowns()[i / 2].unit;
                extra(trial);
            }
            fail<not_converged>({"no maximum of the joint likelihood of the data and ", event_.wanted.name,
                                 " was found near the estimates"});
        }
        return top;
    }

    void require_no_limit(const vector& reached) const {
        for (std::size_t place = 0; place < reached.size(); ++place) {
            if (model_.unknowns()[place].limits != nullptr && chart_.is_at_wall(reached, place)) {
                fail<does_not_exist>({"the maximum-likelihood predictor of ", event_.wanted.name,
                                      " does not exist: the joint likelihood keeps rising ",
                                      limit_in_words(model_, place, chart_.positions(reached)[place])});
            }
        }
    }

    /// Starts where a normal law of the count would put the top, and goes on while a neighbouring count does better.
    [[nodiscard]] double count() const {
        using law = grouped_event<>::count;
        const ascent_result rough = climb({start_}, [this](const group_lives& lives) {
            return -std::log1p(2 * std::numbers::pi * std::pow(law{event_, lives}.moments.deviation, 2)) / 2;
        });
        const auto top_for = [this](double failures, const ascent_result& from) {
            return climb(from, [&](const group_lives& lives) {
                const law own{event_, lives};
                return is_nan(own.moments.mean) ? unknown : std::log(own.probabilities({failures, failures}).front());
            });
        };
        constexpr double resolved = 1e-7;  // a smaller probability has too few digits to be climbed, and cannot win
        double best = std::round(law{event_, lives_at(rough.position)}.moments.mean);
        ascent_result top = top_for(best, rough);
        for (const double step : {-1, 1}) {
            while (law{event_, lives_at(top.position)}.probabilities({best + step, best + step}).front() > resolved) {
                ascent_result other = top_for(best + step, top);
                if (!(other.height > top.height)) {
                    break;
                }
                top = std::move(other);
                best += step;
            }
        }
        return best;
    }

    const statistical_model& model_;
    grouped_event<> event_;
    likelihood_chart<> chart_;  ///< in whose coordinates the searches are
    vector start_;
};

}  // namespace lifetest::detail
