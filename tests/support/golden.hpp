/// Committed files that hold what the program writes.
#pragma once

#include <cstdlib>
#include <fstream>
#include <string>

#include <gtest/gtest.h>

#include "tests/support/workspace.hpp"

namespace cmdsig::test {

/// Whether CMDSIG_REFRESH asks for committed files to be rewritten in place of compared.
[[nodiscard]] inline bool refreshing() { return std::getenv("CMDSIG_REFRESH") != nullptr; }

/// `path` starts at the project's root.
inline void expect_golden(const std::string& path, const std::string& actual) {
  if (refreshing()) std::ofstream(source_path(path), std::ios::binary) << actual;
  EXPECT_EQ(read_file(source_path(path)), actual)
      << "If the change to " << path << " is meant, run this test with CMDSIG_REFRESH=1.";
}

}  // namespace cmdsig::test
