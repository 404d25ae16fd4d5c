#pragma once

#include <optional>
#include <vector>

#include "bayes.hpp"
#include "likelihood.hpp"
#include "targets.hpp"

namespace analyze {

struct prediction {
    target wanted;
    law unknown;
};

/// The fitted objects behind the figures, in divided units, kept for the page's plots.
struct plot_material {
    std::optional<model> life{};
    lifetest::prior_set priors{};
    std::optional<ml_fit> fitted{};
    std::optional<bayes_posterior> posterior{};
    std::optional<rank_fit> ranks{};
    std::vector<prediction> predictions{};
    std::vector<std::optional<ml_fit>> modes{};
};

}  // namespace analyze
