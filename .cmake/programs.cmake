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

# lifetest_add_program(NAME SOURCE...)
function(lifetest_add_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE lifetest::compiled)
  target_compile_definitions(${name} PRIVATE LIFETEST_DATA_DIR="${PROJECT_SOURCE_DIR}/examples/data"
                                             LIFETEST_VERSION="${PROJECT_VERSION}")
  # As one translation unit, a program reads the Boost and Catch2 headers once instead of once for each file.
  set_target_properties(${name} PROPERTIES CXX_EXTENSIONS OFF UNITY_BUILD_BATCH_SIZE 0)
  if(ARGC GREATER 2)
    set_target_properties(${name} PROPERTIES UNITY_BUILD ON)
  endif()
  lifetest_enable_warnings(${name})
endfunction()

# lifetest_optimize_lightly(NAME LEVEL), for a program that spends its time in lifetest::compiled.
function(lifetest_optimize_lightly name level)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${name} PRIVATE $<$<NOT:$<CONFIG:Debug>>:${level}>)
    # The linker keeps the first copy of an inline function, which should be the library's faster one.
    target_link_options(${name} PRIVATE $<TARGET_OBJECTS:lifetest_compiled>)
  endif()
endfunction()
