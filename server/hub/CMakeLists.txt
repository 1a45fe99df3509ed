add_library(brass_hub STATIC event_queue.c hub.c message.c message_queue.c spot_history.c)
target_link_libraries(brass_hub PUBLIC brass_proto Threads::Threads)
