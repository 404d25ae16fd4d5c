function(lifetest_test_route route)
  add_test(NAME packaging.${route} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check ${route} ${ARGN})
  set_tests_properties(packaging.${route} PROPERTIES
    LABELS packaging ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER};CXXFLAGS=${CMAKE_CXX_FLAGS}")
endfunction()

foreach(route find_package add_subdirectory fetch_content archive pkg_config bare_compiler compiled_add_subdirectory
              compiled_by_hand)
  lifetest_test_route(${route})
endforeach()
# These take longest, so they start first.
set_tests_properties(packaging.bare_compiler packaging.compiled_by_hand PROPERTIES COST 60)

# These install this build, so as not to compile the library again.
if(LIFETEST_INSTALL)
  lifetest_tests_need(packaging lifetest_compiled)
  if(TARGET analyze)
    lifetest_tests_need(packaging analyze)
    list(APPEND installed_routes analyze)
  endif()
  foreach(route compiled_find_package compiled_pkg_config mixed_units ${installed_routes})
    lifetest_test_route(${route} ${PROJECT_BINARY_DIR})
  endforeach()
endif()
