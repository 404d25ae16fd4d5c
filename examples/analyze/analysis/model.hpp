#pragma once

#include <string>
#include <vector>

#include <lifetest/estimation/any_distribution.hpp>

#include "../options/options.hpp"

namespace analyze {

/// A family to fit, in divided units.
struct model {
    lifetest::any_distribution family;
    std::string description;
};

/// `kind` names one law. With `modes`, it is that of the whole unit.
model make_model(distribution_kind kind, const options& chosen, const std::vector<std::string>& modes = {});

}  // namespace analyze
