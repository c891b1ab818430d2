#include <cstdio>

#include "draws.hpp"

int main() {
  Command command{};
  command.material = 7;
  command.camera = 0x7F3A00010000;
  command.draw.vertex_count = 3;
  command.draw.instance_count = 1;
  std::printf("a record takes %zu bytes, and its camera is at byte %u\n", sizeof(command),
              Command::kCameraOffset);
}
