#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/io/data_table.hpp>
#include <lifetest/schemes/any_scheme.hpp>
#include <lifetest/schemes/covariate_data.hpp>
#include <lifetest/schemes/group_minima.hpp>
#include <lifetest/schemes/mode_data.hpp>

#include "../options/options.hpp"

namespace analyze {

/// The rows under the chosen scheme.
struct experiment {
    lifetest::any_scheme scheme;
    std::string description;
    bool is_complete = false;  ///< every unit was watched from new until it failed
    std::optional<lifetest::group_minima> groups{};
    std::vector<lifetest::any_scheme> samples{};           ///< its independent parts, if it has several
    std::optional<lifetest::covariate_data> covariates{};  ///< if set, this or `modes` is fitted, not the scheme
    std::optional<lifetest::mode_data> modes{};

    [[nodiscard]] bool has_failures() const {
        const lifetest::likelihood whole = scheme.likelihood();
        return !(whole.terms().densities.empty() && whole.terms().cdfs.empty() && whole.terms().intervals.empty());
    }

    /// The greatest age of a unit that is still running, or 0.
    [[nodiscard]] double oldest_survivor() const {
        double oldest = 0;
        for (const lifetest::sample_state& state : scheme.states()) {
            for (const auto& [age, units] : state.survivors) {
                oldest = std::max(oldest, units > 0 ? age : 0);
            }
        }
        return oldest;
    }
};

struct dataset {
    lifetest::io::data_table table;
    std::shared_ptr<const experiment> original;  ///< in the unit of the file
    std::shared_ptr<const experiment> divided;   ///< what is fitted; the same object without --divide-by
};

dataset load_dataset(const options& chosen);

}  // namespace analyze
