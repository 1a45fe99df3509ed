pkg_check_modules(GPIOD REQUIRED IMPORTED_TARGET libgpiod)
pkg_check_modules(OPENSSL REQUIRED IMPORTED_TARGET openssl)

add_library(brass_keyer STATIC
  drivers/driver.c drivers/gpio.c drivers/gpio_pin.c drivers/log.c drivers/serial.c drivers/spec.c
  drivers/tone.c drivers/winkeyer.c drivers/winkeyer_port.c
  cwdaemon.c desk.c endpoint.c jitter.c journal.c keyer.c letter.c lines.c process.c ranges.c
  render.c requests.c rig.c schedule.c sender.c service.c settings.c token.c transmitter.c
  type_ahead.c)
target_link_libraries(brass_keyer
  PUBLIC brass_alphabet brass_outputs
  PRIVATE brass_system brass_text PkgConfig::GPIOD PkgConfig::OPENSSL)

string(REGEX MATCH "^[0-9]+" gpiod_major ${GPIOD_VERSION})
target_compile_definitions(brass_keyer PRIVATE GPIOD_MAJOR=${gpiod_major})
