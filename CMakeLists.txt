cmake_minimum_required(VERSION 3.18)
project(brass VERSION 0.1.0 LANGUAGES C)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes)
# These let loops vectorise, while every instruction set still gives the same bits.
add_compile_options(-fno-math-errno -fno-trapping-math -ffp-contract=off)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

add_subdirectory(common)
