#pragma once

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <string>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/model/statistical_model.hpp>

namespace lifetest::detail {

/// A parameter, or the logarithm of a positive one, laid on the whole line. It turns back at an end that it may take,
/// so that a maximum there is a plain maximum in the coordinate.
class folded_axis {
public:
    /// `bulk` holds the middle half of the posterior, in logarithms if `is_positive`.
    folded_axis(const interval& range, bool is_positive, const interval& bulk)
        : range_{range},
          is_positive_{is_positive},
          folds_{is_positive ? interval{std::log(range.lower), std::log(range.upper)} : range},
          length_{std::min(is_positive || !(bulk.length() > 0) ? 1 : bulk.length(), folds_.length())} {
        constexpr double remote = 1e3;  // in lengths; values counted from a further end would lose their digits
        const double below = (bulk.lower - folds_.lower) / length_;
        const double above = (folds_.upper - bulk.upper) / length_;
        if (below > remote) {
            folds_.lower = -infinity;
        }
        if (above > remote) {
            folds_.upper = infinity;
        }
        unit_ = is_folded() ? 1 / (1 + 2 * std::sqrt(std::max(std::min(below, above), 0.0))) : length_;
    }

    /// A change of the coordinate that makes a real difference.
    [[nodiscard]] double unit() const { return unit_; }
    [[nodiscard]] bool tends_to_zero() const { return is_positive_ && range_.lower == 0; }

    /// The coordinates of the ends at which it turns.
    [[nodiscard]] vector ends() const {
        return has_two_folds() ? vector{0, quarter_turn()} : vector(is_folded() ? 1 : 0);
    }

    /// The coordinate of the nearest of those, or unknown.
    [[nodiscard]] double end_near(double x) const {
        if (has_two_folds()) {
            return quarter_turn() * std::round(x / quarter_turn());
        }
        return is_folded() ? 0 : unknown;
    }

    [[nodiscard]] number value(double x) const {
        if (!is_folded()) {
            return is_positive_ ? number::from_log(x) : number{x};
        }
        const double from_end = x - end_near(x);
        const double gap = has_two_folds() ? folds_.length() * std::pow(std::sin(from_end * frequency()), 2)
                                           : length_ * from_end * from_end;
        const bool is_upper =
            has_two_folds() ? std::abs(std::sin(end_near(x) * frequency())) > 0.5 : is_finite(folds_.upper);
        const double end = is_upper ? range_.upper : range_.lower;
        const double move = is_upper ? -gap : gap;
        return is_positive_ ? number{end * std::exp(move), std::log(end) + move} : number{end + move};
    }

    [[nodiscard]] double coordinate(const number& of) const {
        const double y = std::clamp(is_positive_ ? of.log : of.value, folds_.lower, folds_.upper);
        if (has_two_folds()) {
            return std::asin(std::sqrt((y - folds_.lower) / folds_.length())) / frequency();
        }
        return is_folded() ? std::sqrt(std::min(y - folds_.lower, folds_.upper - y) / length_) : y;
    }

    /// log |d value / d coordinate|, less a constant.
    [[nodiscard]] double log_slope(double x) const {
        const double of_fold =
            is_folded() ? std::log(std::abs(has_two_folds() ? std::sin(2 * x * frequency()) : x)) : 0;
        return of_fold + (is_positive_ ? value(x).log : 0);
    }

private:
    [[nodiscard]] bool is_folded() const { return is_finite(folds_.lower) || is_finite(folds_.upper); }
    [[nodiscard]] bool has_two_folds() const { return is_finite(folds_.length()); }
    [[nodiscard]] double frequency() const { return std::sqrt(length_ / folds_.length()); }
    [[nodiscard]] double quarter_turn() const { return std::numbers::pi / 2 / frequency(); }

    interval range_;
    bool is_positive_;
    interval folds_;
    double length_;
    double unit_ = 1;
};

/// The likelihood and the prior as densities in the parameters that the priors name, whatever stands in for them in an
/// engine. Its coordinates only lay those on the whole line: no Jacobian is added.
template <on_demand = 0>
class named_density {
public:
    enum class extent { of_prior, of_parameters };

    std::vector<folded_axis> axes;
    vector units;
    std::vector<vector> starts;

    /// `draws` are from the posterior, and show where to search. The model must outlive this object.
    named_density(const statistical_model& source, const parameter_draws& draws, extent reach)
        : starts(draws.size()), shorter_{condensed_near(source, draws[0])}, model_{shorter_ ? *shorter_ : source} {
        for (const unknown_parameter& each : model_.unknowns()) {
            const parameter_spec& spec = model_.specs()[each.index];
            const bool is_positive = spec.range == parameter_range::positive || spec.range == parameter_range::share;
            const bool is_rate = is_alias(model_.law(), model_.priors().entry(each.index).name);
            takes_scale_ = takes_scale_ || (model_.is_rate_alias(each.index) && !is_rate);
            const auto drawn = [&](std::size_t k) {
                return is_rate ? number::from_log(model_.law().log_rate(draws[k])) : draws[k][each.index];
            };
            vector sorted(draws.size());
            for (std::size_t k = 0; k < sorted.size(); ++k) {
                sorted[k] = is_positive ? drawn(k).log : drawn(k).value;
            }
            std::sort(sorted.begin(), sorted.end());
            axes.emplace_back(reach == extent::of_prior ? each.line.range() : natural_range(spec), is_positive,
                              interval{sorted[sorted.size() / 4], sorted[3 * sorted.size() / 4]});
            units.push_back(axes.back().unit());
            for (std::size_t k = 0; k < starts.size(); ++k) {
                starts[k].push_back(axes.back().coordinate(drawn(k)));
            }
        }
    }

    [[nodiscard]] const statistical_model& model() const { return model_; }
    [[nodiscard]] std::string name(std::size_t place) const {
        return model_.priors().entry(model_.unknowns()[place].index).name;
    }

    /// The law's own parameters, and then any coefficients.
    [[nodiscard]] parameter_values values(vector_view x) const {
        parameter_values at = named(x);
        if (!takes_scale_) {
            model_.restore_scale(at.all());
        }
        return at;
    }

    [[nodiscard]] double log_likelihood(vector_view x) const {
        // A law may square a parameter or its reciprocal, unless the model has lifted the bounds.
        for (std::size_t i = 0; i < x.size(); ++i) {
            if (is_finite(model_.unknowns()[i].bounds.lower) &&
                std::abs(axes[i].value(x[i]).log) > largest_parameter_log) {
                return unknown;
            }
        }
        const parameter_values at = values(x);
        return model_.facts().has_labels && model_.label_disorder(at) > 0 ? -infinity : model_.log_likelihood(at, {});
    }

    [[nodiscard]] double log_prior(vector_view x) const {
        parameter_values at = named(x);
        double sum = 0;
        for (const unknown_parameter& each : model_.unknowns()) {
            if (!each.line.range().contains(at[each.index].value)) {
                return -infinity;
            }
            sum += model_.priors().entry(each.index).log_density(at[each.index]);
        }
        return sum + model_.priors().log_coupling(at);
    }

    [[nodiscard]] double log_posterior(vector_view x) const {
        const double prior = log_prior(x);
        return prior == -infinity ? prior : prior + log_likelihood(x);
    }

    [[nodiscard]] double log_jacobian(vector_view x) const {
        double sum = 0;
        for (std::size_t i = 0; i < x.size(); ++i) {
            sum += axes[i].log_slope(x[i]);
        }
        return sum;
    }

private:
    /// Null if the model has no quicker likelihood.
    static model_pointer condensed_near(const statistical_model& whole, parameter_view at) {
        const model_pointer shorter = whole.condensed();
        const model_pointer finer =
            shorter ? shorter->refined_at(parameter_values{at, max_parameters}.first_few()) : nullptr;
        return finer ? finer : shorter;
    }

    [[nodiscard]] parameter_values named(vector_view x) const {
        parameter_values at = model_.stated({});
        for (std::size_t i = 0; i < x.size(); ++i) {
            at[model_.unknowns()[i].index] = axes[i].value(x[i]);
        }
        return at;
    }

    model_pointer shorter_;
    const statistical_model& model_;
    bool takes_scale_ = false;  ///< the prior names the scale, though the engine has the rate in its place
};

}  // namespace lifetest::detail
