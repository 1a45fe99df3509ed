add_library(brass_commands STATIC
  band_plan.c log.c options.c player.c replay.c serve.c skim_options.c skim_tables.c skimmer.c
  synth.c text_file.c)
target_link_libraries(brass_commands PUBLIC
  brass_expect brass_outputs brass_receiver brass_report brass_sources brass_synth
  PkgConfig::SNDFILE)
target_compile_definitions(brass_commands PUBLIC
  BRASS_VERSION="${PROJECT_VERSION}" BRASS_HAMRADIO_FILES="${BRASS_HAMRADIO_FILES}")
