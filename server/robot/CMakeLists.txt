add_library(brass_robot STATIC
  adif.c copy.c demo_partner.c dialogue.c hand.c listener.c logbook.c partner.c plan.c robot.c run.c
  script.c watchers.c)
target_link_libraries(brass_robot PUBLIC brass_keyer brass_practice brass_sources)
