# The tests of each folder carry its name as their label. The target packaging_programs builds what those labelled
# packaging need, and test_programs what the others need.

set(LIFETEST_TEST_FOLDER "" CACHE STRING "The one folder of tests/ to build; all if empty")

find_package(Catch2 CONFIG REQUIRED)
# Use Python3_EXECUTABLE: CMake would run the imported target through an emulator, which loses its exit status.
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
add_custom_target(test_programs)
add_custom_target(packaging_programs)

# lifetest_tests_need(FOLDER TARGET...)
function(lifetest_tests_need folder)
  if(folder STREQUAL "packaging")
    add_dependencies(packaging_programs ${ARGN})
  elseif(NOT LIFETEST_TEST_FOLDER OR LIFETEST_TEST_FOLDER STREQUAL folder)
    add_dependencies(test_programs ${ARGN})
  endif()
endfunction()

# For most tests compiling takes longer than running, and -Og makes the sum least.
function(lifetest_add_test_program name)
  lifetest_add_program(${name} ${ARGN})
  lifetest_optimize_lightly(${name} -Og)
  target_compile_options(${name} PRIVATE -UNDEBUG)
endfunction()

include(../.cmake/test_suites.cmake)
include(../.cmake/test_programs.cmake)
add_subdirectory(compile_fail)
add_subdirectory(structure)
if(NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(packaging)
endif()

option(LIFETEST_BUILD_FUZZERS "Build the libFuzzer targets (needs clang++)" OFF)
if(LIFETEST_BUILD_FUZZERS)
  include(../.cmake/fuzzers.cmake)
endif()
