/// A program that lists counted_heap.cpp among its sources has its `operator new` replaced.
#pragma once

#include <cstdint>

namespace cmdsig::test {

/// How many this thread has made.
[[nodiscard]] std::uint64_t heap_allocations();

}  // namespace cmdsig::test
