add_library(brass_alphabet STATIC alphabet.c)
target_link_libraries(brass_alphabet PUBLIC brass_common)

add_library(brass_decoder STATIC
  carrier.c
  decoder.c
  edges.c
  evidence.c
  fist.c
  gain.c
  impostor.c
  keying.c
  path.c
  reader.c
  ripeness.c
  senders.c
  squelch.c
  stream.c
  transcript.c
  tree.c
  trellis.c
  window.c)
target_link_libraries(brass_decoder PUBLIC brass_alphabet)

add_subdirectory(spotter)
