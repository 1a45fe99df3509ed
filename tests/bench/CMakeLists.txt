add_executable(stages stages.c)
target_link_libraries(stages PRIVATE brass_receiver brass_channelizer liquid)
set_target_properties(stages PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
