add_library(brass_report STATIC progress.c report.c units.c)
target_link_libraries(brass_report PUBLIC brass_system)
