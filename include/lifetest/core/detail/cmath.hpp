#pragma once

// The guard of libstdc++'s <cmath> does not cover the whole file, so g++ reads it again at every #include. From each of
// our headers, that took 0.4 s. They include this one in its place.
#include <cmath>
