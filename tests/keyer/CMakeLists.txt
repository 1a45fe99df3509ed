# Stand-ins for keying hardware. The tests look for them beside the program.
add_library(brass_test_lines MODULE lines_shim.c)
target_link_libraries(brass_test_lines PRIVATE ${CMAKE_DL_LIBS})
# Without the sanitizers, because it is loaded before their library.
set_target_properties(brass_test_lines PROPERTIES
  COMPILE_OPTIONS "-Wall;-Wextra;-U_FORTIFY_SOURCE;$<$<BOOL:${BRASS_WERROR}>:-Werror>"
  LINK_OPTIONS ""
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/test-keyers)

add_executable(brass_test_winkeyer winkeyer.c)
set_target_properties(brass_test_winkeyer PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/test-keyers)
