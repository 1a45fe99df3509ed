pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

add_library(brass_proto STATIC frequency.c)
target_link_libraries(brass_proto PUBLIC brass_common PkgConfig::JANSSON)
