pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

add_library(brass_proto STATIC event_json.c frequency.c json_text.c status_json.c)
target_link_libraries(brass_proto PUBLIC brass_common PkgConfig::JANSSON)
