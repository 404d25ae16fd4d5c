# Fails if the library gave this project anything but its headers, C++20, Boost and threads.

function(expect_property wanted)
  get_property(found ${ARGN})
  if(NOT "${found}" STREQUAL "${wanted}")
    message(FATAL_ERROR "${ARGN} is '${found}', but should be '${wanted}'")
  endif()
endfunction()

expect_property("Boost::headers;Threads::Threads" TARGET lifetest::lifetest PROPERTY INTERFACE_LINK_LIBRARIES)
foreach(kind COMPILE_OPTIONS COMPILE_DEFINITIONS LINK_OPTIONS)
  expect_property("" TARGET lifetest::lifetest PROPERTY INTERFACE_${kind})
endforeach()
expect_property("" CACHE CMAKE_BUILD_TYPE PROPERTY VALUE)

set(targets lifetest)
if(LIBRARY_TARGET STREQUAL compiled)
  list(APPEND targets lifetest_compiled)
  expect_property(lifetest::lifetest TARGET lifetest::compiled PROPERTY INTERFACE_LINK_LIBRARIES)
  expect_property(LIFETEST_COMPILED TARGET lifetest::compiled PROPERTY INTERFACE_COMPILE_DEFINITIONS)
  expect_property("" TARGET lifetest::compiled PROPERTY INTERFACE_COMPILE_OPTIONS)
endif()

if(lifetest_SOURCE_DIR)
  expect_property("${targets}" DIRECTORY ${lifetest_SOURCE_DIR} PROPERTY BUILDSYSTEM_TARGETS)
  expect_property("" DIRECTORY ${lifetest_SOURCE_DIR} PROPERTY SUBDIRECTORIES)
  expect_property("" DIRECTORY ${lifetest_SOURCE_DIR} PROPERTY TESTS)
endif()
