add_library(brass_outputs STATIC outputs.c settings.c)
target_link_libraries(brass_outputs PUBLIC brass_network)
