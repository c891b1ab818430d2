cmake_minimum_required(VERSION 3.22)
project(cmdsig VERSION 0.1.0 DESCRIPTION "A command-signature layout compiler" LANGUAGES CXX)

option(CMDSIG_VULKAN "Build cmdsig::vulkan and the verify, run and devices commands" ON)
option(CMDSIG_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(CMDSIG_SAMPLES "Build the samples" ${PROJECT_IS_TOP_LEVEL})
option(CMDSIG_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
  endif()
endif()

include(cmake/targets.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(runtime)
add_subdirectory(compiler)
add_subdirectory(cli)

if(CMDSIG_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
