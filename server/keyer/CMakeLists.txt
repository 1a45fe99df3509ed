pkg_check_modules(GPIOD REQUIRED IMPORTED_TARGET libgpiod)
pkg_check_modules(OPENSSL REQUIRED IMPORTED_TARGET openssl)

# The way of the data: operators, the transmitter, the keyer process, a driver.
add_library(brass_keyer STATIC
  operators/cwdaemon.c operators/desk.c operators/jitter.c operators/requests.c operators/token.c
  endpoint.c journal.c keyer.c letter.c render.c sender.c service.c settings.c transmitter.c
  type_ahead.c
  rig/ranges.c rig/rig.c
  process/lines.c process/process.c process/schedule.c
  drivers/driver.c drivers/gpio.c drivers/gpio_pin.c drivers/log.c drivers/serial.c drivers/spec.c
  drivers/tone.c drivers/winkeyer.c drivers/winkeyer_port.c)
target_link_libraries(brass_keyer
  PUBLIC brass_alphabet brass_outputs
  PRIVATE brass_system brass_text PkgConfig::GPIOD PkgConfig::OPENSSL)

string(REGEX MATCH "^[0-9]+" gpiod_major ${GPIOD_VERSION})
target_compile_definitions(brass_keyer PRIVATE GPIOD_MAJOR=${gpiod_major})
