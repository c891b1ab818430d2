/// A folder of generated code for real compilers to read.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "tests/support/workspace.hpp"

namespace cmdsig::test {

using Words = std::vector<std::string>;

[[nodiscard]] inline Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

[[nodiscard]] inline std::string fixture(const std::string& path) {
  return source_path("tests/generated/" + path);
}

/// Holds every output of scene, compute, calls, tokens, mesh and common.
class Generated : public Workspace {
 public:
  Generated() {
    for (const std::string& schema :
         {fixture("schemas/scene.cmdsig"), fixture("schemas/compute.json"),
          fixture("schemas/calls.cmdsig"), fixture("schemas/tokens.cmdsig"),
          source_path("schemas/mesh.cmdsig"), source_path("schemas/common.cmdsig")}) {
      generate(schema);
    }
  }

  void generate(const std::string& schema) const {
    const Outcome outcome = cmdsig({"generate", schema, "-o", ".", "--emit",
                                    "all,hlsl-structs,glsl-structs,wgsl,rust,csharp", "--strict"});
    if (outcome.status != 0) throw std::runtime_error(outcome.err);
  }
};

MATCHER(SucceedsSilently, "exits with 0 and prints nothing") {
  return arg.status == 0 && arg.out.empty() && arg.err.empty();
}

}  // namespace cmdsig::test
