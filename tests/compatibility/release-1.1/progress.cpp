#include <cstdint>
#include <iostream>

#include <lifetest/io/read.hpp>
#include <lifetest/lifetest.hpp>

namespace lt = lifetest;

int main() {
    const auto show = [](std::uint64_t done, std::uint64_t total) { std::cout << 100 * done / total << "%\n"; };
    const lt::field_data fans{lt::io::read_data_file("examples/data/fans.csv", {.progress = show}).rows};
    const auto test = lt::goodness_of_fit(lt::fit<lt::weibull>(fans), fans, {.replications = 4}, show);
    std::cout << test.used << " replications\n";
}
