#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/model/parameter_settings.hpp>
#include <lifetest/models/detail/telling_step.hpp>
#include <lifetest/numerics/approximation/tiled_polynomial.hpp>
#include <lifetest/numerics/linear/matrix.hpp>

namespace lifetest::detail {

/// The expected information of one complete life, for any law, as E[d log h(T) d log h(T)'] (Efron and Johnstone,
/// 1990). The hazard's derivatives grow less in the tails than the density's. They are taken by differences, and
/// averaged by the trapezoid rule in u, where log H = u - e^-u, so that the weights fall double exponentially.
template <on_demand = 0>
class life_information {
public:
    /// It is about the parameters at `places`. The rate stands in for the one at `alias`. The law must outlive this.
    life_information(const family& law, std::vector<std::size_t> places, std::optional<std::size_t> alias)
        : law_{&law}, places_{std::move(places)}, alias_{alias} {}

    [[nodiscard]] axis line(std::size_t k) const { return axis{natural_range(law_->facts().specs[places_[k]])}; }

    /// The logarithm of the root of its determinant, in the positions of the parameters on their lines. Unknown where
    /// the law's own rounding or range leaves fewer than six digits.
    [[nodiscard]] noisy_value log_root(parameter_view stated) const {
        constexpr double largest_error = 1e-6;
        constexpr double settled = 1e-7;  // of the change at a halving, which about squares the error
        constexpr double first_spacing = 3.0 / 8;
        constexpr double last_spacing = first_spacing / 32;
        const stencil around{*this, stated.first(law_->facts().specs.size())};
        scores found{places_.size()};
        noisy_value before;
        for (double spacing = first_spacing;; spacing /= 2) {
            const bool is_first = spacing == first_spacing;
            for (double u = nodes.lower + (is_first ? 0 : spacing); u <= nodes.upper;
                 u += is_first ? spacing : 2 * spacing) {
                add_node(around, u, found);
            }
            const noisy_value now = found.log_volume(spacing);
            const double change = std::abs(now.value - before.value);
            if (!(now.noise < largest_error) || (spacing == last_spacing && !(change < largest_error))) {
                return {};
            }
            if (change < std::max(settled, now.noise) || spacing == last_spacing) {
                return now;
            }
            before = now;
        }
    }

    /// With any rate turned into the scale.
    [[nodiscard]] parameter_values own_values(parameter_view stated) const {
        parameter_values at{stated};
        if (alias_) {
            at[*alias_] = number::from_log(at[*alias_].log / law_->rate_power(at));
        }
        return at;
    }

    /// After a step in the position of the parameter at `places_[k]`.
    [[nodiscard]] parameter_values stepped(parameter_view stated, std::size_t k, double step) const {
        parameter_values at{stated};
        at[places_[k]] = line(k).value(line(k).position(at[places_[k]]) + step);
        return own_values(at);
    }

private:
    static constexpr interval nodes{-3.375, 3.375};  ///< of u: less than 1e-12 of the law lies beyond either end
    static constexpr std::size_t reach = 3;          ///< steps to each side, for differences of the sixth order

    /// The members of the family between which the differences are taken.
    struct stencil {
        parameter_values centre;
        vector steps{};
        std::vector<parameter_values> members{};  ///< for each parameter and each distance, above and below

        stencil(const life_information& owner, parameter_view stated) : centre{owner.own_values(stated)} {
            constexpr double share = 1.0 / 256;  // of a telling step: the fourth order then errs about as rounding does
            // A conjugate rate only adds to log h. At 1 it rounds away none of a slight effect of the others.
            parameter_values plain{stated};
            const std::size_t of_rate = owner.law_->rate_index();
            if (owner.law_->facts().conjugate_rate &&
                std::count(owner.places_.begin(), owner.places_.end(), of_rate) > 0) {
                plain[of_rate] = 1.0;
            }
            members.reserve(2 * reach * owner.places_.size());
            for (std::size_t k = 0; k < owner.places_.size(); ++k) {
                const auto after = [&](double step) { return owner.stepped(stated, k, step); };
                const bool is_real = owner.line(k).range().lower == -infinity;
                steps.push_back(share * telling_step(*owner.law_, after, 1, is_real ? infinity : 1));
                for (std::size_t distance = 1; distance <= reach; ++distance) {
                    members.push_back(owner.stepped(plain, k, static_cast<double>(distance) * steps.back()));
                    members.push_back(owner.stepped(plain, k, -static_cast<double>(distance) * steps.back()));
                }
            }
        }
    };

    /// For each parameter, the derivative at each node and its error, both times the root of the node's weight.
    struct scores {
        std::vector<vector> values;
        std::vector<vector> errors;
        double lost = 0;  ///< about what the nodes at which the law failed would have added, as a share

        explicit scores(std::size_t parameters) : values(parameters), errors(parameters) {}

        /// The root of the determinant is the volume that they span. An error counts by what the others leave of its
        /// column, so each takes its turn as the last to be made orthogonal.
        [[nodiscard]] noisy_value log_volume(double spacing) const {
            const std::size_t count = values.size();
            noisy_value result{0, lost * spacing};
            for (std::size_t last = 0; last < count; ++last) {
                matrix rows{0, values[last].size()};
                for (std::size_t k = 1; k <= count; ++k) {
                    rows.add_row(values[(last + k) % count]);
                }
                result.value = orthogonalise(rows) + static_cast<double>(count) * std::log(spacing) / 2;
                const vector_view rest = rows[count - 1];
                double error = 0;
                for (std::size_t i = 0; i < rest.size(); ++i) {
                    error += errors[last][i] * (std::abs(rest[i]) + errors[last][i]);
                }
                result.noise += error / dot(rest, rest);
            }
            return result;
        }
    };

    void add_node(const stencil& around, double u, scores& found) const {
        constexpr double noise_ratio = 7;  // of the sixth order, to that of its distance from the fourth
        const double log_cumulative = u - std::exp(-u);
        const double weight = (1 + std::exp(-u)) * std::exp(log_cumulative - std::exp(log_cumulative));
        double time = law_->time_at_log_cumulative(around.centre, log_cumulative).value;
        // A time that rounds to an upper end stands for all nearer ones, which serves if the scores have settled.
        const double end = law_->support(around.centre).upper;
        const bool is_at_end = is_finite(end) && time >= end - epsilon * std::abs(end);
        time = is_at_end ? end - epsilon * std::abs(end) : time;
        for (std::size_t k = 0; k < places_.size(); ++k) {
            const auto rise_at = [&](std::size_t distance, double x) {
                const parameter_values* member = &around.members[2 * (k * reach + distance)];
                return law_->log_hazard(member[0], x) - law_->log_hazard(member[1], x);
            };
            const std::array rises{rise_at(0, time), rise_at(1, time), rise_at(2, time)};
            const double drift = is_at_end ? 60 * (rises[0] - rise_at(0, end - 64 * (end - time))) : 0;
            const double factor = std::sqrt(weight) / (60 * around.steps[k]);
            const double slope = factor * (45 * rises[0] - 9 * rises[1] + rises[2]);
            const double error =
                factor * noise_ratio * (std::abs(5 * rises[0] - 4 * rises[1] + rises[2]) + std::abs(drift));
            const bool is_usable = is_finite(slope) && is_finite(time);
            found.values[k].push_back(is_usable ? slope : 0);
            found.errors[k].push_back(is_usable ? error : 0);
            found.lost += is_usable ? 0 : weight * (1 + log_cumulative * log_cumulative);
        }
    }

    const family* law_;
    std::vector<std::size_t> places_;
    std::optional<std::size_t> alias_;
};

}  // namespace lifetest::detail
