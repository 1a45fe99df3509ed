pkg_check_modules(OPENSSL REQUIRED IMPORTED_TARGET openssl)
pkg_check_modules(WEBSOCKETS REQUIRED IMPORTED_TARGET libwebsockets)

add_library(brass_network STATIC
  access.c address.c api.c client.c http.c listener.c metrics.c requests.c response.c
  spot_routes.c telnet.c telnet_commands.c tls_files.c web_server.c websocket.c)
target_link_libraries(brass_network
  PUBLIC brass_hub
  PRIVATE brass_web PkgConfig::OPENSSL PkgConfig::WEBSOCKETS)
