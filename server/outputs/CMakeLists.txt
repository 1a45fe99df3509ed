add_library(brass_outputs STATIC outputs.c settings.c state_folder.c)
target_link_libraries(brass_outputs PUBLIC brass_mqtt brass_network)
