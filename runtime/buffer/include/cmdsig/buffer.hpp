/// Validates an argument buffer against its table. It needs no GPU and no Vulkan.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <cmdsig/buffer/resources.hpp>
#include <cmdsig/buffer/source.hpp>
#include <cmdsig/table.hpp>

namespace cmdsig::buffer {

/// A device's limits and features. The defaults are what D3D12 guarantees.
struct Profile {
  std::array<std::uint32_t, 3> max_groups = {limit::kGroups, limit::kGroups, limit::kGroups};
  std::uint32_t max_groups_1d = 0;  ///< A higher limit on x where y and z are 1.
  std::array<std::uint32_t, 3> max_mesh_groups = {limit::kGroups, limit::kGroups, limit::kGroups};
  std::uint32_t max_mesh_groups_1d = 0;
  std::uint32_t max_mesh_groups_total = limit::kMeshGroupsTotal;
  std::uint32_t max_rays = limit::kRays;
  std::uint32_t max_ray_stride = limit::kRayStride;
  std::uint32_t max_vertex_stride = limit::kVertexStride;
  std::optional<bool> first_instance = {};  ///< Vulkan's drawIndirectFirstInstance, if known.
  std::array<std::uint32_t, 3> max_ray_size = limit::kRaySize;  ///< Only Vulkan limits each axis.
  /// The vertices times instances, or the groups, that one record may ask for before it is absurd.
  /// One count alone may be an eighth of this.
  std::uint64_t max_work = 0xFFFFFFFF;
  // Of a shader table's address and of its stride. Both are powers of two.
  std::uint32_t ray_table_alignment = limit::kRayTableAlignment;
  std::uint32_t ray_stride_alignment = limit::kRayStrideAlignment;
};

/// ExecuteIndirect's parameters.
struct Call {
  std::uint64_t offset = 0;
  std::optional<std::uint32_t> max_count = {};     ///< By default, the records that fit.
  std::optional<std::uint64_t> count_offset = {};  ///< Of the stored count, if there is one.
  const Source* count_buffer = nullptr;            ///< By default, the argument buffer.
  bool uav_counter = false;                        ///< The count is an append counter.
};

/// How many elements the bound buffers hold. The range rules then need no views and no input
/// layout.
struct BoundCounts {
  std::optional<std::uint32_t> indices = {};
  std::optional<std::uint32_t> vertices = {};
  std::optional<std::uint32_t> instances = {};
};

struct Options {
  Call call = {};
  const Resources* resources = nullptr;
  Target target = Target::kD3d12;
  Profile profile = {};
  RuleSet allowed = {};  ///< Rules to turn off.
  /// How many to list for each rule and severity; 0 for all. All are counted.
  std::uint64_t max_findings = 20;
  bool hints = true;     ///< They take up to 2 ms, whatever the size of the buffer.
  unsigned threads = 1;  ///< The report is the same for any number.
  /// Called on the calling thread with the records done so far and their total.
  std::function<void(std::uint64_t, std::uint64_t)> progress = {};
  BoundCounts bound = {};
};

struct Finding {
  Rule rule{};
  Severity severity = Severity::kError;
  std::optional<std::uint64_t> record = {};  ///< Empty for the buffer as a whole.
  std::string field = {};
  std::uint64_t offset = 0;  ///< From the start of the buffer.
  std::string message;
  std::string note = {};  ///< A likely cause, or the fix.

  friend bool operator==(const Finding&, const Finding&) = default;
};

/// The one mistake that most likely made a buffer: the bytes make far more sense under another
/// reading than under the GPU's. There may be one even where no rule is broken.
struct Hint {
  std::string_view kind;  ///< `stride`, `offset` and so on; `cmdsig explain` lists them.
  std::string message;
  std::uint32_t stride = 0;  ///< Of that reading.
  std::string fix = {};
  std::optional<ArgumentType> action = {};  ///< For `action`: the one that the bytes are.
  /// For `offset`: the byte where the first record starts.
  std::optional<std::uint64_t> offset = {};
};

struct RuleCount {
  Rule rule{};
  Severity severity = Severity::kError;
  std::uint64_t count = 0;

  friend bool operator==(const RuleCount&, const RuleCount&) = default;
};

/// A rule that could have applied, but had nothing to go on.
struct Unchecked {
  Rule rule{};
  std::string_view needs;  ///< What would enable it, in the words of the command line.

  friend bool operator==(const Unchecked&, const Unchecked&) = default;
};

struct Report {
  std::uint64_t records = 0;  ///< Those that would execute.
  std::uint64_t errors = 0;
  std::uint64_t warnings = 0;
  std::vector<Finding> findings;  ///< About the whole buffer first, and then by record and field.
  std::vector<RuleCount> counts;  ///< Of every rule that was broken.
  std::vector<Hint> hints;
  std::uint64_t idle = 0;  ///< Of `records`, those with a count of 0 in every call.
  /// The live records in the 64 KiB after those that execute. They are not checked, and not counted
  /// if there is a hint.
  std::uint64_t live_past_count = 0;
  std::vector<Unchecked> unchecked = {};
  std::vector<std::string> notes = {};  ///< What is legal, but may explain a wrong picture.

  /// Whether no rule is broken and there is no hint.
  [[nodiscard]] bool is_clean() const { return counts.empty() && hints.empty(); }
};

/// Memory use does not grow with the buffer, and nothing is allocated for a clean record.
[[nodiscard]] Report validate(const Table& table, const Source& buffer,
                              const Options& options = {});
[[nodiscard]] Report validate(const Table& table, std::span<const std::byte> buffer,
                              const Options& options = {});

/// Checks several calls of one struct together: see calls_of(). A record is one struct, and each of
/// its own fields is checked once, if any of the calls is live.
[[nodiscard]] Report validate(std::span<const Table> calls, const Source& buffer,
                              const Options& options = {});

struct Plan;

/// A record that breaks a rule counts as faulty, even if it is idle.
enum class RecordState : std::uint8_t { kLive, kIdle, kWarning, kError };

[[nodiscard]] constexpr bool is_faulty(RecordState state) { return state >= RecordState::kWarning; }

/// Lists findings a run of records at a time, for callers that want more than memory would hold.
class Inspector {
 public:
  /// All three must outlive it. Threads may share one.
  Inspector(const Table& table, const Source& buffer, const Options& options);
  Inspector(std::span<const Table> calls, const Source& buffer, const Options& options);
  Inspector(const Inspector&) = delete;
  Inspector& operator=(const Inspector&) = delete;
  ~Inspector();

  /// Every finding about `count` records from `first`, in a Report's order. They must be among
  /// those that the call executes.
  [[nodiscard]] std::vector<Finding> findings(std::uint64_t first, std::uint64_t count) const;
  /// One for each of the same records. It words no finding, and so is far quicker.
  [[nodiscard]] std::vector<RecordState> states(std::uint64_t first, std::uint64_t count) const;

 private:
  const Source& buffer_;
  std::vector<std::unique_ptr<const Plan>> plans_;
};

/// Which records a call executes.
struct Extent {
  std::uint64_t max_count = 0;
  std::optional<std::uint32_t> stored_count;
  std::uint64_t records = 0;      ///< Those that execute and are in the buffer.
  std::vector<Finding> findings;  ///< From the rules about the buffer as a whole.
};

[[nodiscard]] Extent measure(const Table& table, const Source& buffer, const Call& call);
[[nodiscard]] Extent measure(std::span<const Table> calls, const Source& buffer, const Call& call);

/// One of an Extent's records. The last may be shorter than the stride.
[[nodiscard]] std::span<const std::byte> read_record(const Table& table, const Source& buffer,
                                                     const Call& call, std::uint64_t record,
                                                     std::vector<std::byte>& scratch);

}  // namespace cmdsig::buffer
