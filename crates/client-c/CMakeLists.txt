# Builds the library with cargo. Add this folder to your project, or install it.
cmake_minimum_required(VERSION 3.20)

file(STRINGS ../../Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version_line}")
project(keystile VERSION ${version} LANGUAGES C)

include(CMakePackageConfigHelpers)
include(cmake/keystile-targets.cmake)

set(KEYSTILE_LIBRARY_DIR "" CACHE PATH "A folder with libraries that cargo has built already")
set(library_dir "${KEYSTILE_LIBRARY_DIR}")
if(NOT library_dir)
  set(library_dir "${CMAKE_CURRENT_BINARY_DIR}/cargo/release")
endif()

keystile_add_targets("${library_dir}" "${CMAKE_CURRENT_SOURCE_DIR}/include")
list(TRANSFORM KEYSTILE_FILES PREPEND "${library_dir}/" OUTPUT_VARIABLE libraries)

if(NOT KEYSTILE_LIBRARY_DIR)
  find_program(CARGO cargo REQUIRED)
  add_custom_target(keystile_cargo ALL
    COMMAND "${CARGO}" build --release --locked --package client-c
      --target-dir "${CMAKE_CURRENT_BINARY_DIR}/cargo"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    BYPRODUCTS ${libraries}
    USES_TERMINAL)
  add_dependencies(keystile::static keystile_cargo)
  add_dependencies(keystile::shared keystile_cargo)
endif()

list(JOIN KEYSTILE_SYSTEM_LIBRARIES " " system_libraries)
configure_file(cmake/keystile.pc.in keystile.pc @ONLY)
write_basic_package_version_file(keystile-config-version.cmake COMPATIBILITY AnyNewerVersion)

install(FILES include/keystile.h DESTINATION include)
install(FILES ${libraries} DESTINATION lib)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/keystile.pc" DESTINATION lib/pkgconfig)
install(
  FILES
    cmake/keystile-config.cmake
    cmake/keystile-targets.cmake
    "${CMAKE_CURRENT_BINARY_DIR}/keystile-config-version.cmake"
  DESTINATION lib/cmake/keystile)
