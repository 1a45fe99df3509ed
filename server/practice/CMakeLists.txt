pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3f)
find_library(FFTW_THREADS fftw3f_threads HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)

add_library(brass_practice STATIC air.c lesson.c practice.c rhythm.c)
target_link_libraries(brass_practice
  PUBLIC brass_network brass_receiver brass_synth
  PRIVATE ${FFTW_THREADS} PkgConfig::FFTW)
