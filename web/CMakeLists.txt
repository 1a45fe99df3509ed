file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  *.css *.html *.js *.svg)

set(embedded ${CMAKE_CURRENT_BINARY_DIR}/web_files.c)
add_custom_command(
  OUTPUT ${embedded}
  COMMAND ${CMAKE_COMMAND} "-Dfiles=${files}" -Doutput=${embedded} -P embed.cmake
  DEPENDS ${files} embed.cmake
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Embedding the web page"
  VERBATIM)

add_library(brass_web STATIC ${embedded})
target_link_libraries(brass_web PRIVATE brass_common)
