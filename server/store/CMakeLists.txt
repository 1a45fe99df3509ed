pkg_check_modules(LIBUV REQUIRED IMPORTED_TARGET GLOBAL libuv)
pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3)

add_library(brass_store STATIC archive.c database.c search.c store.c)
target_link_libraries(brass_store
  PUBLIC brass_proto PkgConfig::LIBUV Threads::Threads
  PRIVATE brass_system PkgConfig::SQLITE)
