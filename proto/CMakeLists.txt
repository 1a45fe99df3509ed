pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

add_library(brass_proto STATIC
  band.c cluster_line.c event_json.c event_parse.c frame_json.c frequency.c json_text.c
  json_writer.c keying.c spot_csv.c spot_query.c status_json.c telnet_input.c utc.c
  cwdaemon.c rigctld.c winkeyer.c)
target_link_libraries(brass_proto PUBLIC brass_common PkgConfig::JANSSON)
