pkg_check_modules(EXPAT REQUIRED IMPORTED_TARGET expat)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

add_library(brass_sources STATIC
  byte_stream.c
  container.c
  demo_source.c
  facts.c
  file_name.c
  joined_frames.c
  pattern.c
  raw_format.c
  raw_frames.c
  recorder.c
  recording.c
  sample_queue.c
  sample_type.c
  sigmf_frames.c
  sigmf_meta.c
  sndfile_frames.c
  stereo.c
  time_stamp.c
  wav_frames.c
  wav_tags.c
  wav_walk.c)
target_link_libraries(brass_sources
  PUBLIC brass_system Threads::Threads
  PRIVATE brass_proto brass_text brass_synth PkgConfig::EXPAT PkgConfig::JANSSON PkgConfig::SNDFILE)
