/// The command line, once it has been read. Each command looks at the parts that it declares.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <cmdsig/buffer.hpp>
#include <cmdsig/compiler.hpp>

namespace cmdsig::cli {

enum class Format : std::uint8_t { kText, kJson, kMarkdown, kSvg, kSarif, kJunit, kCsv, kDsl };
enum class ErrorFormat : std::uint8_t { kGcc, kMsvc };
enum class Colour : std::uint8_t { kAuto, kAlways, kNever };
enum class Radix : std::uint8_t { kUnstated, kDecimal, kHex };
enum class ExecutorChoice : std::uint8_t { kAuto, kCore, kGenerated };

struct BufferOptions {
  buffer::Call call;
  std::string count_buffer;
  std::string resources;
  std::string profile;
  bool raw = false;
  std::uint64_t max_findings = 20;
  unsigned threads = 0;  ///< 0 for one a core.
};

struct DeviceOptions {
  std::string device;
  ExecutorChoice executor = ExecutorChoice::kAuto;
  bool validation_layer = false;
  std::uint64_t timeout_seconds = 60;
  std::uint64_t work_budget = 1'000'000'000;
  std::uint64_t memory_budget_mib = 256;
  std::string glsl_compiler = "glslangValidator";
  std::string hlsl_compiler = "glslangValidator";
  std::string cxx;
};

struct Options {
  std::vector<std::string> schemas;
  std::vector<std::string> inputs;  ///< Buffers, or a records file.
  std::string signature;
  compiler::Options compile;
  bool strict = false;
  Format format = Format::kText;
  ErrorFormat error_format = ErrorFormat::kGcc;
  Colour colour = Colour::kAuto;
  std::string output;

  BufferOptions buffer;
  DeviceOptions device;

  // check
  std::vector<std::string> shaders;
  std::string shader_struct;
  std::string spirv_cross = "spirv-cross";
  // generate
  std::vector<std::string> emit;
  std::string depfile;
  bool check_only = false;
  // dump and pack
  std::string records;
  Radix numbers = Radix::kUnstated;
  // convert
  Format syntax = Format::kDsl;
  // verify
  std::string generated;
  // explain
  std::string rule;
};

/// Throws a Failure if standard input is named twice, or if an output would replace an input.
void check_paths(const Options& options);

}  // namespace cmdsig::cli
