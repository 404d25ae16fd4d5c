# One libFuzzer program for each tests/fuzz/*_fuzz.cpp, run for a set time from the example data.

set(LIFETEST_FUZZ_SECONDS 60 CACHE STRING "How long each fuzzer runs")
find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)

file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*_fuzz.cpp)
foreach(source IN LISTS fuzz_sources)
  cmake_path(GET source STEM name)
  lifetest_add_program(${name} ${source})
  target_compile_options(${name} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(${name} PRIVATE -fsanitize=fuzzer CLI11::CLI11 nlohmann_json::nlohmann_json workbook_libraries)
  lifetest_tests_need(fuzz ${name})

  # libFuzzer writes to the first folder only.
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/corpus/${name})
  add_test(NAME fuzz.${name} COMMAND ${name} -max_total_time=${LIFETEST_FUZZ_SECONDS}
                                     -dict=${CMAKE_CURRENT_SOURCE_DIR}/fuzz/words.dict corpus/${name}
                                     ${PROJECT_SOURCE_DIR}/examples/data)
  set_tests_properties(fuzz.${name} PROPERTIES LABELS fuzz)
endforeach()
