# What `cmake --install` and CPack deliver: the program with its manual and completion, and the shared library.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

add_custom_command(
  OUTPUT thom.1 thom.bash
  COMMAND thom help --man > thom.1
  COMMAND thom help --bash > thom.bash
  DEPENDS thom)
add_custom_target(manual ALL DEPENDS thom.1 thom.bash)

install(TARGETS thom_installed)
install(FILES ${PROJECT_BINARY_DIR}/thom.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/thom.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME thom)
install(DIRECTORY share/ DESTINATION ${CMAKE_INSTALL_DATADIR}/thom)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(DIRECTORY docs/ examples DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/thom)
install(FILES api/thom.hpp TYPE INCLUDE)
install(TARGETS thom_library EXPORT thom INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT thom NAMESPACE thom:: FILE thomConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(thomConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/thomConfigVersion.cmake DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The thom authors")
set(CPACK_PACKAGE_DESCRIPTION "Finds a quantifier-free equivalent of any first-order formula over the real numbers.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libsdp0, libcairo2") # loaded by `thom certify` and `thom plot`
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
