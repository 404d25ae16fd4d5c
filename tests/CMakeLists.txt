# The tests of each folder carry its name as their label, and the target tests_FOLDER builds what they need.

find_package(Catch2 CONFIG REQUIRED)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

# Not every package of version 2 ships the compiled main, and one that does suits only its own standard library.
if(Catch2_VERSION VERSION_LESS 3
   AND (NOT TARGET Catch2::Catch2WithMain OR CMAKE_CROSSCOMPILING OR CMAKE_CXX_FLAGS MATCHES "-stdlib="))
  file(CONFIGURE OUTPUT catch_main.cpp CONTENT "#define CATCH_CONFIG_MAIN\n#include <catch2/catch.hpp>\n")
  add_library(catch_main STATIC ${CMAKE_CURRENT_BINARY_DIR}/catch_main.cpp)
  target_compile_features(catch_main PUBLIC cxx_std_20)
  target_link_libraries(catch_main PUBLIC Catch2::Catch2)
else()
  add_library(catch_main INTERFACE)
  target_link_libraries(catch_main INTERFACE Catch2::Catch2WithMain)
endif()

include_directories(. ../examples)

include(../.cmake/test_suites.cmake)
include(../.cmake/test_programs.cmake)
add_subdirectory(compile_fail)
if(NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(packaging)
endif()

option(LIFETEST_BUILD_FUZZERS "Build the libFuzzer targets (needs clang++)" OFF)
if(LIFETEST_BUILD_FUZZERS)
  include(../.cmake/fuzzers.cmake)
endif()
