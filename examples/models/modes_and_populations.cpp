// Failure modes, a defective fraction, two populations, a threshold and a third parameter.
#include <cstdint>
#include <iostream>
#include <string>
#include <vector>

#include <lifetest/estimation/threads.hpp>
#include <lifetest/io/read.hpp>
#include <lifetest/lifetest.hpp>

namespace lt = lifetest;

namespace {

lt::io::data_table table_of(const std::string& name) { return lt::io::read_data_file(LIFETEST_DATA_DIR "/" + name); }

lt::field_data read(const std::string& name) { return lt::field_data{table_of(name).rows}; }

void failure_modes() {
    const lt::io::data_table table = table_of("shock-absorbers.csv");
    std::vector<std::string> modes;
    for (const std::uint32_t index : table.mode_indices) {
        modes.push_back(index == lt::io::no_mode ? "" : table.mode_labels[index]);
    }
    const auto post = lt::posterior<lt::competing_risks<lt::weibull>>(lt::mode_data{table.rows, modes});
    std::cout << "shape of M1 " << median(post.marginal(lt::parameter{"shape:M1"})) << '\n'
              << "M1 comes first " << mean(post.marginal(lt::mode_probability{"M1"})) << '\n'
              << "whole unit, R(10000) " << median(post.marginal(lt::reliability{10000})) << '\n';
}

void populations() {
    const lt::scoped_threads threads{2};  // until the end of this function
    const auto weak = lt::posterior<lt::defective<lt::weibull>>(
        read("defective.csv"), lt::shape = lt::lognormal_prior{0, 1}, lt::scale = lt::lognormal_prior{4, 1});
    const auto share = weak.marginal(lt::fraction);
    const double error = lt::numerical_error(share, [](const lt::posterior_law& law) { return median(law); });
    std::cout << "can fail " << median(share) << (error < 1e-6 ? ", to six digits\n" : ", roughly\n");

    const auto mixed = lt::fit<lt::mixture<lt::weibull>>(read("two-populations.csv"));
    std::cout << mixed.estimate(lt::fraction) << " have the scale " << mixed.estimate(lt::parameter{"scale:1"}) << '\n';
}

void third_parameters() {
    const auto local = lt::fit<lt::three_parameter_weibull>(read("threshold.csv"));
    const auto spaced = lt::fit_by_spacings<lt::three_parameter_weibull>(read("early-threshold.csv"));
    const auto general = lt::fit<lt::generalized_gamma>(read("threshold.csv"));
    std::cout << "thresholds " << local.estimate(lt::location) << " and " << spaced.location() << '\n'
              << "generalized gamma, shape " << general.estimate(lt::shape) << '\n';
}

}  // namespace

int main() {
    failure_modes();
    populations();
    third_parameters();
}
