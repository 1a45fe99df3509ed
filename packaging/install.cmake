# Installs the files that depend on the prefix, which `cmake --install` and cpack choose only now.
get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
if(prefix STREQUAL "/usr")
  set(config_folder /etc/brass)
else()
  set(config_folder "${prefix}/etc/brass")
endif()

if(EXISTS "$ENV{DESTDIR}${config_folder}/brass.ini")
  message(STATUS "Keeping: $ENV{DESTDIR}${config_folder}/brass.ini")
else()
  # Left out of the manifest, so that uninstalling keeps the user's settings too.
  set(manifest "${CMAKE_INSTALL_MANIFEST_FILES}")
  file(INSTALL DESTINATION "${config_folder}" TYPE FILE RENAME brass.ini
    FILES "${sources}/../docs/brass.example.ini")
  set(CMAKE_INSTALL_MANIFEST_FILES "${manifest}")
endif()

configure_file("${sources}/brass.service.in" "${scratch}/brass.service" @ONLY)
file(INSTALL DESTINATION "${prefix}/lib/systemd/system" TYPE FILE FILES "${scratch}/brass.service")

if(can_run_program)
  execute_process(
    COMMAND "${sources}/make-manual" "${program}" "${prefix}" "${config_folder}"
    COMMAND gzip -9 --no-name
    OUTPUT_FILE "${scratch}/brass.1.gz" RESULTS_VARIABLE results)
  if(NOT results STREQUAL "0;0")
    message(FATAL_ERROR "Cannot make the manual page; it needs bash, awk, gzip and ${program}")
  endif()
  file(INSTALL DESTINATION "${prefix}/share/man/man1" TYPE FILE FILES "${scratch}/brass.1.gz")
else()
  message(STATUS "No manual page: it is made from --help, which a cross-compiled program cannot give")
endif()

# After `sudo cmake --install`, these would be in the way of the user's own cpack.
file(REMOVE "${scratch}/brass.service" "${scratch}/brass.1.gz")
