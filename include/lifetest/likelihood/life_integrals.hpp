#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <numeric>
#include <optional>
#include <span>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/likelihood/law_terms.hpp>
#include <lifetest/model/mean_of.hpp>

namespace lifetest::detail {

/// The mean life of a law, and for competing risks the chance of each mode, cheaply enough to be taken at every point
/// of a posterior. A declared law is summed by the trapezoid rule in x, where the log time is the narrowest mode's
/// centre plus its width times sinh x. What that cannot settle takes the adaptive rule.
template <on_demand = 0>
class life_integrals {
public:
    /// The law must outlive this object.
    explicit life_integrals(const family& law) : law_{&law}, is_declared_{is_stretchable(law)} {
        if (law.facts().made_as != composition::competing) {
            modes_.emplace_back(mode{&law, 0, law_terms<>{law}});
            return;
        }
        for (const family_part& part : law.facts().parts) {
            modes_.emplace_back(mode{part.law.get(), part.offset, law_terms<>{*part.law}});
        }
    }

    [[nodiscard]] double log_probability(parameter_view at, std::size_t index) const {
        double found = is_declared_ ? by_trapezoids(at, index) : unknown;
        if (is_nan(found)) {
            const auto others_survive = [&](double log_cumulative, const density_node& /*node*/) {
                const double time = modes_[index].member(at).wide_time(log_cumulative).value;
                double sum = 0;
                for (std::size_t i = 0; i < modes_.size(); ++i) {
                    sum += i == index ? 0 : modes_[i].member(at).log_survival(time);
                }
                return signed_log{sum};
            };
            found = log_exponential_law().expect(node_by_node(others_survive), {smoothness::general, true, 0}).log;
        }
        return std::min(found, 0.0);
    }

    [[nodiscard]] number mean(parameter_view at) const {
        const bool is_needed = is_declared_ && law_->tail_index(at) > 1 && is_nan(law_->closed_log_mean(at));
        const double found = is_needed ? by_trapezoids(at, std::nullopt) : unknown;
        return is_nan(found) ? mean_of(*law_, at) : number::from_log(found);
    }

private:
    struct mode {
        const family* law;
        std::size_t offset;
        law_terms<> terms;

        [[nodiscard]] family_member member(parameter_view at) const { return {*law, at.subspan(offset)}; }
    };

    static constexpr double half_range = 10;    ///< of x: ten thousand widths
    static constexpr std::size_t finest = 256;  ///< steps in a unit of x
    static constexpr std::size_t last_node = 2 * static_cast<std::size_t>(half_range) * finest;

    struct node {
        double sinh;
        double log_cosh;
    };

    static trivial_vector<node> make_nodes() {
        trivial_vector<node> made;
        while (made.size() <= last_node) {
            const double x = static_cast<double>(made.size()) / finest - half_range;
            made.push_back({std::sinh(x), std::log(std::cosh(x))});
        }
        return made;
    }

    static const trivial_vector<node>& nodes() {
        static const trivial_vector<node> all = make_nodes();
        return all;
    }

    /// The logarithm of the integral over the log time of S times the hazard of the mode that `fails`, or else times t.
    [[nodiscard]] double by_trapezoids(parameter_view at, const std::optional<std::size_t>& fails) const {
        constexpr double settled = 1e-5;  // of the change at a halving, which squares the error
        constexpr double left_out = 25;   // in the logarithm of a term
        double centre = 0;
        double width = infinity;
        for (const mode& each : modes_) {
            const double late = each.member(at).wide_time(0).log;
            if (const double own = late - each.member(at).wide_time(-2).log; own < width) {
                centre = late;
                width = own;
            }
        }
        chunk values;
        const auto evaluate = [&](std::size_t first, std::size_t stride, std::size_t count) {
            chunk logs;
            chunk own;
            for (std::size_t i = 0; i < count; ++i) {
                const node& x = nodes()[first + i * stride];
                logs[i] = centre + width * x.sinh;
                values[i] = x.log_cosh + (fails ? 0 : logs[i]);
            }
            for (std::size_t i = 0; i < modes_.size(); ++i) {
                modes_[i].terms(at.subspan(modes_[i].offset), {}, i == fails ? term_kind::density : term_kind::survival,
                                {nullptr, logs.data(), count}, own.data());
                std::transform(own.begin(), own.begin() + static_cast<std::ptrdiff_t>(count), values.begin(),
                               values.begin(), std::plus{});
            }
        };
        std::size_t stride = finest / 4;
        const std::size_t coarse = last_node / stride + 1;
        evaluate(0, stride, coarse);
        const double top = *std::max_element(values.data(), values.data() + coarse);
        const std::span all{values.data(), coarse};
        const auto matters = [top](double value) { return !(value < top - left_out); };
        if (!is_finite(top) || matters(all.front()) || matters(all.back())) {
            return unknown;
        }
        const std::size_t first =
            stride * static_cast<std::size_t>(std::find_if(all.begin(), all.end(), matters) - all.begin() - 1);
        const std::size_t last =
            stride * static_cast<std::size_t>(all.rend() - std::find_if(all.rbegin(), all.rend(), matters));
        const auto total = [&](std::size_t count) {
            std::for_each(values.data(), values.data() + count, [top](double& each) { each -= top; });
            kernels().exp(values.data(), count, values.data());
            return std::reduce(values.data(), values.data() + count);
        };
        double sum = total(coarse);
        for (; stride > 1; stride /= 2) {
            const double before = sum;
            for (std::size_t start = first + stride / 2; start < last; start += chunk_size * stride) {
                const std::size_t count = std::min(chunk_size, (last - start) / stride + 1);
                evaluate(start, stride, count);
                sum += total(count);
            }
            if (std::abs(sum - 2 * before) < settled * sum) {
                return top + std::log(sum * width * static_cast<double>(stride) / (2 * finest));
            }
        }
        return unknown;
    }

    const family* law_;
    bool is_declared_;
    stable_vector<mode> modes_;
};

}  // namespace lifetest::detail
