#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include <cmdsig/formats.hpp>
#include <cmdsig/text/limits.hpp>
#include <cmdsig/text/paths.hpp>
#include <cmdsig/text/spellings.hpp>
#include <cmdsig/text/strings.hpp>

#include "runtime/formats/parts.hpp"
#include "runtime/formats/reading.hpp"

namespace cmdsig::formats {
namespace {

class ResourcesReader {
 public:
  ResourcesReader(const SourceText& source, BufferLoader& loader, Diagnostics& diagnostics)
      : folder_(folder_of(source.path())), loader_(loader), diagnostics_(diagnostics) {}

  buffer::Resources read(const Value& json) && {
    ObjectReader keys(json, "a resources file", diagnostics_);
    read_preamble(keys, "resources file", kResourcesVersion, diagnostics_);
    for (const Value& item : resource_list(keys, diagnostics_)) resource(item);
    if (const Value* bound = keys.find({"bindings"})) bindings(*bound);
    keys.finish();
    return std::move(result_);
  }

 private:
  std::shared_ptr<const buffer::Source> contents(const Located<std::string_view>& file) {
    constexpr std::size_t kLongestMessage = 300;  // It quotes the path, which may be any length.
    const std::string path = with_forward_slashes(file.value);
    try {
      return loader_.open(is_absolute(path) ? path : folder_ + path);
    } catch (const std::runtime_error& error) {
      diagnostics_.report(Rule::kBadValue, file.span,
                          std::string(cut_to(error.what(), kLongestMessage)),
                          "give the path from the folder of this file");
      return nullptr;
    }
  }

  void resource(const Value& json) {
    ObjectReader keys(json, "a resource", diagnostics_);
    buffer::Resource result = read_resource(keys, diagnostics_);
    if (const auto file = keys.string({"file"})) result.contents = contents(*file);
    if (keys.finish()) result_.resources.push_back(std::move(result));
  }

  static buffer::View view(ObjectReader& keys) {
    return {or_else(keys.u64({"address", "BufferLocation"})),
            or_else(keys.required().u32({"size", "SizeInBytes"}))};
  }

  void index_buffer(const Value& json) {
    ObjectReader keys(json, "an index buffer", diagnostics_);
    buffer::View result = view(keys);
    if (const Value* spelled = keys.required().find({"format"})) {
      const VertexFormat* format = vertex_format_named(spelled->text);
      result.stride_or_format = format != nullptr ? format->dxgi : 0;
      if (index_size(result.stride_or_format) == 0) keys.reject(*spelled, "R16_UINT or R32_UINT");
    }
    keys.finish();
    result_.bindings.index_buffer = result;
  }

  void vertex_buffer(const Value& json) {
    ObjectReader keys(json, "a vertex buffer", diagnostics_);
    const std::uint64_t slot = or_else(keys.u64({"slot"}, kVertexSlots - 1));
    buffer::View result = view(keys);
    result.stride_or_format = static_cast<std::uint32_t>(
        or_else(keys.required().u64({"stride", "StrideInBytes"}, limit::kVertexStride)));
    if (!keys.finish()) return;
    if (std::exchange(result_.bindings.vertex_buffers.at(static_cast<std::size_t>(slot)), result)) {
      diagnostics_.report(Rule::kVertexSlotDuplicate, json.span,
                          fmt::format("slot {} is bound twice", slot));
    }
  }

  void bindings(const Value& json) {
    ObjectReader keys(json, "`bindings`", diagnostics_);
    if (const Value* indices = keys.find({"index_buffer"})) index_buffer(*indices);
    for (const Value& item : keys.items({"vertex_buffers"})) vertex_buffer(item);
    keys.finish();
  }

  std::string folder_;
  BufferLoader& loader_;
  Diagnostics& diagnostics_;
  buffer::Resources result_;
};

}  // namespace

std::span<const Value> resource_list(ObjectReader& keys, Diagnostics& diagnostics) {
  const std::span<const Value> list = keys.items({"resources"});
  if (list.size() > kMaxResources) {
    diagnostics.fail(Rule::kLimit, list[kMaxResources].span,
                     fmt::format("there are more resources than the limit of {}", kMaxResources),
                     "list the heaps in place of what is in them");
  }
  return list;
}

buffer::Resource read_resource(ObjectReader& keys, Diagnostics& diagnostics) {
  buffer::Resource result;
  const auto name = keys.required().string({"name"});
  if (name && name->value.size() > 2 * kMaxNameLength) {
    diagnostics.report(
        Rule::kLimit, name->span,
        fmt::format("this name is longer than the limit of {} characters", 2 * kMaxNameLength),
        "shorten it");
  }
  result.name = trim(or_else(name));
  result.address = or_else(keys.required().u64({"address"}));
  result.size = or_else(keys.required().u64({"size"}, ~result.address));
  return result;
}

Checked<buffer::Resources> read_resources(const File& file, BufferLoader& loader) {
  return read_text(file, kMaxResourcesFileSize, [&](SourceText& source, Diagnostics& diagnostics) {
    return ResourcesReader(source, loader, diagnostics).read(parse_whole(source, diagnostics));
  });
}

}  // namespace cmdsig::formats
