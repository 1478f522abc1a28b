# What is installed, and the Debian package of it.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# An installed program finds a site's libraries where the build found them.
file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(highfill PROPERTIES INSTALL_RPATH $ORIGIN/${to_libraries} INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS highfill)
if(HIGHFILL_CUDA)
  install(PROGRAMS ${PROJECT_BINARY_DIR}/highfill-openmp TYPE BIN)
endif()
install(DIRECTORY include/highfill/abaqus DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/highfill)
foreach(name aba_param.inc vaba_param.inc)  # as code from Windows spells them
  string(TOUPPER ${name} upper)
  install(FILES include/highfill/abaqus/${name} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/highfill/abaqus RENAME ${upper})
endforeach()
install(DIRECTORY cases docs DESTINATION ${CMAKE_INSTALL_DATADIR}/highfill USE_SOURCE_PERMISSIONS
  PATTERN *.out EXCLUDE PATTERN __pycache__ EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/highfill)

if(HIGHFILL_LIBRARY)
  set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/highfill)
  set_target_properties(highfill_shared PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS highfill_shared EXPORT highfill LIBRARY COMPONENT library INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(FILES include/highfill/highfill.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/highfill)
  install(EXPORT highfill NAMESPACE highfill:: FILE highfill-config.cmake DESTINATION ${package_folder})
  write_basic_package_version_file(highfill-config-version.cmake COMPATIBILITY AnyNewerVersion)
  install(FILES ${PROJECT_BINARY_DIR}/highfill-config-version.cmake DESTINATION ${package_folder})
endif()

# The loader of glibc 2.33 and later looks in this folder first, on a processor with AVX-512.
if(HIGHFILL_AVX512_LIBRARY)
  install(FILES ${HIGHFILL_AVX512_LIBRARY} DESTINATION ${CMAKE_INSTALL_LIBDIR}/glibc-hwcaps/x86-64-v4
    RENAME libhighfill.so.${PROJECT_VERSION_MAJOR})
endif()

# The notices of the libraries that are compiled in.
foreach(notice ${HIGHFILL_NOTICES})
  get_filename_component(folder ${notice} DIRECTORY)
  get_filename_component(library ${folder} NAME)
  install(FILES ${notice} DESTINATION ${CMAKE_INSTALL_DATADIR}/highfill/notices RENAME ${library}.txt)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The highfill project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Explicit finite elements for soil and rockfill")
set(CPACK_PACKAGE_DESCRIPTION "Settlement, creep and slope safety of high fills, from terrain or from Abaqus decks.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gfortran, openmpi-bin")
include(CPack)
