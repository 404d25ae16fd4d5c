#define LIFETEST_INSTANCE template
#include <lifetest/compiled/instances.hpp>
