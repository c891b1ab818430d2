#include "cli/scratch_folder.hpp"

#include "cli/failure.hpp"
#include "cli/outputs.hpp"
#include "cli/platform/platform.hpp"

namespace cmdsig::cli {

ScratchFolder::ScratchFolder() {
  namespace fs = std::filesystem;
  try {
    folder_ = fs::absolute(fs::temp_directory_path()) / platform::unique_name();
    fs::create_directory(folder_);
    fs::permissions(folder_, fs::perms::owner_all);
  } catch (const std::system_error& error) {
    throw Failure(Exit::kUsage, "cannot write to the temporary folder: " + error.code().message(),
                  "name another with TMPDIR, or with TMP on Windows");
  }
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string ScratchFolder::path(std::string_view name) const {
  return platform::to_utf8(folder_ / name);
}

std::string ScratchFolder::write(std::string_view name, std::string_view contents) const {
  write_output(path(name), contents);
  return path(name);
}

}  // namespace cmdsig::cli
