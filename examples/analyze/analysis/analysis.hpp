#pragma once

#include "plot_material.hpp"
#include "results.hpp"

namespace analyze {

struct analysis {
    results found;
    plot_material material;
};

analysis run_analysis(const options& chosen, const dataset& data);

}  // namespace analyze
