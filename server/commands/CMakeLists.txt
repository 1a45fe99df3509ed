add_library(brass_commands STATIC check_config.c devices.c replay.c send.c serve.c synth.c)
target_link_libraries(brass_commands PUBLIC
  brass_expect brass_practice brass_robot brass_skimmer brass_synth PkgConfig::SNDFILE)
target_compile_definitions(brass_commands PUBLIC BRASS_VERSION="${PROJECT_VERSION}")
