add_library(brass_text STATIC append.c spelling.c text_encoding.c text_file.c)
target_link_libraries(brass_text PUBLIC brass_common)
