# Install rules, the CMake and pkg-config package files, and the CPack archive. All are relocatable.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/lifetest)

install(DIRECTORY include/lifetest TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)
install(TARGETS lifetest EXPORT lifetest-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT lifetest-targets NAMESPACE lifetest:: DESTINATION ${package_dir})

write_basic_package_version_file(lifetest-config-version.cmake COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES .cmake/lifetest-config.cmake ${PROJECT_BINARY_DIR}/lifetest-config-version.cmake
        DESTINATION ${package_dir})

file(RELATIVE_PATH include_from_pc ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(.cmake/lifetest.pc.in lifetest.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/lifetest.pc DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig)

if(TARGET lifetest_compiled)
  install(TARGETS lifetest_compiled EXPORT lifetest-compiled-targets)
  install(EXPORT lifetest-compiled-targets NAMESPACE lifetest:: DESTINATION ${package_dir})
  file(RELATIVE_PATH lib_from_pc ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR})
  configure_file(.cmake/lifetest-compiled.pc.in lifetest-compiled.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/lifetest-compiled.pc DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig)
endif()

if(LIFETEST_BUILD_EXAMPLES AND TARGET analyze)
  install(PROGRAMS $<TARGET_FILE:analyze> TYPE BIN RENAME lifetest-analyze${CMAKE_EXECUTABLE_SUFFIX})
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_SOURCE_GENERATOR TGZ)
  set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "^${PROJECT_SOURCE_DIR}/build[^/]*/")
  set(CPACK_VERBATIM_VARIABLES ON)
  include(CPack)
endif()
