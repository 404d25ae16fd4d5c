#include <lifetest/engines/solved_maximum.ipp>

template class lifetest::detail::solved_maximum<>;
