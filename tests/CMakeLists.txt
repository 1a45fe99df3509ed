pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_program(NODE node REQUIRED)

file(GLOB unit_tests CONFIGURE_DEPENDS unit/*_test.c)
foreach(source ${unit_tests})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  # The commands bring every other library with them.
  target_link_libraries(${name} PRIVATE brass_commands PkgConfig::CMOCKA)
  add_test(NAME unit/${name} COMMAND ${name})
  set_tests_properties(unit/${name} PROPERTIES LABELS unit TIMEOUT 300)
endforeach()

add_subdirectory(keyer)
add_subdirectory(bench)
add_subdirectory(packaging)
add_subdirectory(radio)
add_subdirectory(vectors)

foreach(kind e2e browser)
  file(GLOB scripts CONFIGURE_DEPENDS ${kind}/*.test.js)
  foreach(script ${scripts})
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME ${kind}/${name} COMMAND ${NODE} --test-reporter=spec ${script})
    set_tests_properties(${kind}/${name} PROPERTIES
      LABELS ${kind} TIMEOUT 600 ENVIRONMENT BRASS=$<TARGET_FILE:brass>)
  endforeach()
endforeach()

# The longest start first, so that none is left running alone at the end.
set_tests_properties(e2e/accuracy e2e/robot browser/keying browser/page PROPERTIES COST 100)
