/// cmdsig's own limits. Each is far above real use, and bounds time or memory on hostile input.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cmdsig::compiler {

inline constexpr std::size_t kMebibyte = std::size_t{1} << 20U;

inline constexpr std::size_t kMaxSchemaSize = 16 * kMebibyte;  ///< With its imports.
inline constexpr std::size_t kMaxValues = 2'000'000;           ///< Names, numbers and blocks.
inline constexpr std::size_t kMaxNesting = 32;                 ///< Brackets, and structs.
inline constexpr std::size_t kMaxImportDepth = 32;
inline constexpr std::size_t kMaxImports = 10'000;  ///< Statements, in all the files.
inline constexpr std::size_t kMaxNameLength = 128;
inline constexpr std::size_t kMaxDeclarations = 50'000;  ///< Of each kind, in one file.
inline constexpr std::uint32_t kMaxStride = 65536;       ///< And so the size of any struct.
inline constexpr std::uint32_t kMaxArrayLength = 16384;
inline constexpr std::size_t kMaxArguments = 256;
inline constexpr std::uint32_t kMaxRootWords = 1024;  ///< Even with root-cost turned off.
/// All signatures written out: a field is its path and kFieldCost bytes, an argument kArgumentCost.
inline constexpr std::uint64_t kMaxExpansion = 48 * kMebibyte;
inline constexpr std::uint64_t kFieldCost = 64;
inline constexpr std::uint64_t kArgumentCost = 256;
inline constexpr std::size_t kMaxErrors = 100;

}  // namespace cmdsig::compiler
