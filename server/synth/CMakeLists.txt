pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3f)

add_library(brass_synth STATIC
  band.c band_file.c demo.c fading.c fist.c front_end.c intruder.c keyed_text.c lane.c mixer.c
  plan.c random.c scene.c station.c traffic.c truth.c words.c)
target_link_libraries(brass_synth
  PUBLIC brass_alphabet brass_proto
  PRIVATE PkgConfig::FFTW PkgConfig::SNDFILE liquid)
