/// A command signature, and what one execution of it takes. indirect_call.hpp records executions.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <new>
#include <optional>
#include <span>
#include <string_view>
#include <type_traits>

#include <cmdsig/table/owned_table.hpp>
#include <cmdsig/vulkan/context.hpp>

namespace cmdsig::vulkan {

enum class Executor : std::uint8_t {
  kAuto,       ///< kGenerated if it can be had, unless the record is a draw and nothing else.
  kGenerated,  ///< VK_EXT_device_generated_commands: the driver reads every argument.
  kCore,       ///< The driver reads the action in place; the host or your shader reads the rest.
};

[[nodiscard]] std::string_view name_of(Executor executor);

/// How constants and root views reach your shaders.
enum class RootArguments : std::uint8_t {
  kPushed,   ///< As push constants, laid out as the generated `...Root` struct.
  kFetched,  ///< The shader gets a RecordLocation and reads the record itself. Only on kCore.
};

/// The push constants under RootArguments::kFetched. For a draw or a mesh dispatch, add gl_DrawID
/// to `index` and gl_DrawID times `stride` to `address`.
struct RecordLocation {
  VkDeviceAddress address;
  std::uint32_t index;  ///< The incrementing constant.
  std::uint32_t stride;
};

enum class Reader : std::uint8_t { kDriver, kShader, kHost };

[[nodiscard]] std::string_view name_of(Reader reader);

/// Where you will record a signature's executions. Generated commands are allowed in none of these,
/// so with any of them kAuto takes kCore.
struct RecordedIn {
  bool secondary = false;           ///< A secondary command buffer.
  bool simultaneous_use = false;    ///< One that was begun with SIMULTANEOUS_USE.
  bool multiview = false;           ///< A render pass with a view mask.
  bool density_map = false;         ///< One with a fragment density map.
  bool transform_feedback = false;  ///< While that is active.
};

struct SignatureOptions {
  Executor executor = Executor::kAuto;
  RootArguments root_arguments = RootArguments::kPushed;
  VkShaderStageFlags stages = 0;  ///< All of the pipeline's.
  /// For a signature with root arguments: the layout, and the stages of the push constant range
  /// that holds them, if those differ from `stages`.
  VkPipelineLayout pipeline_layout = VK_NULL_HANDLE;
  VkShaderStageFlags push_stages = 0;
  std::uint32_t push_offset = 0;  ///< Where in the push constants the root signature starts.
  /// For vertex and index views on kCore, which binds buffers and not addresses.
  std::function<BufferRef(VkDeviceAddress)> find_buffer = {};
  /// The most scratch memory that one execution on kGenerated may take. Each batch of records needs
  /// memory of its own, so smaller batches are used only on a driver where they need less in all.
  /// An execution that cannot fit is refused, and the error says what it needs.
  std::uint64_t memory_budget = std::uint64_t{256} << 20U;
  RecordedIn recorded_in = {};
};

/// The records as the host sees them, for when CommandSignature::needs_host_records() is true.
/// They must already be what the GPU will find, so records that a shader wrote have to be waited
/// for and read back.
struct HostRecords {
  std::span<const std::byte> bytes = {};    ///< From the first record.
  std::optional<std::uint32_t> count = {};  ///< The stored count, if there is a count buffer.
};

/// Holds a function of a command buffer, such as a lambda that captures up to two references, and
/// never allocates. For a larger one, keep it alive yourself and give std::ref() of it.
class StateBinder {
 public:
  constexpr StateBinder() = default;

  template <typename Function>
  requires(std::is_invocable_v<const Function&, VkCommandBuffer> &&
           !std::is_same_v<Function, StateBinder>) StateBinder(Function function)
      : call_([](const void* held, VkCommandBuffer commands) {
          (*std::launder(static_cast<const Function*>(held)))(commands);
        }) {
    static_assert(std::is_trivially_copyable_v<Function> && sizeof(Function) <= sizeof(held_) &&
                      alignof(Function) <= alignof(std::uint64_t),
                  "capture less, or give std::ref() of a function that outlives the execution");
    new (held_.data()) Function(function);
  }

  explicit operator bool() const { return call_ != nullptr; }
  void operator()(VkCommandBuffer commands) const { call_(held_.data(), commands); }

 private:
  void (*call_)(const void*, VkCommandBuffer) = nullptr;
  alignas(std::uint64_t) std::array<std::byte, 16> held_{};
};

/// The ray generation, miss, hit and callable tables.
using ShaderTables = std::array<VkStridedDeviceAddressRegionKHR, 4>;

/// ExecuteIndirect's four parameters, and then what Vulkan needs besides.
struct Execution {
  std::uint32_t max_count = 0;
  /// Both need INDIRECT_BUFFER usage, and SHADER_DEVICE_ADDRESS too where that feature is enabled.
  BufferRef arguments = {};  ///< For a call in a struct, where the first struct starts.
  BufferRef count = {};      ///< Optional.

  VkPipeline pipeline = VK_NULL_HANDLE;  ///< The one that you have bound.
  Scratch* scratch = nullptr;
  /// Only for CommandSignature::execute(), if needs_setup(). It is a second command buffer, outside
  /// a render pass, that you submit after whatever writes the arguments and before the first. So
  /// the first must not write them itself. For a dispatch with `bind_state`, it may be the same
  /// command buffer.
  VkCommandBuffer setup = VK_NULL_HANDLE;
  HostRecords host = {};

  /// For an `execution_set`: the VkIndirectExecutionSetEXT, which older headers cannot name.
  /// `pipeline` is its initial one, and is bound again afterwards. Shader objects are bound again
  /// only by `bind_state`.
  std::uint64_t execution_set = 0;
  std::uint32_t max_draw_count = 0;  ///< For a count token: the most draws that one record makes.
  const ShaderTables* shader_tables = nullptr;  ///< For `trace_rays`.

  /// Your promise that the stored count is never above `max_count`, which saves clamping it.
  bool count_within_max = false;
  /// Binds again everything that you bound for this execution: the pipeline, descriptor sets, push
  /// constants, vertex and index buffers, and dynamic state. Generated commands leave some of that
  /// undefined, so it is called after each batch of them. prepare_calls() also calls it, outside
  /// the render pass, to preprocess early; the call then runs with what it binds. Optional.
  StateBinder bind_state = {};
};

/// Threads may share one.
class CommandSignature {
 public:
  /// Throws Error if the device cannot execute the table as asked. The table's storage must
  /// outlive the signature.
  CommandSignature(const Context& context, const Table& table, const SignatureOptions& options);
  CommandSignature(CommandSignature&& other) noexcept;
  CommandSignature& operator=(CommandSignature&& other) noexcept;
  ~CommandSignature();

  /// Never kAuto.
  [[nodiscard]] Executor executor() const;
  /// Who interprets a field of an argument.
  [[nodiscard]] Reader read_by(const Field& field) const;

  /// True on kCore if records bind views or push root arguments: the host must then read them.
  [[nodiscard]] bool needs_host_records() const;
  /// Whether this execution needs the compute pass that clamps its count or copies its records.
  [[nodiscard]] bool needs_setup(const Execution& execution) const;

  /// An IndirectCall in one step, which throws where that returns an error. If needs_setup(), it
  /// records into Execution::setup too, with two barriers for each execution. The barrier after
  /// whatever writes the records is always yours to record.
  void execute(VkCommandBuffer commands, const Execution& execution) const;

  class Backend;

 private:
  friend class IndirectCall;

  std::unique_ptr<const Backend> backend_;
};

/// Why the device cannot execute the table with the executor in `options`; empty if it can.
/// Needs no pipeline layout, so it can be asked before shaders are chosen.
[[nodiscard]] std::string why_unsupported(const Context& context, const Table& table,
                                          const SignatureOptions& options);

/// A copy whose root arguments follow each other in the push constants with no gaps, for a root
/// signature that does not fit as a whole. It shares the original's strings.
[[nodiscard]] OwnedTable pack_root_arguments(const Table& table);

}  // namespace cmdsig::vulkan
