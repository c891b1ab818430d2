/// The compute pass that closes the gaps between D3D12's rules and Vulkan's, on the device, so that
/// the host need not wait for records that a shader wrote.
#pragma once

#include <cmdsig/vulkan/command_signature.hpp>

#include "runtime/vulkan/state.hpp"

namespace cmdsig::vulkan {

/// A copy is the record's index and then its packed bytes, which are zero past the count.
inline constexpr std::uint32_t kCopyHeaderSize = kWordSize;

[[nodiscard]] inline std::uint32_t copy_stride(const Table& table) {
  return kCopyHeaderSize + table.packed_size;
}

struct SetupRequest {
  std::uint32_t batch_size;
  bool copy;
  bool vulkan_index_type = false;  ///< In the copies, in place of the DXGI format.
};

struct SetupResult {
  Slice batch_counts;  ///< A word for each batch: its share of the stored count.
  Slice copies;
};

/// Records the pass, with its barriers, into Execution::setup.
[[nodiscard]] SetupResult record_setup(const Context::State& context, const Table& table,
                                       const Execution& execution, const SetupRequest& request);

/// Execution::scratch, which must be there.
[[nodiscard]] Scratch::State& scratch_of(const Execution& execution);

}  // namespace cmdsig::vulkan
