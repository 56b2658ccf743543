# Uses the installed C library as an app would, under AddressSanitizer.
cmake_minimum_required(VERSION 3.20)
project(drivers C CXX)
find_package(keystile 0.2 REQUIRED)

add_compile_options(-fsanitize=address -Wall -Wextra -Wpedantic -Werror)
add_link_options(-fsanitize=address)

add_executable(driver driver.cpp)
target_link_libraries(driver keystile::static)

add_executable(misuse misuse.c)
target_link_libraries(misuse keystile::shared)
