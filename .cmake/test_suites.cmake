# One Catch2 program for each folder of tests/ that holds *_test.cpp files.

file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
if(NOT TARGET analyze)
  list(REMOVE_ITEM folders analyze)
elseif(WIN32)
  list(REMOVE_ITEM test_sources analyze/progress_test.cpp)  # It needs a POSIX pseudo-terminal.
endif()

lifetest_add_precompiled(precompiled_tests <lifetest/lifetest.hpp> ${CMAKE_CURRENT_SOURCE_DIR}/support/catch.hpp)
target_link_libraries(precompiled_tests PRIVATE Catch2::Catch2)

foreach(folder IN LISTS folders)
  set(sources ${test_sources})
  list(FILTER sources INCLUDE REGEX "^${folder}/")
  lifetest_add_program(tests_${folder} ${sources})
  lifetest_optimize_lightly(tests_${folder})
  target_precompile_headers(tests_${folder} REUSE_FROM precompiled_tests)
  target_link_libraries(tests_${folder} PRIVATE catch_main)
  add_test(NAME ${folder} COMMAND tests_${folder})
  set_tests_properties(${folder} PROPERTIES LABELS ${folder})
endforeach()

if(TARGET tests_analyze)
  find_package(CLI11 CONFIG REQUIRED)
  find_package(nlohmann_json CONFIG REQUIRED)
  target_link_libraries(tests_analyze PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json workbook_libraries)
  target_compile_definitions(tests_analyze PRIVATE LIFETEST_ANALYZE="$<TARGET_FILE:analyze>")
  add_dependencies(tests_analyze analyze)
endif()
