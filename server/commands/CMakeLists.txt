add_library(brass_command_line STATIC log.c option_value.c options.c spelling.c text_encoding.c
  text_file.c)
target_link_libraries(brass_command_line PUBLIC brass_proto)

add_library(brass_commands STATIC
  band_plan.c check_config.c devices.c health.c player.c replay.c serve.c skim_tables.c skimmer.c
  send.c synth.c)
target_link_libraries(brass_commands PUBLIC
  brass_config brass_expect brass_outputs brass_radio brass_receiver brass_report brass_sources
  brass_practice brass_robot brass_synth PkgConfig::SNDFILE)
target_compile_definitions(brass_commands PUBLIC
  BRASS_VERSION="${PROJECT_VERSION}" BRASS_HAMRADIO_FILES="${BRASS_HAMRADIO_FILES}")
