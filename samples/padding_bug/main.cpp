// Fills the same draws into a struct typed by hand and into the generated one, and saves both.
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <vector>

#include "draws.hpp"

namespace {

/// The right members in the right order, as d3d12.h types them. They come to 60 bytes, but a
/// uint64_t makes the struct a multiple of 8.
struct HandWrittenDraw {
  std::uint64_t camera;
  struct {
    std::uint64_t address;
    std::uint32_t size;
    std::uint32_t format;
  } indices;
  struct {
    std::uint64_t address;
    std::uint32_t size;
    std::uint32_t stride;
  } vertices;
  struct {
    std::uint32_t index_count;
    std::uint32_t instance_count;
    std::uint32_t first_index;
    std::int32_t base_vertex;
    std::uint32_t first_instance;
  } draw;
};

template <typename Record>
bool save_draws(const std::filesystem::path& path) {
  constexpr std::uint64_t kHeap = 0x7F3A00000000;
  std::vector<Record> records(3000);
  for (std::uint32_t i = 0; i < records.size(); ++i) {
    Record& record = records[i];
    record.camera = kHeap + 0x200000 + std::uint64_t{256} * i;
    record.indices = {kHeap + 0x10000, 6000, cmdsig::kIndex16};
    record.vertices = {kHeap + 0x20000, 32000, 32};
    record.draw = {300, 1, i % 10 * 300, 0, 0};
  }
  std::ofstream file(path, std::ios::binary);
  file.write(reinterpret_cast<const char*>(records.data()),
             static_cast<std::streamsize>(records.size() * sizeof(Record)));
  if (!file.flush()) {
    std::cerr << "cannot write " << path << '\n';
    return false;
  }
  std::cout << path.generic_string() << ": " << records.size() << " records of " << sizeof(Record)
            << " bytes; the GPU steps by " << Draw::kStride << '\n';
  return true;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2 || argv[1][0] == '-') {
    std::cerr << "usage: padding_bug FOLDER\n";
    return 2;
  }
  const std::filesystem::path folder = argv[1];
  std::error_code shows_when_writing;
  std::filesystem::create_directories(folder, shows_when_writing);
  const bool saved = save_draws<HandWrittenDraw>(folder / "by_hand.bin") &&
                     save_draws<Draw>(folder / "generated.bin");
  return saved ? 0 : 2;
}
