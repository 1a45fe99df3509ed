pkg_check_modules(INIH REQUIRED IMPORTED_TARGET inih)

add_library(brass_config STATIC
  config_file.c configuration.c names.c option_value.c options.c settings.c table.c)
target_link_libraries(brass_config
  PUBLIC brass_keyer brass_outputs brass_radio brass_system brass_text
  PRIVATE brass_spotter PkgConfig::INIH)

# Debian's inih lets a program raise its limit of 200 bytes a line.
include(CheckSymbolExists)
set(CMAKE_REQUIRED_LIBRARIES PkgConfig::INIH)
check_symbol_exists(ini_max_line ini.h HAVE_INI_MAX_LINE)
if(HAVE_INI_MAX_LINE)
  target_compile_definitions(brass_config PRIVATE HAVE_INI_MAX_LINE)
endif()
