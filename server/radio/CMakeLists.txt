pkg_check_modules(SOAPY REQUIRED IMPORTED_TARGET SoapySDR>=0.8)

add_library(brass_radio STATIC
  device.c
  device_setup.c
  drivers.c
  gain.c
  pairs.c
  radio.c
  survey.c
  timekeeper.c)
target_link_libraries(brass_radio PUBLIC brass_sources brass_text PkgConfig::SOAPY m)
