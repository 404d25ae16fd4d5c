# How the project's own programs are compiled. None of this reaches a consumer of lifetest::lifetest.

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
  string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
endif()

if(MINGW)
  add_compile_options(-Wa,-mbig-obj)  # A large unit has more sections than the usual object format can number.
endif()

function(lifetest_enable_warnings name)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${name} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion)
  endif()
endfunction()

function(lifetest_use_library name)
  target_link_libraries(${name} PRIVATE lifetest::compiled)
  target_compile_definitions(${name} PRIVATE LIFETEST_DATA_DIR="${PROJECT_SOURCE_DIR}/examples/data"
                                             LIFETEST_VERSION="${PROJECT_VERSION}")
  set_target_properties(${name} PROPERTIES CXX_EXTENSIONS OFF)
  lifetest_enable_warnings(${name})
endfunction()

# lifetest_add_program(NAME SOURCE...)
function(lifetest_add_program name)
  add_executable(${name} ${ARGN})
  lifetest_use_library(${name})
  # As one translation unit, a program reads the Boost and Catch2 headers once instead of once for each file.
  if(ARGC GREATER 2)
    set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
endfunction()

# lifetest_add_precompiled(NAME HEADER...)
# Reading the library takes longer than the rest of a short program.
function(lifetest_add_precompiled name)
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
  add_library(${name} OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  lifetest_use_library(${name})
  target_precompile_headers(${name} PRIVATE ${ARGN})
  lifetest_optimize_lightly(${name})
endfunction()

# For a program that takes longer to compile than to run.
function(lifetest_optimize_lightly name)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${name} PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1> -UNDEBUG)
  endif()
endfunction()

# lifetest_add_short_program(NAME SOURCE)
function(lifetest_add_short_program name source)
  lifetest_add_program(${name} ${source})
  lifetest_optimize_lightly(${name})
  # Any other must show that its own includes suffice.
  file(STRINGS ${source} includes_all REGEX "^#include <lifetest/lifetest.hpp>")
  if(includes_all)
    if(NOT TARGET precompiled_library)
      lifetest_add_precompiled(precompiled_library <lifetest/lifetest.hpp>)
    endif()
    target_precompile_headers(${name} REUSE_FROM precompiled_library)
  endif()
endfunction()
