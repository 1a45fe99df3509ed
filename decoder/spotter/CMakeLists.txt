add_library(brass_spotter STATIC
  beacons.c
  call_distance.c
  call_form.c
  call_list.c
  call_prior.c
  call_table.c
  consensus.c
  copy_store.c
  countries.c
  demands.c
  glyph.c
  hearings.c
  lexicon.c
  match.c
  phrases.c
  role.c
  sending.c
  spot_log.c
  spotter.c
  validation.c
  words.c)
target_link_libraries(brass_spotter PUBLIC brass_alphabet brass_common)
