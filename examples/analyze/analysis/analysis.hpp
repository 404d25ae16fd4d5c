#pragma once

#include "plot_material.hpp"
#include "results.hpp"
#include "terminal/progress_line.hpp"

namespace analyze {

struct analysis {
    results found;
    plot_material material;
};

analysis run_analysis(const options& chosen, const dataset& data, terminal::progress_line& progress);

}  // namespace analyze
