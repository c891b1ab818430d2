# The program and the libraries hold code from header-only dependencies, so an installation carries
# their licences. Each is taken from the package that supplied the headers.

function(cmdsig_install_notice name debian_package vcpkg_port)
  string(TOUPPER "CMDSIG_${name}_NOTICE" notice)
  find_file(${notice} NAMES share/doc/${debian_package}/copyright share/${vcpkg_port}/copyright
            PATHS ${CMAKE_PREFIX_PATH} ${CMAKE_SYSTEM_PREFIX_PATH} NO_DEFAULT_PATH
            DOC "The licence of ${name}, which is installed with cmdsig")
  mark_as_advanced(${notice})
  if(${notice})
    install(FILES "${${notice}}" RENAME ${name}.txt DESTINATION "${CMAKE_INSTALL_DOCDIR}/third-party")
  else()
    message(STATUS "cmdsig: found no licence file of ${name}. Set ${notice} before you distribute this build")
  endif()
endfunction()

cmdsig_install_notice(fmt libfmt-dev fmt)
cmdsig_install_notice(json nlohmann-json3-dev nlohmann-json)
cmdsig_install_notice(cli11 libcli11-dev cli11)
if(CMDSIG_VULKAN OR TARGET cmdsig_layer)
  cmdsig_install_notice(vulkan libvulkan-dev vulkan-headers)
endif()
