/// Reads the files that go with an argument buffer: tables, resources and profiles. It opens no
/// file and prints nothing.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <cmdsig/buffer.hpp>
#include <cmdsig/table/owned_table.hpp>
#include <cmdsig/text/diagnostic.hpp>
#include <cmdsig/text/file.hpp>

namespace cmdsig::formats {

inline constexpr std::uint32_t kResourcesVersion = 1;
inline constexpr std::uint32_t kProfileVersion = 2;

// A larger file is refused, so a caller need read only one byte more. A table file has room for
// the largest schema.
inline constexpr std::size_t kMaxTableFileSize = std::size_t{256} << 20U;
inline constexpr std::size_t kMaxResourcesFileSize = std::size_t{16} << 20U;
inline constexpr std::size_t kMaxProfileFileSize = std::size_t{16} << 20U;

/// Reaches the buffers that a file names.
class BufferLoader {
 public:
  virtual ~BufferLoader() = default;

  /// Never null: throws std::runtime_error if there is no such file, or it cannot be read. The
  /// bytes may never be asked for, so it is best not to read them yet.
  virtual std::shared_ptr<const buffer::Source> open(const std::string& path) = 0;
};

/// Tells a `*.table.json` from a schema by its contents, which may be cut short.
[[nodiscard]] bool is_table_file(const File& file);

/// Refuses a table that the compiler could not have written. `allowed` turns warnings off.
[[nodiscard]] Checked<std::vector<OwnedTable>> read_tables(const File& file, RuleSet allowed = {});

/// The loader is given each resource's `file`, after the folder of this file.
[[nodiscard]] Checked<buffer::Resources> read_resources(const File& file, BufferLoader& loader);

/// What the file leaves out keeps its default.
[[nodiscard]] Checked<buffer::Profile> read_profile(const File& file);
/// `device` is a name for people.
[[nodiscard]] std::string profile_text(const buffer::Profile& profile, const std::string& device);

}  // namespace cmdsig::formats
