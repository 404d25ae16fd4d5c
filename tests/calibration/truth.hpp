#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <functional>
#include <random>
#include <tuple>

#include <lifetest/lifetest.hpp>

// A prior twice over: as the library is told it, and as a draw that owes nothing to the library.
namespace calibration {

namespace lt = lifetest;
using engine = std::mt19937_64;

struct belief {
    std::function<void(lt::prior_set&)> state;
    std::function<double(engine&)> draw;
};

template <class Prior, std::invocable<engine&> Law>
belief believe(lt::parameter tag, const Prior& prior, const Law& law) {
    // A copy for each draw, since a standard distribution may keep a value from the one before.
    return {[=](lt::prior_set& priors) { priors.add(tag = prior); }, [=](engine& random) { return Law{law}(random); }};
}

inline belief gamma(lt::parameter tag, double shape, double rate) {
    return believe(tag, lt::gamma_prior{shape, rate}, std::gamma_distribution{shape, 1 / rate});
}

inline belief normal(lt::parameter tag, double mean, double deviation) {
    return believe(tag, lt::normal_prior{mean, deviation}, std::normal_distribution{mean, deviation});
}

inline belief lognormal(lt::parameter tag, double location, double scale) {
    return believe(tag, lt::lognormal_prior{location, scale}, std::lognormal_distribution{location, scale});
}

inline belief uniform(lt::parameter tag, double lower, double upper) {
    return believe(tag, lt::uniform_prior{lower, upper}, std::uniform_real_distribution{lower, upper});
}

inline belief fixed(lt::parameter tag, double value) {
    return believe(tag, lt::known{value}, [value](engine&) { return value; });
}

struct truth {
    lt::prior_set priors;
    std::function<lt::any_distribution(engine&)> draw;
};

/// `make` takes a value from each belief.
template <std::size_t Count, class Make>
truth from(const std::array<belief, Count>& beliefs, const Make& make) {
    truth result{{}, [=](engine& random) {
                     std::array<double, Count> values{};
                     for (std::size_t i = 0; i < Count; ++i) {
                         values[i] = beliefs[i].draw(random);
                     }
                     return lt::any_distribution{std::apply(make, values)};
                 }};
    for (const belief& each : beliefs) {
        each.state(result.priors);
    }
    return result;
}

inline truth from(const belief& only, const std::function<lt::any_distribution(double)>& make) {
    return from(std::array{only}, make);
}

inline truth from(const belief& first, const belief& second,
                  const std::function<lt::any_distribution(double, double)>& make) {
    return from(std::array{first, second}, make);
}

/// The last argument of `from` for a distribution whose constructor takes the drawn values as they are.
template <lt::life_distribution D>
inline constexpr auto as = [](auto... values) { return lt::any_distribution{D{values...}}; };

}  // namespace calibration
