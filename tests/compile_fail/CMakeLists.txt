# Each source is named after the concept that it misuses when MISUSE is defined. Without, it is valid: the lint
# compiles it so.
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  return()
endif()

separate_arguments(flags NATIVE_COMMAND "${CMAKE_CXX_FLAGS}")
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM concept)
  add_test(NAME compile_fail.${concept}
           COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/check_message.py ${source}
                   ${CMAKE_CXX_COMPILER} ${flags} -DLIFETEST_COMPILED
                   -I${PROJECT_SOURCE_DIR}/include -idirafter ${Boost_INCLUDE_DIRS})
  set_tests_properties(compile_fail.${concept} PROPERTIES LABELS compile_fail)
endforeach()
