# Read by find_package(keystile), from lib/cmake/keystile.
if(NOT TARGET keystile::static)
  include("${CMAKE_CURRENT_LIST_DIR}/keystile-targets.cmake")
  get_filename_component(keystile_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
  keystile_add_targets("${keystile_prefix}/lib" "${keystile_prefix}/include")
endif()
