add_library(brass_skimmer STATIC
  band_plan.c health.c level_meter.c player.c shedder.c skim_tables.c skimmer.c)
target_link_libraries(brass_skimmer PUBLIC brass_config brass_receiver brass_report)
target_compile_definitions(brass_skimmer PUBLIC BRASS_HAMRADIO_FILES="${BRASS_HAMRADIO_FILES}")
