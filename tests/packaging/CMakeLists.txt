foreach(name docker install scripts)
  add_test(NAME packaging/${name}
    COMMAND ${NODE} --test-reporter=spec ${CMAKE_CURRENT_SOURCE_DIR}/${name}.test.js)
  set_tests_properties(packaging/${name} PROPERTIES
    LABELS packaging TIMEOUT 600 ENVIRONMENT BRASS=$<TARGET_FILE:brass>)
endforeach()
