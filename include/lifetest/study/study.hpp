#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <lifetest/distributions/accessors.hpp>
#include <lifetest/numerics/tasks.hpp>
#include <lifetest/study/replication.hpp>
#include <lifetest/study/result.hpp>
#include <lifetest/study/runner.hpp>
#include <lifetest/study/scoring.hpp>
#include <lifetest/study/table.hpp>

namespace lifetest {

namespace detail::studies {

template <class T, class Life, class Data>
concept target_of = (std::convertible_to<T, quantity> && parametric_distribution<Life>) ||
                    std::is_invocable_r_v<double, const T&, const Life&> ||
                    std::is_invocable_r_v<double, const T&, const Life&, const Data&, study_engine&>;

template <class F, class Input>
concept figure_of = method_of<F, Input> && figure_value<output_of<F, Input>>;

}  // namespace detail::studies

/// A simulation study. Every callable is used from several threads at once, through a const reference.
template <detail::studies::truth_source Truth, detail::studies::data_source<detail::studies::life_of<Truth>> Plan>
class study {
    using replication = detail::studies::replication<Truth, Plan>;
    using life_type = typename replication::life_type;
    using data_type = typename replication::data_type;
    using stream = typename replication::stream;
    using tally = detail::studies::tally;

public:
    /// `truth` is a distribution, or a callable (engine) that draws one for each replication.
    /// `plan` is a sampling plan, or a callable (distribution, engine) that returns data of any type.
    study(Truth truth, Plan plan) : truth_(std::move(truth)), plan_(std::move(plan)) {}

    /// Adds a figure. `method` takes the data, and an engine if it wants one, and returns a number or an `interval`.
    /// `target` is what it aims at: a `quantity`, a callable (distribution), or, for a prediction, a callable
    /// (distribution, data, engine) that draws the realised value.
    template <detail::studies::target_of<life_type, data_type> Target, detail::studies::figure_of<data_type> Method>
    study& add(const std::string& name, Target target, Method method, const study_scoring& scoring = {}) {
        const auto compute = [method = std::move(method)](replication& now) {
            return detail::studies::apply_method(method, now.data(), now.engine(stream::method));
        };
        return add_figure(name, true_value(std::move(target)), compute, scoring);
    }

    /// The same for a `method` that takes the outcome of a shared analysis in place of the data.
    template <detail::studies::target_of<life_type, data_type> Target, detail::studies::method_of<data_type> Analyse,
              detail::studies::figure_of<detail::studies::output_of<Analyse, data_type>> Method>
    study& add(const std::string& name, Target target, const shared_analysis<Analyse>& analysis, Method method,
               const study_scoring& scoring = {}) {
        const auto compute = [analysis, method = std::move(method)](replication& now) {
            return detail::studies::apply_method(method, now.outcome(analysis), now.engine(stream::method));
        };
        return add_figure(name, true_value(std::move(target)), compute, scoring);
    }

    [[nodiscard]] study_result run(const study_options& options = {}) const {
        detail::require_count("the number of figures", figures_.size());
        detail::require_count("replications", options.replications);
        detail::require_count("the first replication", options.first, 0);
        detail::require_count("threads", options.threads, 0, detail::most_threads);
        const auto one = [this, &options](std::uint64_t number, std::vector<tally>& totals) {
            replicate(options.seed, number, totals);
        };
        detail::studies::part whole{options.title, options.seed, {}, identities(options.seed)};
        whole.tallies.resize(figures_.size());
        const std::uint64_t done = detail::studies::runner<decltype(one)>{options, one}.run(whole.tallies);
        if (done > 0) {
            whole.ranges.emplace_back(options.first, options.first + done);
        }
        return study_result{std::move(whole)};
    }

private:
    using truth_function = std::function<double(const replication&)>;

    struct figure {
        detail::studies::figure_identity identity;
        std::function<void(replication&, tally&)> record;
    };

    template <detail::studies::target_of<life_type, data_type> Target>
    [[nodiscard]] truth_function true_value(Target target) const {
        if constexpr (std::convertible_to<Target, quantity>) {
            return true_value([target](const life_type& life) { return static_cast<double>(evaluate(target, life)); });
        } else if constexpr (!std::invocable<const Target&, const life_type&>) {
            return [target](const replication& now) {
                study_engine engine = now.engine(stream::future);
                return target(now.life(), now.data(), engine);
            };
        } else if constexpr (life_distribution<Truth>) {
            return [value = std::invoke(target, truth_)](const replication& /*now*/) { return value; };
        } else {
            return [target](const replication& now) { return std::invoke(target, now.life()); };
        }
    }

    template <std::invocable<replication&> Compute>
    study& add_figure(const std::string& name, const truth_function& truth, const Compute& compute,
                      const study_scoring& scoring) {
        for (const figure& earlier : figures_) {
            if (earlier.identity.name == name) {
                throw invalid_input{"the name \"" + name + "\" is taken, but each figure must have its own"};
            }
        }
        figure added{{name, scoring.tolerance ? detail::require_positive("tolerance", *scoring.tolerance) : 0}, {}};
        if constexpr (std::convertible_to<std::invoke_result_t<Compute, replication&>, double>) {
            added.record = [=](replication& now, tally& totals) {
                const double actual = truth(now);
                detail::studies::record(totals, static_cast<double>(compute(now)), actual, scoring);
            };
        } else {
            if (scoring.tolerance || scoring.loss) {
                throw invalid_input{'"' + name +
                                    "\" is an interval, but only a point figure takes a tolerance or loss"};
            }
            added.record = [=](replication& now, tally& totals) {
                const double actual = truth(now);
                detail::studies::record(totals, compute(now), actual);
            };
        }
        figures_.push_back(std::move(added));
        return *this;
    }

    void replicate(std::uint64_t seed, std::uint64_t number, std::vector<tally>& totals) const {
        std::optional<replication> now;
        try {
            now.emplace(truth_, plan_, seed, number);
        } catch (...) {
            for (tally& each : totals) {
                detail::studies::record_omission(each, number);
            }
            return;
        }
        for (std::size_t i = 0; i < figures_.size(); ++i) {
            try {
                figures_[i].record(*now, totals[i]);
            } catch (...) {
                detail::studies::record_omission(totals[i], number);
            }
        }
    }

    [[nodiscard]] std::vector<detail::studies::figure_identity> identities(std::uint64_t seed) const {
        std::vector<tally> trial(figures_.size());
        replicate(seed, 0, trial);
        std::vector<detail::studies::figure_identity> all;
        for (std::size_t i = 0; i < figures_.size(); ++i) {
            all.push_back(figures_[i].identity);
            all.back().probe = detail::studies::probe_of(trial[i]);
        }
        return all;
    }

    Truth truth_;
    Plan plan_;
    std::vector<figure> figures_;
};

}  // namespace lifetest
