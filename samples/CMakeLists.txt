file(GLOB samples CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/*/CMakeLists.txt")
# This one is a project of its own, which a test builds against an installed cmdsig.
list(FILTER samples EXCLUDE REGEX "/cmake_consumer/")
foreach(sample IN LISTS samples)
  get_filename_component(folder "${sample}" DIRECTORY)
  add_subdirectory("${folder}")
endforeach()
