pkg_check_modules(MOSQUITTO REQUIRED IMPORTED_TARGET libmosquitto)

add_library(brass_mqtt STATIC broker.c collector.c mailbox.c reporter.c)
target_link_libraries(brass_mqtt PUBLIC brass_hub brass_network PRIVATE brass_system PkgConfig::MOSQUITTO)
