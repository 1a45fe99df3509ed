pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)

foreach(folder receiver synth expect hub network report sources)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
add_subdirectory(commands)

add_executable(brass main.c)
target_link_libraries(brass PRIVATE brass_commands)
set_target_properties(brass PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS brass)
