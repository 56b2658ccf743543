# The library's files as cargo names them, and what the static one needs of the system.
if(MSVC)
  set(KEYSTILE_FILES keystile_c.lib keystile_c.dll keystile_c.dll.lib)
  set(KEYSTILE_SYSTEM_LIBRARIES advapi32 bcrypt crypt32 ntdll userenv ws2_32)
elseif(APPLE)
  set(KEYSTILE_FILES libkeystile_c.a libkeystile_c.dylib)
  set(KEYSTILE_SYSTEM_LIBRARIES "-framework CoreFoundation" "-framework Security")
else()
  set(KEYSTILE_FILES libkeystile_c.a libkeystile_c.so)
  set(KEYSTILE_SYSTEM_LIBRARIES -lpthread -ldl -lm)
endif()

# Defines keystile::static and keystile::shared.
function(keystile_add_targets library_dir include_dir)
  list(GET KEYSTILE_FILES 0 static_file)
  list(GET KEYSTILE_FILES 1 shared_file)

  add_library(keystile::static STATIC IMPORTED GLOBAL)
  set_target_properties(keystile::static PROPERTIES
    IMPORTED_LOCATION "${library_dir}/${static_file}"
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
    INTERFACE_LINK_LIBRARIES "${KEYSTILE_SYSTEM_LIBRARIES}")

  add_library(keystile::shared SHARED IMPORTED GLOBAL)
  set_target_properties(keystile::shared PROPERTIES
    IMPORTED_LOCATION "${library_dir}/${shared_file}"
    IMPORTED_IMPLIB "${library_dir}/${shared_file}.lib"
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")
endfunction()
