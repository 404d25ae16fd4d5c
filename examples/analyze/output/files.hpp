#pragma once

#include <optional>
#include <random>

#include <lifetest/io/draws.hpp>

#include "page.hpp"

namespace analyze {

/// All is computed before any file is replaced.
inline void write_files(const options& chosen, const dataset& data, const results& found,
                        const plot_material& material) {
    std::mt19937_64 engine{chosen.seed};
    const auto draws =
        chosen.draws ? std::optional{material.posterior->draws(chosen.draw_count, engine)} : std::nullopt;
    const auto page = chosen.wants_plots() ? std::optional{page_of(chosen, data, found, material)} : std::nullopt;
    if (chosen.report) {
        in_context("--report", [&] { page->save(terminal::path_of(*chosen.report)); });
    }
    if (chosen.curves) {
        in_context("--curves", [&] { page->save_curves(terminal::path_of(*chosen.curves)); });
    }
    if (chosen.draws) {
        in_context("--draws", [&] { lifetest::io::save_draws(*draws, terminal::path_of(*chosen.draws)); });
    }
}

}  // namespace analyze
