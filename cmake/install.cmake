# The program, the libraries with their CMake package, the manual page and the archives.

include(CMakePackageConfigHelpers)

# Installed headers are released interface, so these are only the ones that an engine would call.
# The libraries export more to each other and to the program.
set(libraries table buffer text formats report compiler)
set(table_headers table.hpp table/argument_types.hpp table/hand_written.hpp table/input_assembler.hpp
                  table/owned_table.hpp table/rules.hpp table/scalar_types.hpp)
set(buffer_headers buffer.hpp buffer/frame.hpp buffer/record.hpp buffer/resources.hpp buffer/source.hpp)
set(text_headers text/diagnostic.hpp text/file.hpp text/sink.hpp)
set(formats_headers formats.hpp formats/frames.hpp)
set(report_headers report.hpp report/sheet.hpp)
set(compiler_headers compiler.hpp compiler/convert.hpp compiler/describe.hpp compiler/diagnostic.hpp
                     compiler/diff.hpp)
set(vulkan_headers vulkan.hpp vulkan/command_signature.hpp vulkan/context.hpp vulkan/indirect_call.hpp
                   vulkan/input_assembler.hpp)
if(CMDSIG_VULKAN)
  list(APPEND libraries vulkan)
endif()

foreach(library IN LISTS libraries)
  get_target_property(include_folder cmdsig_${library} CMDSIG_INCLUDE_FOLDER)
  foreach(header IN LISTS ${library}_headers)
    cmake_path(GET header PARENT_PATH folder)
    install(FILES "${include_folder}/cmdsig/${header}" DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/cmdsig/${folder}")
  endforeach()
endforeach()
list(TRANSFORM libraries PREPEND cmdsig_)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/cmdsig")
install(TARGETS cmdsig EXPORT cmdsig-program)
install(TARGETS ${libraries} EXPORT cmdsig-libraries)
install(EXPORT cmdsig-program NAMESPACE cmdsig:: DESTINATION "${package_folder}")
install(EXPORT cmdsig-libraries NAMESPACE cmdsig:: DESTINATION "${package_folder}")

if(TARGET cmdsig_layer)
  install(TARGETS cmdsig_layer LIBRARY DESTINATION "${CMDSIG_LAYER_DIR}")
  install(FILES "${PROJECT_BINARY_DIR}/runtime/layer/installed/VkLayer_cmdsig.json"
          DESTINATION "${CMDSIG_MANIFEST_DIR}")
endif()

# Generated code suits any architecture, so a 32-bit or a cross build may use this package too.
write_basic_package_version_file(cmdsig-config-version.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES cmake/cmdsig-config.cmake cmake/cmdsig-functions.cmake
              "${PROJECT_BINARY_DIR}/cmdsig-config-version.cmake" "${PROJECT_BINARY_DIR}/cmdsig-kinds.cmake"
        DESTINATION "${package_folder}")

install(DIRECTORY schemas/ DESTINATION "${CMAKE_INSTALL_DATADIR}/cmdsig/schemas")
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)
include("${CMAKE_CURRENT_LIST_DIR}/notices.cmake")
install(FILES cli/completion/cmdsig.bash RENAME cmdsig
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")

if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(
    OUTPUT cmdsig.1
    COMMAND "${CMAKE_COMMAND}" "-DPROGRAM=$<TARGET_FILE:cmdsig>" -DVERSION=${PROJECT_VERSION}
            -DOUTPUT=cmdsig.1 -P "${PROJECT_SOURCE_DIR}/cmake/manual.cmake"
    DEPENDS cmdsig "${PROJECT_SOURCE_DIR}/cmake/manual.cmake"
    VERBATIM)
  add_custom_target(cmdsig_manual ALL DEPENDS cmdsig.1)
  install(FILES "${PROJECT_BINARY_DIR}/cmdsig.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  if(EXISTS /etc/debian_version)
    list(APPEND CPACK_GENERATOR DEB)
  endif()
  set(CPACK_PACKAGE_CONTACT "The cmdsig contributors")
  set(CPACK_PACKAGE_DESCRIPTION
    "Compiles one description of a GPU indirect record into C++, HLSL, GLSL and validation tables.")
  set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libvulkan1, mesa-vulkan-drivers, glslang-tools, spirv-cross, g++")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS libvulkan-dev)
  include(CPack)
endif()
