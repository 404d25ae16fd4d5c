#pragma once

#include <string>
#include <string_view>

#include "options.hpp"

namespace analyze {

struct option_entry {
    std::string name;
    std::string value;  ///< empty for a flag; ends in "..." if the option may be repeated
    std::string help;
    void (*apply)(options&, std::string_view);
};

}  // namespace analyze
