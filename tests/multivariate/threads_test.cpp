#include <atomic>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include <lifetest/estimation/threads.hpp>

#include "multivariate/figures.hpp"

namespace threads_test {

namespace lt = lifetest;

const lt::any_scheme& test() {
    static const lt::any_scheme data =
        lt::type1_censored{{12, 25, 33, 41, 48, 55, 63, 70, 79, 90, 240, 300, 330, 410, 450}, 20, 500};
    return data;
}

std::vector<double> figures(const lt::any_distribution& model, std::size_t count) {
    const lt::scoped_threads threads{count};
    const auto posterior =
        lt::posterior(model, test(), lt::shape = lt::lognormal_prior{0.5, 0.5}, lt::scale = lt::lognormal_prior{5, 1});
    std::vector<double> all{posterior.log_marginal_likelihood()};
    for (const lt::posterior_law& law : {posterior.marginal(lt::fraction), posterior.marginal(lt::reliability{100}),
                                         posterior.predictive(lt::future_failure{2, 9})}) {
        all.insert(all.end(), {median(law), hpd(law, 0.8).lower, hpd(law, 0.8).upper});
    }
    all.push_back(mean(posterior.marginal(lt::hazard_rate{100})));
    return all;
}

TEST_CASE("every figure has the same bits for any number of threads") {
    const lt::weibull part{1, 1};
    const auto model = GENERATE_COPY(lt::any_distribution{lt::defective{part, 0.5}},
                                     lt::any_distribution{lt::mixture{part, part, 0.5}});
    const std::vector<double> alone = figures(model, 1);
    CHECK(figures(model, 2) == alone);
    CHECK(figures(model, 5) == alone);
}

TEST_CASE("threads are used only within their scope") {
    const std::thread::id caller = std::this_thread::get_id();
    std::atomic<bool> is_shared = false;
    const auto run = [&] {
        is_shared = false;
        // The first task waits for the second if another thread can take that.
        const bool has_threads = lt::detail::sharing_on_this_thread().threads > 1;
        lt::detail::run_tasks(2, [&](std::size_t /*index*/) {
            if (std::this_thread::get_id() != caller) {
                is_shared = true;
            }
            while (has_threads && !is_shared) {
                std::this_thread::yield();
            }
        });
        return is_shared.load();
    };
    {
        const lt::scoped_threads threads{2};
        CHECK(run());
    }
    CHECK(!run());
    CHECK_THROWS_AS(lt::scoped_threads{5000}, lt::invalid_input);
}

TEST_CASE("of the errors on several threads, the caller gets the one that a single thread meets") {
    const lt::scoped_threads threads{4};
    const auto fail_late = [](std::size_t index) {
        if (index >= 40) {
            throw std::runtime_error{std::to_string(index)};
        }
    };
    CHECK_THROWS_WITH(lt::detail::run_tasks(100, fail_late), "40");
}

}  // namespace threads_test
