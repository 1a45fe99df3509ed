pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

add_library(brass_sources STATIC
  byte_stream.c
  clock.c
  demo_source.c
  kiwi_frames.c
  raw_format.c
  raw_frames.c
  recorder.c
  recording.c
  sample_queue.c
  sigmf_meta.c
  sigmf_source.c
  sndfile_frames.c
  stereo.c)
target_link_libraries(brass_sources
  PUBLIC brass_common Threads::Threads
  PRIVATE brass_synth PkgConfig::JANSSON PkgConfig::SNDFILE)
