/// The schema compiler: text in, text out. It opens no file and prints nothing.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <cmdsig/compiler/diagnostic.hpp>
#include <cmdsig/table.hpp>

namespace cmdsig::compiler {

struct File {
  std::string path;      ///< UTF-8, as messages and depfiles should name it.
  std::string identity;  ///< Equal for any two paths to one file.
  std::string bytes;     ///< In any encoding that cmdsig reads.
};

/// How the compiler reaches imported files.
class Loader {
 public:
  virtual ~Loader() = default;

  /// Empty if there is no such file. Throws std::runtime_error if there is one that cannot be read.
  /// It may stop reading once it has more than `max_size` bytes.
  virtual std::optional<File> load(const std::string& path, std::size_t max_size) = 0;
};

struct Options {
  std::vector<std::string> import_dirs;
  Target target = Target::kD3d12;
  RuleSet allowed;  ///< Rules to turn off. Essential ones stay on.
};

/// The checked, immutable result. Only compile() makes one, and only from a schema without errors.
struct Layout;

struct Compilation {
  std::vector<Diagnostic> diagnostics;
  std::vector<std::string> files;        ///< Every file read, the schema itself first.
  std::shared_ptr<const Layout> layout;  ///< Null if any diagnostic is an error.
};

/// Compiles a schema in either syntax, with its imports.
[[nodiscard]] Compilation compile(const File& schema, Loader& loader, const Options& options = {});

/// One table for each signature of the schema itself. They live as long as `layout`.
[[nodiscard]] std::vector<Table> tables(const Layout& layout);

/// One kind of generated file.
struct Output {
  std::string_view name;    ///< As --emit spells it.
  std::string_view suffix;  ///< Follows the schema's name without its extension.
  bool by_default;
  std::string (*emit)(const Layout&);
};

[[nodiscard]] std::span<const Output> outputs();

}  // namespace cmdsig::compiler
