#include "runtime/buffer/plan.hpp"

namespace cmdsig::buffer {
namespace {

const Resources& or_none(const Resources* resources) {
  static const Resources kUnknown;
  return resources != nullptr ? *resources : kUnknown;
}

}  // namespace

Plan::Plan(const Table& checked, const Options& given)
    : table(checked),
      options(given),
      resources(or_none(given.resources)),
      addresses(resources.resources),
      indices(resources.resources,
              table.topology != Topology::kUndefined && info(table.topology).is_strip()) {
  add_kernels(*this);
}

std::uint32_t stated_size(const Table& table, const Field& address) {
  return address.argument == kNone ? 1 : std::max(table.arguments[address.argument].view_size, 1U);
}

}  // namespace cmdsig::buffer
