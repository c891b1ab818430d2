// The generated records and tables, cmdsig::buffer and cmdsig::compiler.
#include <cstdio>

#include <cmdsig/buffer.hpp>
#include <cmdsig/buffer/record.hpp>
#include <cmdsig/compiler.hpp>
#include <cmdsig/table/hand_written.hpp>
#include <cmdsig/table/owned_table.hpp>

#include "frame.hpp"
#include "frame.table.hpp"

namespace {

namespace buffer = cmdsig::buffer;
using frozen::Mesh;

static_assert(sizeof(Mesh) == 96 && Mesh::kStride == 96 && Mesh::kPackedSize == 88);
static_assert(Mesh::kCameraOffset == 20 && Mesh::kCameraSize == 8 && Mesh::kDrawOffset == 68);
static_assert(Mesh::kCameraRootParameter == 1 && Mesh::kVerticesSlot == 0);
static_assert(offsetof(Mesh, tail.lod) == 88 && sizeof(frozen::MeshTail) == 4);
static_assert(offsetof(frozen::Blur, constants_1) == sizeof(frozen::BlurLook));
static_assert(offsetof(frozen::Blur, uav_2) == 20 && offsetof(frozen::Blur, groups.z) == 36);
static_assert(offsetof(frozen::Trace, rays.hit.stride) == 56 && sizeof(frozen::Trace) == 104);
static_assert(sizeof(cmdsig::ShaderRecord) == 16 && sizeof(cmdsig::ShaderTable) == 24);
static_assert(sizeof(cmdsig::Draw) == 16 && sizeof(cmdsig::DispatchMesh) == 12);
static_assert(offsetof(frozen::VertexSlot0, texcoord1) == 12 && frozen::VertexSlot1::kSlot == 1);
static_assert(frozen::VertexSlot0::kStride == 20 && sizeof(engine::gpu::Object) == 20);
static_assert(cmdsig::kIndex16 == 57 && cmdsig::kIndex32 == 42);
static_assert(cmdsig::buffer_size<Mesh>(2) == 192 && cmdsig::counter_offset<Mesh>(2) == 4096);
static_assert(cmdsig::buffer_size_with_counter<Mesh>(2) == 4100);

struct OwnPatches {
  std::uint32_t words[4];
};
CMDSIG_ASSERT_STRIDE(OwnPatches, frozen::Patches);
CMDSIG_ASSERT_FIELD(OwnPatches, words, frozen::Patches, draw);

struct Checks {
  void operator()(bool holds, const char* what) {
    if (!holds) std::printf("wrong: %s\n", what);
    failed = failed || !holds;
  }
  bool failed = false;
};

Mesh faulty_mesh() {
  Mesh mesh{};
  mesh.object.material = 7;
  mesh.camera = 0x10040;
  mesh.bones = cmdsig::Address(0x10100);
  mesh.vertices = cmdsig::VertexBufferView{0x10400, 60, 20};
  mesh.indices = cmdsig::IndexBufferView{0x10800, 6, cmdsig::kIndex16};
  mesh.draw = cmdsig::DrawIndexed{3, 1, 0, 0, 0};
  return mesh;
}

void use_the_validator(Checks& check) {
  const cmdsig::Table& table = frozen::MeshTable::kTable;
  const std::vector<Mesh> meshes = {Mesh{}, faulty_mesh()};
  const buffer::MemorySource source(std::as_bytes(std::span(meshes)));
  buffer::Resources known = {.resources = {{.name = "heap", .address = 0x10000, .size = 4096}},
                             .bindings = {}};
  known.bindings.vertex_buffers[1] = {.address = 0x10C00, .size = 8, .stride_or_format = 4};
  buffer::Options options = {.call = {.offset = 0, .max_count = 2},
                             .resources = &known,
                             .target = cmdsig::Target::kBoth,
                             .profile = {.max_vertex_stride = 4096},
                             .max_findings = 5,
                             .hints = false,
                             .threads = 2};
  options.allowed.insert(cmdsig::Rule::kFirstInstance);

  const buffer::Report report = buffer::validate(table, source, options);
  check(report.records == 2 && report.errors == 1 && report.warnings == 0, "the totals");
  check(report.hints.empty() && report.counts.at(0).count == 1, "the counts");
  const buffer::Finding& finding = report.findings.at(0);
  check(info(finding.rule).name == "cbv-alignment" && finding.severity == cmdsig::Severity::kError,
        "the rule");
  check(finding.record == 1 && finding.field == "camera" && finding.offset == 116, "the place");
  check(!finding.message.empty() && !finding.note.empty(), "the words");
  check(buffer::Inspector(table, source, options).findings(1, 1) == report.findings, "Inspector");
  check(buffer::measure(table, source, options.call).records == 2, "measure");
  check(buffer::AddressMap(known.resources).find(0x10040)->name == "heap", "AddressMap");

  std::vector<std::byte> scratch;
  const auto bytes = buffer::read_record(table, source, options.call, 1, scratch);
  const cmdsig::Field& camera =
      table.fields_of(*table.find(cmdsig::ArgumentType::kConstantBufferView))[0];
  check(buffer::to_text(camera.type, buffer::decode(bytes, camera)) == "0x10040", "decode");
  check(buffer::Record(table, bytes).action(cmdsig::member::kCount) == 3, "Record");
  std::vector<std::byte> mended(bytes.begin(), bytes.end());
  buffer::encode(mended, camera, 0x10000);
  check(buffer::validate(table, mended).errors == 0, "encode");
  check(cmdsig::hand_written(table, cmdsig::kPlainCpp).offsets.at(5) == 24, "hand_written");
  check(cmdsig::applicable_checks(table).size() >= table.checks.size(), "applicable_checks");
}

void use_the_compiler(Checks& check) {
  namespace compiler = cmdsig::compiler;
  struct OneFile final : compiler::Loader {
    std::optional<compiler::File> load(const std::string& path, std::size_t /*max_size*/) override {
      return compiler::File{.path = path, .identity = path, .bytes = "struct C { f32 x; }"};
    }
  } loader;
  const auto compile = [&](const std::string& text) {
    return compiler::compile(
        {"s.cmdsig", "s.cmdsig", text}, loader,
        {.import_dirs = {"lib"}, .target = cmdsig::Target::kVulkan, .allowed = {}});
  };
  const compiler::Compilation good = compile("import \"c\"; signature S { draw; tail { C c; } }");
  check(good.files.size() == 2 && compiler::tables(*good.layout).at(0).stride == 20, "compile");
  const compiler::Output& cpp = compiler::outputs().front();
  check(cpp.name == "cpp" && cpp.suffix == ".hpp" && cpp.by_default &&
            !cpp.emit(*good.layout).empty(),
        "outputs");
  const compiler::Diagnostic wrong = compile("\nsignature S {}").diagnostics.at(0);
  check(cmdsig::find_rule("action-missing")->rule == wrong.rule && wrong.location.line == 2 &&
            wrong.location.column == 11 && !wrong.message.empty() && !wrong.fix.empty(),
        "a diagnostic");
}

}  // namespace

int main() try {
  Checks check;
  use_the_validator(check);
  use_the_compiler(check);
  return check.failed ? 1 : 0;
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
