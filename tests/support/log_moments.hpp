#pragma once

#include <cmath>
#include <vector>

namespace support {

/// All that a complete lognormal sample says: the mean of the log times, and the sum of their squares about it.
struct log_moments {
    double mean = 0;
    double squares = 0;

    explicit log_moments(const std::vector<double>& times) {
        for (const double time : times) {
            mean += std::log(time) / static_cast<double>(times.size());
        }
        for (const double time : times) {
            squares += std::pow(std::log(time) - mean, 2);
        }
    }
};

}  // namespace support
