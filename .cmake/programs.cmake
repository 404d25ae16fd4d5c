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

# lifetest_add_header_only_program(NAME SOURCE...)
function(lifetest_add_header_only_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE lifetest::lifetest)
  target_compile_definitions(${name} PRIVATE LIFETEST_DATA_DIR="${PROJECT_SOURCE_DIR}/examples/data"
                                             LIFETEST_VERSION="${PROJECT_VERSION}")
  set_target_properties(${name} PROPERTIES CXX_EXTENSIONS OFF)
  lifetest_enable_warnings(${name})
endfunction()

# lifetest_add_program(NAME SOURCE...)
function(lifetest_add_program name)
  lifetest_add_header_only_program(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE lifetest::compiled)
endfunction()

# As one unit, a program of many short files reads the library's headers once instead of once for each file.
function(lifetest_build_as_one_unit name)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# lifetest_optimize_lightly(NAME LEVEL), where more optimisation would cost more time than it saves.
function(lifetest_optimize_lightly name level)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${name} PRIVATE $<$<NOT:$<CONFIG:Debug>>:${level}>)
  endif()
endfunction()
