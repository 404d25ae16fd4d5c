#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/diagnostics/detail/probability_line.hpp>
#include <lifetest/diagnostics/plotting_positions.hpp>
#include <lifetest/model/data_summary.hpp>
#include <lifetest/model/parameter_settings.hpp>
#include <lifetest/priors/parameter_priors.hpp>
#include <lifetest/schemes/detail/replicator.hpp>

namespace lifetest::detail {

/// The parameters of a law that declares g(T) = location + scale Z, perhaps after a threshold, from its probability
/// plot.
template <on_demand = 0>
class rank_fit {
public:
    trivial_vector<number> values;
    std::vector<plotting_position> points;
    double correlation = unknown;

    /// The law must outlive this object.
    rank_fit(const family& law, const likelihood& data, const std::vector<parameter_binding<known>>& fixed,
             bool is_x_on_y)
        : values{law.facts().prototype},
          law_{law},
          has_threshold_{law.facts().is_delayed()},
          form_{paper_of(law, has_threshold_)},
          is_known_(values.size()) {
        // The three-parameter Weibull uses the plotting positions customary for it.
        constexpr double threshold_offset = 0.32;
        points =
            has_threshold_ ? plotting_positions(replica{data}, threshold_offset) : plotting_positions(replica{data});
        for (const plotting_position& failure : points) {
            times_.push_back(failure.time);
            paper_.y.push_back(form_.variable->at_log_cumulative(std::log(-std::log1p(-failure.share))));
        }
        if (std::none_of(form_.roles.begin(), form_.roles.end(), is_spread)) {
            paper_.scale = form_.fixed_scale;
        }
        for (const auto& [name, value] : fixed) {
            fix(name, value.value());
        }
        require_distinct_times();
        const probability_line line = has_threshold_ ? line_after_threshold(is_x_on_y) : plain_line(is_x_on_y);
        correlation = line.correlation;
        take_parameters_from(line);
    }

private:
    static bool is_spread(parameter_role role) { return role != parameter_role::none && !moves_location(role); }

    static life_structure paper_of(const family& law, bool has_threshold) {
        const std::optional<life_structure>& own = law.facts().structure;
        if (!has_threshold && (!own || own->is_gamma() || own->is_adapted() || own->rank != 1)) {
            fail<invalid_input>(
                {"the law has no probability paper, but rank regression needs one: a Weibull, three-parameter Weibull, "
                 "lognormal, loglogistic, Kies, Rayleigh, any of the exponentials or a location_scale_law such as the "
                 "normal, with no age"});
        }
        return has_threshold ? law.facts().log_life->plain : *own;
    }

    void fix(std::string_view name, double value) {
        const std::size_t index = resolve_parameter(law_, name);
        require_given_once(name, is_known_[index]);
        is_known_[index] = true;
        const number given = checked_known(law_.facts().specs[index], name, value);
        const bool is_alias = !law_.has(parameter{name});
        const parameter_role role = is_alias ? form_.conjugate_role() : form_.roles[index];
        if (is_alias) {
            alias_ = index;
        }
        values[index] = given;
        if (is_spread(role)) {
            paper_.scale = role == parameter_role::scale ? value : 1 / value;
        } else if (role == parameter_role::rate) {
            paper_.through = {0, given.log};
        } else if (role != parameter_role::none) {
            paper_.through = {role == parameter_role::location ? value : given.log, 0};
        }
    }

    void require_distinct_times() const {
        const auto needed = static_cast<std::size_t>(std::count(is_known_.begin(), is_known_.end(), false));
        std::size_t distinct = 0;
        for (std::size_t i = 0; i < times_.size(); ++i) {
            distinct += i == 0 || times_[i] > times_[i - 1] ? 1U : 0U;
        }
        if (distinct == 0) {
            fail<does_not_exist>({"no unit failed, so there is nothing to rank"});
        }
        if (distinct < needed) {
            fail<does_not_exist>(
                {"fewer than ", needed > 2 ? "three" : "two", " distinct times do not determine as many parameters"});
        }
    }

    [[noreturn]] static void refuse_time(double time, const std::string& rule) {
        throw impossible_time{time, concat({"a failure time is ", time, ", but must ", rule})};
    }

    [[nodiscard]] probability_line plain_line(bool is_x_on_y) const {
        std::vector<double> x;
        for (const double time : times_) {
            if (!is_finite(form_.g(time))) {
                refuse_time(time, "lie inside the range of the law to have a place on its paper");
            }
            const double rise = form_.g.rise(times_.front(), time - times_.front());
            x.push_back(is_finite(rise) ? rise : form_.g(time) - form_.g(times_.front()));
        }
        return paper_.line(x, form_.g(times_.front()), is_x_on_y);
    }

    [[nodiscard]] probability_line line_after_threshold(bool is_x_on_y) {
        constexpr std::size_t third = extended_structure::third;
        const double earliest = is_known_[third] ? values[third].value : 0;
        if (!(times_.front() > earliest)) {
            refuse_time(times_.front(), concat({"exceed the location, ", earliest}));
        }
        const threshold_plot<> plot{paper_, times_};
        const double gap = is_known_[third] ? times_.front() - earliest : plot.best_gap();
        values[third] = is_known_[third] ? earliest : times_.front() - gap;
        return plot.line(gap, is_x_on_y);
    }

    void take_parameters_from(const probability_line& line) {
        if (!(line.scale > 0 && is_finite(line.scale + line.location))) {
            fail<does_not_exist>({"no rising line through the known point fits the probability plot"});
        }
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (form_.roles[i] != parameter_role::none && (!is_known_[i] || alias_ == i)) {
                values[i] = location_and_scale{line.location, line.scale}.parameter(form_.roles[i]);
            }
            if (const parameter_spec& spec = law_.facts().specs[i]; !natural_range(spec).contains(values[i].value)) {
                fail<does_not_exist>(
                    {"the line gives the ", spec.tag.name(), " ", values[i].value, ", which the law does not allow"});
            }
        }
    }

    const family& law_;
    bool has_threshold_;
    life_structure form_;
    std::vector<bool> is_known_;
    std::optional<std::size_t> alias_;  ///< the parameter for which a known conjugate rate stands
    std::vector<double> times_;
    probability_paper paper_;
};

}  // namespace lifetest::detail
