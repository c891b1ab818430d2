#include "cli/buffer_inputs.hpp"

#include <algorithm>
#include <thread>

#include <fmt/format.h>

#include <cmdsig/formats.hpp>
#include <cmdsig/text/strings.hpp>

#include "cli/failure.hpp"
#include "cli/files.hpp"

namespace cmdsig::cli {
namespace {

/// A schema has been held to this, but a table file may have been made for another target.
void require_webgpu_calls(std::span<const Table> tables) {
  for (const Table& table : tables) {
    const ArgumentType first = table.arguments.front().type;
    if (is_in_webgpu(first)) continue;
    throw Failure(Exit::kWrong,
                  fmt::format("{} has an argument of type `{}`, which WebGPU lacks",
                              quote(table.name), info(first).name),
                  "see `cmdsig explain webgpu-call`");
  }
}

}  // namespace

void BufferOptions::declare(OptionList& options) {
  options.number("--offset", call.offset, "The byte where the first record starts");
  options.number("--max-count", call.max_count, "MaxCommandCount; the records that fit by default",
                 ~std::uint32_t{0});
  options.number("--count-offset", call.count_offset, "The byte where the count is stored",
                 ~std::uint64_t{0});
  options.input("--count-buffer", "FILE", count_buffer,
                "The buffer that holds the count, if it is another");
  options.flag("--uav-counter", call.uav_counter, "The count is an append counter");
  options.number("--indices", bound.indices, "How many indices the bound index buffer holds",
                 kNone);
  options.number("--vertices", bound.vertices, "How many vertices the bound buffers hold", kNone);
  options.number("--instances", bound.instances, "How many instances there is data for", kNone);
  declare_resources(options, resources);
  options.input("--profile", "FILE", profile,
                "A device's limits, as devices --write-profile writes them");
  form.declare(options);
}

std::string_view BufferOptions::first_about_the_call() const {
  for (const auto& [name, is_given] :
       {std::pair<std::string_view, bool>{"--offset", call.offset != 0},
        {"--max-count", call.max_count.has_value()},
        {"--count-offset", call.count_offset.has_value()},
        {"--count-buffer", !count_buffer.empty()},
        {"--uav-counter", call.uav_counter},
        {"--indices", bound.indices.has_value()},
        {"--vertices", bound.vertices.has_value()},
        {"--instances", bound.instances.has_value()},
        {"--resources", !resources.empty()},
        {"--raw", form.raw},
        {"--numbers", form.numbers != formats::Radix::kUnstated}}) {
    if (is_given) return name;
  }
  return {};
}

buffer::Profile load_profile(const std::string& path, const Console& console) {
  return console.accept(formats::read_profile(read_file(path, formats::kMaxProfileFileSize)));
}

BufferInputs::BufferInputs(const TableOptions& table, const BufferOptions& given,
                           const Console& console)
    : table_(table, console),
      form_(given.form),
      console_(console),
      resources_(load_resources(given.resources, console)) {
  if (!given.profile.empty()) validation_.profile = load_profile(given.profile, console);
  validation_.call = given.call;
  validation_.bound = given.bound;
  if (!given.count_buffer.empty()) {
    count_buffer_ = open_buffer_file(given.count_buffer, form_, {}, console);
    validation_.call.count_buffer = count_buffer_.get();
    validation_.call.count_offset = given.call.count_offset.value_or(0);
  }
  if (given.call.uav_counter && !validation_.call.count_offset) {
    throw Failure(Exit::kUsage, "--uav-counter does not say where the counter is",
                  "add --count-offset or --count-buffer");
  }
  constexpr unsigned kMostThreadsByDefault = 8;  // Beyond that, memory is the limit.
  validation_.resources = &resources_;
  validation_.target =
      table.compile.override_target ? table.compile.target : table_.record().target;
  validation_.allowed = table.compile.allowed;
  if (validation_.target == Target::kWebgpu && !validation_.allowed.contains(Rule::kWebgpuCall))
    require_webgpu_calls(table_.checked());
  validation_.threads = std::min(std::thread::hardware_concurrency(), kMostThreadsByDefault);
}

std::unique_ptr<buffer::Source> BufferInputs::open(const std::string& path) const {
  return open_buffer_file(path, form_, {table_.record(), resources_.resources, validation_.allowed},
                          console_);
}

}  // namespace cmdsig::cli
