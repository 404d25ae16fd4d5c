# Whole programs as tests: those that the docs quote, those of a release, and the model examples.

# Runs the target built from `source`. Its output must match the .out file beside the source, if there is one.
function(lifetest_test_program label source)
  cmake_path(GET source STEM name)
  cmake_path(REPLACE_EXTENSION source .out OUTPUT_VARIABLE expected)
  add_test(NAME ${label}.${name}
           COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:${label}_${name}> -DEXPECTED=${expected}
                   "-DEMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}" -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/check_output.cmake
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${label}.${name} PROPERTIES LABELS ${label})
  if(NOT TARGET tests_${label})
    add_custom_target(tests_${label})
  endif()
  add_dependencies(tests_${label} ${label}_${name})
endfunction()

# Builds and runs each source that the pattern matches.
function(lifetest_test_programs label pattern)
  file(GLOB sources CONFIGURE_DEPENDS ${pattern})
  list(FILTER sources EXCLUDE REGEX "_test\\.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    lifetest_add_short_program(${label}_${name} ${source})
    lifetest_test_program(${label} ${source})
  endforeach()
endfunction()

lifetest_test_programs(docs docs/*.cpp)
lifetest_test_programs(compatibility compatibility/release-*/*.cpp)

if(WIN32)
  # Header-only, so that the macros meet all of the library.
  add_executable(compatibility_after_windows_h compatibility/after_windows_h.cpp)
  target_link_libraries(compatibility_after_windows_h PRIVATE lifetest::lifetest)
  lifetest_optimize_lightly(compatibility_after_windows_h)
  lifetest_test_program(compatibility ${CMAKE_CURRENT_SOURCE_DIR}/compatibility/after_windows_h.cpp)
endif()

add_test(NAME docs.snippets
         COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/docs/check_snippets.py ${PROJECT_SOURCE_DIR})
set_tests_properties(docs.snippets PROPERTIES LABELS docs)

if(LIFETEST_BUILD_EXAMPLES)
  file(GLOB model_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/models/*.cpp)
  foreach(source IN LISTS model_sources)
    lifetest_test_program(models ${source})
  endforeach()
  add_test(NAME papers.reproduce
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/papers/check_reproduce.py
                   ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:reproduce>)
  set_tests_properties(papers.reproduce PROPERTIES LABELS papers)
  add_dependencies(tests_papers reproduce)
  add_test(NAME docs.commands
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/docs/check_commands.py ${PROJECT_SOURCE_DIR}
                   ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:analyze>)
  set_tests_properties(docs.commands PROPERTIES LABELS docs)
  add_dependencies(tests_docs analyze)
endif()
