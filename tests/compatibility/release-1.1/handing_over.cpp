#include <iostream>
#include <random>
#include <string>

#include <lifetest/io/draws.hpp>
#include <lifetest/io/report.hpp>
#include <lifetest/lifetest.hpp>

namespace lt = lifetest;

int main() {
    const lt::type2_censored test{{410, 730, 1150}, 20};
    const auto post = lt::posterior<lt::weibull>(test, lt::shape = lt::lognormal_prior{1, 0.1});
    std::cout << lt::few_failures_warning(test).value_or("") << '\n';
    for (const std::string& warning : lt::prior_warnings(post, test)) {
        std::cout << warning << '\n';
    }
    const lt::interval shape = lt::equal_tailed(post.marginal(lt::shape));
    std::cout << (lt::failure_pattern_of(shape) == lt::failure_pattern::wear_out ? "wear-out\n" : "no wear-out\n");

    lt::io::report page{"Pumps", "Time (hours)"};
    page.add_probability_plot(test, {lt::fit<lt::weibull>(test), post});
    page.add_hazard_plot(test, post);
    page.add_forecast_plot(post, 1000);
    std::mt19937_64 engine{1};
    for (const std::string& text : {page.html(), page.curves_csv(), lt::io::draws_csv(post.draws(1000, engine))}) {
        std::cout << text.substr(0, text.find('\n') + 1);
    }
}
