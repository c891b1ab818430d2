#pragma once

#include <cstdlib>
#include <string>

#include <gtest/gtest.h>

namespace cmdsig::test {

/// Marks a test that cannot run here as skipped, or with CI set in the environment, as failed. The
/// test must then return, unless this was called from its SetUp().
inline void skip_unless_in_ci(const std::string& reason) {
  ASSERT_EQ(std::getenv("CI"), nullptr) << reason;
  GTEST_SKIP() << reason;
}

}  // namespace cmdsig::test
