cmdsig_generate(TARGET padding_bug_draws SCHEMAS draws.cmdsig EMIT cpp)

add_executable(padding_bug main.cpp)
cmdsig_configure_target(padding_bug)
target_link_libraries(padding_bug PRIVATE padding_bug_draws)
