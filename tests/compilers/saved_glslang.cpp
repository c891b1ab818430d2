// Stands in for glslang under Wine, since the tests have no Windows build of it. It "compiles" a
// shader by copying what the native glslang made of the same source.
// Usage: saved_glslang SAVED.glsl SAVED.spv [OPTION...] -o OUTPUT SOURCE
#include <fstream>
#include <iostream>
#include <iterator>
#include <string>

namespace {

std::string contents_of(const char* path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 6 || contents_of(argv[argc - 1]) != contents_of(argv[1])) {
    std::cerr << "error: this is not the shader that was saved\n";
    return 1;
  }
  std::ofstream(argv[argc - 2], std::ios::binary) << contents_of(argv[2]);
} catch (const std::exception& error) {
  std::cerr << "error: " << error.what() << '\n';
  return 1;
}
