# Whole programs as tests: those that the docs quote, those of a release, and the model examples.

# Runs `target` as the test LABEL.NAME. Its output must match the .out file beside `source`, if there is one.
function(lifetest_test_program label name source target)
  cmake_path(REPLACE_EXTENSION source .out OUTPUT_VARIABLE expected)
  add_test(NAME ${label}.${name}
           COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:${target}> -DEXPECTED=${expected}
                   "-DEMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}" -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/check_output.cmake
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${label}.${name} PROPERTIES LABELS ${label})
  lifetest_tests_need(${label} ${target})
endfunction()

file(GLOB docs_sources CONFIGURE_DEPENDS docs/*.cpp)
file(GLOB models_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/models/*.cpp)
foreach(label docs models)
  foreach(source IN LISTS ${label}_sources)
    cmake_path(GET source STEM name)
    # The models have their targets already if the examples are built.
    if(NOT TARGET ${label}_${name})
      lifetest_add_test_program(${label}_${name} ${source})
    endif()
    lifetest_test_program(${label} ${name} ${source} ${label}_${name})
  endforeach()
endforeach()

file(GLOB released_sources CONFIGURE_DEPENDS compatibility/release-*/*.cpp)
foreach(source IN LISTS released_sources)
  cmake_path(GET source STEM name)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME release)
  set(target ${release}_${name})
  lifetest_add_test_program(${target} ${source})
  lifetest_test_program(compatibility ${release}.${name} ${source} ${target})

  # Unoptimised, since each of these compiles the library again.
  lifetest_add_header_only_program(${target}_header_only ${source})
  lifetest_optimize_lightly(${target}_header_only -O0)
  lifetest_test_program(packaging header_only.${release}.${name} ${source} ${target}_header_only)
endforeach()

if(WIN32)
  # Header-only, so that the macros meet all of the library.
  add_executable(compatibility_after_windows_h compatibility/after_windows_h.cpp)
  target_link_libraries(compatibility_after_windows_h PRIVATE lifetest::lifetest)
  lifetest_test_program(compatibility after_windows_h ${CMAKE_CURRENT_SOURCE_DIR}/compatibility/after_windows_h.cpp
                        compatibility_after_windows_h)
endif()

add_test(NAME docs.snippets
         COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/docs/check_snippets.py ${PROJECT_SOURCE_DIR})
set_tests_properties(docs.snippets PROPERTIES LABELS docs)

if(LIFETEST_BUILD_EXAMPLES)
  add_test(NAME papers.reproduce
           COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/papers/check_reproduce.py
                   ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:reproduce>)
  set_tests_properties(papers.reproduce PROPERTIES LABELS papers)
  lifetest_tests_need(papers reproduce)
  add_test(NAME docs.commands
           COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/docs/check_commands.py ${PROJECT_SOURCE_DIR}
                   ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:analyze>)
  set_tests_properties(docs.commands PROPERTIES LABELS docs)
  lifetest_tests_need(docs analyze)
endif()
