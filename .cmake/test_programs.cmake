# Whole programs as tests: those that the docs quote, those of a release, and the model examples.

# Runs `target` as the program of `source`. Its output must match the .out file beside the source, if there is one.
function(lifetest_test_program label source target)
  cmake_path(GET source STEM name)
  cmake_path(REPLACE_EXTENSION source .out OUTPUT_VARIABLE expected)
  add_test(NAME ${label}.${name}
           COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:${target}> -DARGUMENT=${label}_${name} -DEXPECTED=${expected}
                   "-DEMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}" -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/check_output.cmake
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${label}.${name} PROPERTIES LABELS ${label})
  lifetest_tests_need(${label} ${target})
endfunction()

# lifetest_test_together(TARGET LABEL_AND_SOURCE...)
# Reading the library takes far longer than the rest of a short program. So several become one, in which each has a
# namespace and is chosen by the argument. Only the true main may omit its return, so theirs are made void.
function(lifetest_test_together target)
  set(pairs ${ARGN})
  while(pairs)
    list(POP_FRONT pairs label source)
    cmake_path(GET source STEM name)
    cmake_path(GET source PARENT_PATH folder)
    set(space ${label}_${name})
    file(STRINGS ${source} own REGEX "^#include \"")
    list(TRANSFORM own REPLACE "^#include \"(.*)\"" "${folder}/\\1")
    foreach(file IN LISTS source own)
      file(STRINGS ${file} lines REGEX "^#include <")
      list(JOIN lines "\n" lines)
      string(APPEND includes "${lines}\n")
      set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    endforeach()
    string(APPEND programs "namespace ${space} {\n#include \"${source}\"\n}\n")
    string(APPEND choices "    if (name == \"${space}\") { ${space}::run(); return 0; }\n")
    lifetest_test_program(${label} ${source} ${target})
  endwhile()
  file(CONFIGURE OUTPUT ${target}.cpp @ONLY CONTENT [[
@includes@#include <string_view>
#define main() unused_main(); void run()
@programs@#undef main
int main(int argc, char** argv) {
    const std::string_view name = argc > 1 ? argv[1] : "";
@choices@    return 1;
}
]])
  lifetest_add_test_program(${target} ${CMAKE_CURRENT_BINARY_DIR}/${target}.cpp)
endfunction()

file(GLOB docs_sources CONFIGURE_DEPENDS docs/*.cpp)
file(GLOB compatibility_sources CONFIGURE_DEPENDS compatibility/release-*/*.cpp)
file(GLOB models_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/models/*.cpp)

foreach(label docs models)
  foreach(source IN LISTS ${label}_sources)
    list(APPEND current ${label} ${source})
  endforeach()
endforeach()
lifetest_test_together(example_programs ${current})

# A release's program must compile with the headers that it names, so it shares only with those that name the same.
foreach(source IN LISTS compatibility_sources)
  file(STRINGS ${source} headers REGEX "^#include <lifetest/")
  if(headers STREQUAL "#include <lifetest/lifetest.hpp>")
    list(APPEND released compatibility ${source})
  else()
    cmake_path(GET source STEM name)
    lifetest_add_test_program(compatibility_${name} ${source})
    lifetest_test_program(compatibility ${source} compatibility_${name})
  endif()
endforeach()
lifetest_test_together(released_programs ${released})

if(WIN32)
  # Header-only, so that the macros meet all of the library.
  add_executable(compatibility_after_windows_h compatibility/after_windows_h.cpp)
  target_link_libraries(compatibility_after_windows_h PRIVATE lifetest::lifetest)
  lifetest_test_program(compatibility ${CMAKE_CURRENT_SOURCE_DIR}/compatibility/after_windows_h.cpp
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
