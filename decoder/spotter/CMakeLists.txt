add_library(brass_spotter STATIC
  call_form.c
  call_list.c
  call_table.c
  countries.c
  validation.c)
target_link_libraries(brass_spotter PUBLIC brass_alphabet brass_common)
