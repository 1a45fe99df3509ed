add_library(brass_hub STATIC
  directory.c event_queue.c feed.c frame_message.c hub.c message.c message_queue.c recent_spots.c
  status.c taps.c transcripts.c)
target_link_libraries(brass_hub PUBLIC brass_store brass_receiver)
