# What `cmake --install` puts beside the program, and the Debian package of it all.
set(docs share/doc/brass)

# In the checkout's layout, so that the links between them work.
install(FILES ../README.md ../LICENSE DESTINATION ${docs})
install(DIRECTORY ../docs ../examples DESTINATION ${docs} PATTERN node_modules EXCLUDE)
install(FILES ../proto/schema.json ../proto/keying.schema.json DESTINATION ${docs}/proto)
install(FILES ../LICENSE DESTINATION ${docs} RENAME copyright)

install(FILES brass.bash DESTINATION share/bash-completion/completions RENAME brass)
install(FILES brass.sysusers DESTINATION lib/sysusers.d RENAME brass.conf)
install(FILES 60-brass.rules DESTINATION lib/udev/rules.d)

install(CODE "
  set(program \"$<TARGET_FILE:brass>\")
  set(sources \"${CMAKE_CURRENT_SOURCE_DIR}\")
  set(scratch \"${CMAKE_CURRENT_BINARY_DIR}\")
  set(can_run_program $<NOT:$<BOOL:${CMAKE_CROSSCOMPILING}>>)")
install(SCRIPT install.cmake)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PACKAGE_CONTACT "The Brass authors" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "CW skimmer that decodes every Morse signal in a band")
set(CPACK_PACKAGE_DESCRIPTION
  "Brass takes a whole band from an SDR or a recording, and publishes the text
and callsign spots on a web page, to loggers by telnet, and over WebSocket
and MQTT. It can also key a transmitter remotely.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION hamradio)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# libwebsockets loads its libuv plug-in at run time, where shlibdeps cannot see it.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "libwebsockets-evlib-uv, hamradio-files, systemd-standalone-sysusers | systemd-sysusers")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "soapysdr0.8-module-all | soapysdr0.8-module, ca-certificates")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS libhamlib-utils)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA conffiles postinst prerm postrm)
list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/debian/)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
