pkg_check_modules(OPENSSL REQUIRED IMPORTED_TARGET openssl)
pkg_check_modules(WEBSOCKETS REQUIRED IMPORTED_TARGET libwebsockets)

add_library(brass_network STATIC
  access.c address.c listener.c tls_files.c web_server.c
  http/api.c http/http.c http/metrics.c http/response.c http/spot_routes.c
  telnet/telnet.c telnet/telnet_commands.c
  websocket/client.c websocket/requests.c websocket/watchers.c websocket/websocket.c)
target_link_libraries(brass_network
  PUBLIC brass_hub
  PRIVATE brass_web PkgConfig::OPENSSL PkgConfig::WEBSOCKETS)
