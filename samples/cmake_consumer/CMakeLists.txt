cmake_minimum_required(VERSION 3.22)
project(engine LANGUAGES CXX)
add_executable(engine main.cpp)

find_package(cmdsig REQUIRED)
cmdsig_generate(TARGET records SCHEMAS draws.cmdsig)
target_link_libraries(engine PRIVATE records)
