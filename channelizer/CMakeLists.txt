pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3f)

add_library(brass_channelizer STATIC
  blanker.c channelizer.c filterbank.c finite.c peaks.c quantile.c tuner.c)
target_link_libraries(brass_channelizer PUBLIC brass_common PRIVATE PkgConfig::FFTW liquid)
