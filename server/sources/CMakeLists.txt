add_library(brass_sources STATIC
  byte_stream.c
  demo_source.c
  kiwi_frames.c
  raw_format.c
  raw_frames.c
  recording.c
  sndfile_frames.c
  stereo.c)
target_link_libraries(brass_sources PUBLIC brass_common PRIVATE brass_synth PkgConfig::SNDFILE)
