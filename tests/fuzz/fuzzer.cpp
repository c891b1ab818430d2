// libFuzzer's entry point. The variable FUZZ_TARGET names the target.
#include <cstdint>
#include <cstdlib>
#include <iostream>

#include "tests/fuzz/targets.hpp"

namespace {

cmdsig::fuzz::FuzzTarget chosen_target() {
  const char* name = std::getenv("FUZZ_TARGET");
  for (const cmdsig::fuzz::FuzzTarget& target : cmdsig::fuzz::targets()) {
    if (name != nullptr && target.name == name) return target;
  }
  std::cerr << "set FUZZ_TARGET to the name of a folder in tests/fuzz/corpus\n";
  std::_Exit(2);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const cmdsig::fuzz::FuzzTarget kTarget = chosen_target();
  kTarget.run({reinterpret_cast<const char*>(data), size});
  return 0;
}
