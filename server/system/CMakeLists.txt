add_library(brass_system STATIC clock.c log.c thread.c)
target_link_libraries(brass_system PUBLIC brass_common Threads::Threads)
