add_library(brass_common STATIC memory.c problem.c)
target_include_directories(brass_common PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(brass_common PUBLIC m)
