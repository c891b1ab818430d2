#include <array>

#include <cmdsig/compiler.hpp>

#include "compiler/check/schema.hpp"
#include "compiler/emit/emit.hpp"

namespace cmdsig::compiler {

Compilation compile(const File& schema, Loader& loader, const Options& options) {
  Compilation result;
  Diagnostics diagnostics(options.allowed);
  try {
    const std::vector<Module> modules =
        load_modules(schema, loader, options, diagnostics, result.files);
    result.layout = check_schema(modules, options.target, diagnostics);
  } catch (const GiveUp&) {
    result.layout = nullptr;
  }
  result.diagnostics = diagnostics.take();
  return result;
}

std::vector<Table> tables(const Layout& layout) {
  std::vector<Table> all;
  all.reserve(layout.signatures.size());
  for (const Signature* signature : layout.signatures) all.push_back(signature->table.view());
  return all;
}

std::span<const Output> outputs() {
  static constexpr auto kOutputs = std::to_array<Output>({
      {"cpp", ".hpp", true, emit_cpp},
      {"hlsl", ".hlsli", true, emit_hlsl},
      {"glsl", ".glsl", true, emit_glsl},
      {"table", ".table.json", true, emit_table},
      {"cpp-table", ".table.hpp", false, emit_cpp_table},
      {"d3d12", ".d3d12.hpp", false, emit_d3d12},
      {"vulkan", ".vk.hpp", false, emit_vulkan},
      {"renderdoc", ".renderdoc.txt", false, emit_renderdoc},
  });
  return kOutputs;
}

}  // namespace cmdsig::compiler
