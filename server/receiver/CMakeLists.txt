add_library(brass_receiver STATIC
  channel.c channels.c ghosts.c outbox.c publisher.c receiver.c view.c workers.c)
target_link_libraries(brass_receiver
  PUBLIC brass_proto brass_spotter
  PRIVATE brass_channelizer brass_decoder Threads::Threads)
