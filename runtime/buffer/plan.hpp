/// A table's checks, made ready to run on blocks of records.
#pragma once

#include <memory>
#include <vector>

#include <cmdsig/buffer.hpp>

#include "runtime/buffer/index_data.hpp"
#include "runtime/buffer/kernel.hpp"

namespace cmdsig::buffer {

/// The Check::slot of a range rule that goes by Options::bound, and by no view.
inline constexpr std::uint32_t kBoundCount = kNone;

/// One check, as a loop that flags the records that fail it.
struct Step {
  Check check;
  Severity severity;  ///< The records that a note applies to are only counted.
  bool idle_too;
  Kernel faulty;
};

/// What the addresses in records point at, made ready for look-ups. A struct's calls share it.
struct Lookups {
  explicit Lookups(const Resources* known);

  const Resources& resources;
  AddressMap addresses;
  AddressMap::Shortcut shortcut = addresses.shortcut();
  IndexData list_indices;
  IndexData strip_indices;
};

/// Its kernels point into it, so it stays where it is made.
struct Plan {
  /// Which fields of the table it checks.
  enum class Scope : std::uint8_t { kAll, kArguments, kOtherFields };

  /// A record is live if any of `live_if` is. The first of them is the table to check.
  Plan(std::span<const Table> live_if, Scope fields, const Options& given,
       std::shared_ptr<const Lookups> shared);
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;
  ~Plan() = default;

  /// Whether the index view in effect holds a VkIndexType.
  [[nodiscard]] bool has_vulkan_index_type() const {
    if (table.find(ArgumentType::kIndexBufferView) != nullptr) return table.has_vulkan_index_type();
    return resources.bindings.index_buffer.value_or(View{}).stride_or_format == kVulkanIndex8;
  }

  const Table& table;
  Scope scope;
  std::vector<Check> checks;  ///< All that apply, whichever the table lists.
  const Options& options;
  std::shared_ptr<const Lookups> lookups;
  const Resources& resources = lookups->resources;
  const AddressMap& addresses = lookups->addresses;
  const IndexData& indices;
  BlockShape shape;
  std::vector<Column> counts;  ///< Those of Table::counts().
  Kernel live;
  std::vector<Step> steps;  ///< In the order of the checks.
};

using Plans = std::vector<std::unique_ptr<const Plan>>;

/// One plan for a single table. For several calls, one each and then one for the struct's own
/// fields. So the last plan always knows which records are live.
[[nodiscard]] Plans make_plans(std::span<const Table> calls, const Options& options);

}  // namespace cmdsig::buffer
