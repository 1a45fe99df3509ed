add_library(brass_robot STATIC
  adif.c copy.c dialogue.c listener.c logbook.c plan.c robot.c run.c script.c
  simulated/demo_partner.c simulated/hand.c simulated/partner.c)
target_link_libraries(brass_robot PUBLIC brass_keyer brass_practice brass_sources)
