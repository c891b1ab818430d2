#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace cmdsig::cli {

/// A new folder for the files of child processes, removed with all in it.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] std::string path(std::string_view name) const;
  /// Returns the file's path.
  // NOLINTNEXTLINE(modernize-use-nodiscard): a caller may know the path already
  std::string write(std::string_view name, std::string_view contents) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace cmdsig::cli
