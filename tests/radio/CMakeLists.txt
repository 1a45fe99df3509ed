# SoapySDR's drivers are C++.
enable_language(CXX)
pkg_check_modules(SOAPY REQUIRED IMPORTED_TARGET SoapySDR)

add_library(brass_test_driver MODULE test_driver.cpp)
target_link_libraries(brass_test_driver PRIVATE PkgConfig::SOAPY)
# Without the sanitizers, because SoapySDRServer loads it too. The tests look beside the program.
set_target_properties(brass_test_driver PROPERTIES
  COMPILE_OPTIONS "-Wall;-Wextra;$<$<BOOL:${BRASS_WERROR}>:-Werror>"
  LINK_OPTIONS ""
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/test-drivers)
