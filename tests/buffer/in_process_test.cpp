// The library as an engine uses it: generated structs, a generated table and no compiler.
#include <gtest/gtest.h>

#include <cmdsig/buffer.hpp>

#include "mesh.hpp"
#include "mesh.table.hpp"
#include "tests/support/counted_heap.hpp"

namespace cmdsig::test {
namespace {

std::vector<demo::DrawMesh> mesh_draws(std::size_t count) {
  demo::DrawMesh record{};
  record.camera = 0x10000;
  record.bones = 0x10100;
  record.vertices = {0x11000, 2000, 20};
  record.indices = {0x12000, 600, kIndex16};
  record.draw = {300, 1, 0, 0, 0};
  return {count, record};
}

std::uint64_t allocations_to_validate(std::size_t count) {
  const std::vector<demo::DrawMesh> records = mesh_draws(count);
  const buffer::Resources known = {{{"heap", 0x10000, 0x10000}}, {}};
  const std::uint64_t before = heap_allocations();
  const buffer::Report report =
      buffer::validate(demo::DrawMeshTable::kTable, std::as_bytes(std::span(records)),
                       {.resources = &known, .hints = false});
  EXPECT_EQ(report.records, count);
  EXPECT_EQ(report.errors + report.warnings, 0U);
  return heap_allocations() - before;
}

TEST(InProcess, CleanRecordsCostNoAllocation) {
  allocations_to_validate(1);  // The first call also builds the list of topologies.
  const std::uint64_t for_one = allocations_to_validate(1);
  EXPECT_NE(for_one, 0U);
  EXPECT_EQ(allocations_to_validate(50'000), for_one);
}

TEST(InProcess, FindsAFaultByTheGeneratedTable) {
  std::vector<demo::DrawMesh> records = mesh_draws(100);
  records[41].object.material = 4096;
  const buffer::Report report =
      buffer::validate(demo::DrawMeshTable::kTable, std::as_bytes(std::span(records)));
  ASSERT_EQ(report.findings.size(), 1U);
  EXPECT_EQ(report.findings[0].field, "object.material");
  EXPECT_EQ(report.findings[0].offset, 41 * sizeof(demo::DrawMesh));
}

}  // namespace
}  // namespace cmdsig::test
