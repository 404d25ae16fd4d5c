#include "figures.hpp"

namespace mixed {

analysis analyse_in_other_unit() { return analyse(); }

bool is_right_in_other_unit(const analysis& found) { return is_right(found); }

}  // namespace mixed
