#pragma once

#include <vector>

#include <lifetest/lifetest.hpp>

// Devices that work only once, such as airbags: each lot is fired at one age, and the duds are counted.
struct one_shot_test {
    struct lot {
        double age;
        double fired;
        double duds;
    };
    std::vector<lot> lots;

    [[nodiscard]] lifetest::likelihood likelihood() const {
        lifetest::likelihood_terms terms;
        for (const auto& [age, fired, duds] : lots) {
            terms.cdfs.push_back({age, duds});
            terms.survivals.push_back({age, fired - duds});
        }
        return terms;
    }
};
