pkg_check_modules(LIBUV REQUIRED IMPORTED_TARGET libuv)
pkg_check_modules(WEBSOCKETS REQUIRED IMPORTED_TARGET libwebsockets)

add_library(brass_network STATIC address.c http.c listener.c web_server.c websocket.c)
target_link_libraries(brass_network
  PUBLIC brass_hub PkgConfig::LIBUV
  PRIVATE brass_web PkgConfig::WEBSOCKETS)
