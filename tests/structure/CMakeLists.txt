add_test(NAME structure.layout
         COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/check_layout.py ${PROJECT_SOURCE_DIR}/include/lifetest)
add_test(NAME structure.layout_rules COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/check_layout_test.py)
set_tests_properties(structure.layout structure.layout_rules PROPERTIES LABELS structure)

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT CMAKE_CROSSCOMPILING)
  add_test(NAME structure.build_cost
           COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/check_build_cost.py
                   --compiler ${CMAKE_CXX_COMPILER} --boost ${Boost_INCLUDE_DIRS})
  # It takes minutes, so it is of the packaging tier and starts first.
  set_tests_properties(structure.build_cost PROPERTIES LABELS "structure;packaging" SKIP_RETURN_CODE 77 COST 120)
endif()
