add_executable(vector_trace trace.c)
target_link_libraries(vector_trace PRIVATE brass_channelizer brass_decoder)
add_test(NAME vectors COMMAND ${NODE} --test-reporter=spec ${CMAKE_CURRENT_SOURCE_DIR}/vectors.test.js)
set_tests_properties(vectors PROPERTIES
  LABELS vectors TIMEOUT 600 ENVIRONMENT VECTOR_TRACE=$<TARGET_FILE:vector_trace>)
