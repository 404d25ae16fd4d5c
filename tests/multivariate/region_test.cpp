// A likelihood-ratio interval is the range of a quantity over one region. Here an evolutionary search, which shares no
// code with the library's, walks that region from the estimate and tries to leave each interval.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "multivariate/figures.hpp"
#include "support/between.hpp"
#include "support/repeats.hpp"

namespace regions {

namespace lt = lifetest;
using engine = std::mt19937_64;
using point = std::vector<double>;
using support::between;

constexpr double cutoff = 3.841458820694124 / 2;

struct model {
    std::string name;
    lt::any_distribution truth;
    std::function<lt::any_distribution(const point&)> make;
    /// Whether the values belong to the model, given the estimate.
    std::function<bool(const point&, const point&)> allows = [](const point& /*at*/, const point& /*best*/) {
        return true;
    };
};

/// The populations are in order, and neither is ten times narrower than the narrower one at the estimate.
std::vector<model> models() {
    return {{"Burr", lt::burr{2.5, 700, 1.2},
             [](const point& p) {
                 return lt::burr{p[0], p[1], p[2]};
             }},
            {"exponentiated Weibull", lt::exponentiated_weibull{1.6, 700, 1.3},
             [](const point& p) {
                 return lt::exponentiated_weibull{p[0], p[1], p[2]};
             }},
            {"generalized gamma", lt::generalized_gamma{6.5, 0.6, 0.5},
             [](const point& p) {
                 return lt::generalized_gamma{p[0], p[1], p[2]};
             }},
            {"three-parameter Weibull", lt::three_parameter_weibull{2.4, 500, 300},
             [](const point& p) {
                 return lt::three_parameter_weibull{p[0], p[1], p[2]};
             }},
            {"defective Weibull", lt::defective{lt::weibull{2, 500}, 0.6},
             [](const point& p) {
                 return lt::defective{lt::weibull{p[0], p[1]}, p[2]};
             }},
            {"defective lognormal", lt::defective{lt::lognormal{6.2, 0.7}, 0.55},
             [](const point& p) {
                 return lt::defective{lt::lognormal{p[0], p[1]}, p[2]};
             }},
            {"Weibull mixture", lt::mixture{lt::weibull{2.5, 200}, lt::weibull{3, 1000}, 0.35},
             [](const point& p) {
                 return lt::mixture{lt::weibull{p[0], p[1]}, lt::weibull{p[2], p[3]}, p[4]};
             },
             [](const point& p, const point& best) {
                 return median(lt::weibull{p[0], p[1]}) <= median(lt::weibull{p[2], p[3]}) &&
                        std::max(p[0], p[2]) < 10 * std::max(best[0], best[2]);
             }},
            {"lognormal mixture", lt::mixture{lt::lognormal{5.3, 0.5}, lt::lognormal{6.8, 0.3}, 0.4},
             [](const point& p) {
                 return lt::mixture{lt::lognormal{p[0], p[1]}, lt::lognormal{p[2], p[3]}, p[4]};
             },
             [](const point& p, const point& best) {
                 return p[0] <= p[2] && 10 * std::min(p[1], p[3]) > std::min(best[1], best[3]);
             }}};
}

/// Complete, stopped at one time, or censored at random times.
lt::any_scheme sample(const lt::any_distribution& truth, engine& random) {
    const std::size_t units = std::vector<std::size_t>{12, 20, 25, 40, 60}[random() % 5];
    const auto kind = random() % 3;
    std::vector<lt::observation> rows;
    while (rows.size() < units) {
        const double life = truth.inverse_log_cdf(std::log(between(0, 1, random)));
        const double end = kind == 0 ? 1e5 : 1200 * (kind == 1 ? 1 : between(0.2, 2, random));
        rows.push_back(life < end ? lt::failed_at(life) : lt::censored_at(end));
    }
    return lt::field_data{rows};
}

/// Differential evolution (Storn and Price, 1997) over the logarithms of the positive parameters. A point joins only if
/// the way to it stays above the cutoff.
class walk {
public:
    walk(const model& kind, const lt::any_scheme& data, const lt::likelihood_fit<lt::any_distribution>& fit,
         engine& random)
        : kind_{kind},
          data_{data},
          best_{fit.distribution().parameters()},
          cut_{fit.log_likelihood() - cutoff},
          random_{random} {
        for (const lt::parameter_spec& spec : kind.truth.parameter_list()) {
            is_real_.push_back(spec.range == lt::parameter_range::real);
        }
        point start = best_;
        for (std::size_t k = 0; k < start.size(); ++k) {
            start[k] = is_real_[k] ? start[k] : std::log(std::max(start[k], 1e-3));
        }
        spread_ = evolve(std::vector<point>(10 * start.size(), start), 60, {});
    }

    /// The greatest value that it finds.
    double greatest(const std::function<double(const lt::any_distribution&)>& of) {
        const auto value = [&](const point& x) { return of(kind_.make(values(x))); };
        double most = -std::numeric_limits<double>::infinity();
        for (const point& x : evolve(spread_, 60, value)) {
            most = std::max(most, value(x));
        }
        return most;
    }

private:
    [[nodiscard]] point values(point x) const {
        for (std::size_t k = 0; k < x.size(); ++k) {
            x[k] = is_real_[k] ? x[k] : std::exp(x[k]);
        }
        return x;
    }

    [[nodiscard]] bool is_inside(const point& x) const {
        try {
            const point at = values(x);
            return kind_.allows(at, best_) && lt::log_likelihood(kind_.make(at), data_) >= cut_;
        } catch (const lt::invalid_input&) {  // a share above 1
            return false;
        }
    }

    [[nodiscard]] bool is_joined(const point& from, const point& to) const {
        for (const double share : {1.0, 0.5, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875}) {
            point x = from;
            for (std::size_t k = 0; k < x.size(); ++k) {
                x[k] = std::lerp(from[k], to[k], share);
            }
            if (!is_inside(x)) {
                return false;
            }
        }
        return true;
    }

    /// With no `value`, every move inside is taken.
    std::vector<point> evolve(std::vector<point> all, int generations,
                              const std::function<double(const point&)>& value) {
        for (int generation = 0; generation < generations; ++generation) {
            for (point& own : all) {
                const point& ahead = all[random_() % all.size()];
                const point& behind = all[random_() % all.size()];
                const double factor = between(0, 1, random_);
                point trial = own;
                for (std::size_t k = 0; k < trial.size(); ++k) {
                    trial[k] += factor * (ahead[k] - behind[k]) + between(-1, 1, random_) * (value ? 1e-4 : 2e-2);
                }
                if (is_inside(trial) && (!value || value(trial) > value(own)) && is_joined(own, trial)) {
                    own = trial;
                }
            }
        }
        return all;
    }

    const model& kind_;
    const lt::any_scheme& data_;
    point best_;
    double cut_;
    engine& random_;
    std::vector<bool> is_real_;
    std::vector<point> spread_;
};

struct figure {
    std::string name;
    lt::quantity wanted;
    std::function<double(const lt::any_distribution&)> of;
};

std::vector<figure> figures_of(const lt::any_distribution& truth) {
    std::vector<figure> all{
        {"R(600)", lt::reliability{600}, [](const auto& law) { return std::exp(law.log_survival(600)); }}};
    for (const double share : {0.1, 0.5}) {
        all.push_back({"quantile " + std::to_string(share), lt::life_quantile{share},
                       [share](const auto& law) { return law.inverse_log_cdf(std::log(share)); }});
    }
    for (std::size_t k = 0; k < truth.parameters().size(); ++k) {
        const lt::parameter tag = truth.parameter_list()[k].tag;
        all.push_back({std::string{tag.name()}, tag, [k](const auto& law) { return law.parameters()[k]; }});
    }
    return all;
}

bool reaches_spike(const std::vector<std::string>& warnings) {
    return std::any_of(warnings.begin(), warnings.end(),
                       [](const std::string& text) { return text.find("spike") != std::string::npos; });
}

TEST_CASE("no point above the cutoff that is joined to the maximum lies outside an interval") {
    constexpr double slack = 1e-6;
    for (const model& kind : models()) {
        std::size_t checked = 0;
        for (std::size_t seed = 0; checked < support::repeats(3); ++seed) {
            CAPTURE(kind.name, seed);
            engine random{seed};
            const lt::any_scheme data = sample(kind.truth, random);
            std::optional<lt::likelihood_fit<lt::any_distribution>> fit;
            try {
                fit = lt::fit(kind.truth, data);
            } catch (const lt::does_not_exist&) {
                continue;
            }
            if (reaches_spike(fit->warnings())) {
                continue;
            }
            ++checked;
            walk walker{kind, data, *fit, random};
            for (const figure& each : figures_of(kind.truth)) {
                CAPTURE(each.name);
                const double least = -walker.greatest([&each](const auto& law) { return -each.of(law); });
                const double most = walker.greatest(each.of);
                if (std::isinf(least) && least > 0) {
                    continue;
                }
                const lt::interval ends = fit->confidence_interval(each.wanted);
                CHECK(ends.lower <= least + slack * std::abs(least));
                CHECK(ends.upper * (1 + std::copysign(slack, ends.upper)) >= most);
                const lt::interval inner = fit->confidence_interval(each.wanted, 0.9);
                CHECK(ends.lower <= inner.lower + slack * std::abs(inner.lower));
                CHECK(ends.upper * (1 + std::copysign(slack, ends.upper)) >= inner.upper);
            }
        }
    }
}

}  // namespace regions
