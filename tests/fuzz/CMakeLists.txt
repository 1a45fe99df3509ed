file(GLOB targets CONFIGURE_DEPENDS *_fuzz.c)

if(NOT BRASS_FUZZ)
  # Never built here: it only tells clang-tidy how to read the files.
  add_library(fuzz_sources OBJECT EXCLUDE_FROM_ALL fuzz.c fuzz_hub.c ${targets})
  target_link_libraries(fuzz_sources PRIVATE brass_commands)
  return()
endif()

add_library(fuzz_support STATIC fuzz.c fuzz_hub.c)
target_link_libraries(fuzz_support PUBLIC brass_commands)
add_custom_target(fuzzers)

foreach(source ${targets})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE fuzz_support)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${name})
endforeach()
