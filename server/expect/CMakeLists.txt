add_library(brass_expect STATIC
  compare.c copy_check.c expect.c letters.c passage_check.c rules.c spot_check.c)
target_link_libraries(brass_expect PUBLIC brass_proto)
