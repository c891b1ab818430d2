#include <map>
#include <stdexcept>

#include <fmt/format.h>

#include <cmdsig/formats/frames.hpp>
#include <cmdsig/table/validity.hpp>
#include <cmdsig/text/limits.hpp>
#include <cmdsig/text/table_json.hpp>

#include "runtime/formats/frame_parts.hpp"
#include "runtime/formats/parts.hpp"

namespace cmdsig::formats {
namespace {

void require_of_frame(bool condition, std::string_view what) {
  if (!condition) throw std::invalid_argument(fmt::format("cannot save the frame: {}", what));
}

/// A byte that is not UTF-8 becomes three, so this leaves room for that.
std::string_view shortened(std::string_view text, std::size_t limit = kMaxLabelLength) {
  return cut_to(text, limit / 3);
}

std::string address_text(std::uint64_t address) { return fmt::format("{:#x}", address); }

class FrameWriter {
 public:
  FrameWriter(const std::string& data_file, const Sink& data, const Sink& json)
      : data_file_(data_file), data_(data), out_(json) {}

  void write(const buffer::Frame& frame) {
    require_of_frame(frame.device.api == Target::kD3d12 || frame.device.api == Target::kVulkan,
                     "its API is either D3D12 or Vulkan");
    require_of_frame(frame.calls.size() <= kMaxFrameCalls, "it has too many calls");
    require_of_frame(frame.resources.size() <= kMaxResources, "it has too many resources");
    out_.open_object();
    out_.members({{"version", kFrameVersion},
                  {"api", name_of(frame.device.api)},
                  {"device", shortened(frame.device.name)},
                  {"features", frame.device.features},
                  {"profile", limits_json(frame.device.profile)}});
    write_list("skipped", frame.skipped, [](const buffer::Skipped& each) {
      return Json{{"reason", shortened(each.reason)}, {"calls", each.calls}};
    });
    write_list("resources", frame.resources,
               [&](const buffer::Resource& each) { return resource_json(each); });
    write_list("calls", frame.calls,
               [&](const buffer::FrameCall& each) { return call_json(each); });
    write_list("tables", tables_, [](const Json& each) { return each; });
    out_.close();
  }

 private:
  template <typename Items, typename ToJson>
  void write_list(std::string_view key, const Items& items, const ToJson& to_json) {
    out_.key(key).open_array();
    for (const auto& item : items) out_.value(to_json(item));
    out_.close();
  }

  /// Calls that share a Source share its bytes in the file.
  Json excerpt_json(const buffer::Excerpt& excerpt) {
    const buffer::Source& source = *excerpt.bytes;
    const auto [place, is_new] = places_.try_emplace(&source, written_);
    for (std::uint64_t done = 0; is_new && done < source.size(); done += kMebibyte) {
      const std::span<const std::byte> bytes = source.read(
          done, static_cast<std::size_t>(std::min<std::uint64_t>(source.size() - done, kMebibyte)),
          scratch_);
      data_({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
      written_ += bytes.size();
    }
    Json json = {{"file", data_file_}, {"at", place->second}, {"size", source.size()}};
    if (excerpt.start != 0) json["start"] = excerpt.start;
    return json;
  }

  Json resource_json(const buffer::Resource& resource) {
    Json json = {{"name", shortened(resource.name, 2 * kMaxNameLength)},
                 {"address", address_text(resource.address)},
                 {"size", resource.size}};
    if (resource.contents) json["data"] = excerpt_json({resource.contents});
    return json;
  }

  std::size_t position_of(Table table) {
    table.checks = {};
    table.version = kTableVersion;
    if (const std::optional<TableDefect> defect = find_defect_in_stored(table))
      require_of_frame(false, "a table is malformed: " + defect->message);
    Json json = table_json(table);
    const auto [place, is_new] = table_positions_.try_emplace(json.dump(), tables_.size());
    if (is_new) tables_.push_back(std::move(json));
    return place->second;
  }

  static Json view_json(const buffer::View& view, const std::string& name) {
    Json json;
    if (!name.empty()) json["name"] = shortened(name);
    if (view.address != 0) json["address"] = address_text(view.address);
    json["size"] = view.size;
    return json;
  }

  void add_bindings(const buffer::FrameCall& call, Json& json) {
    const buffer::Bindings& bound = *call.bindings;
    if (const std::optional<buffer::View>& view = bound.index_buffer) {
      Json& indices = json["index_buffer"] = view_json(*view, bound.index_buffer_name);
      for (const auto& [name, format] : kIndexFormatNames) {
        if (format == view->stride_or_format) indices["format"] = name;
      }
      require_of_frame(indices.contains("format"), "an index buffer has no index format");
      require_of_frame(call.indices.start <= view->size, "index data starts past its view");
      if (!bound.cuts_strips) indices["restart"] = false;
      if (call.indices.bytes) indices["data"] = excerpt_json(call.indices);
    }
    for (std::size_t slot = 0; slot < kVertexSlots; ++slot) {
      const std::optional<buffer::View>& view = bound.vertex_buffers.at(slot);
      if (!view) continue;
      Json vertices = {{"slot", slot}};
      vertices.update(view_json(*view, bound.vertex_buffer_names.at(slot)));
      vertices["stride"] = view->stride_or_format;
      json["vertex_buffers"].push_back(std::move(vertices));
    }
  }

  Json call_json(const buffer::FrameCall& call) {
    require_of_frame(
        call.records.bytes && call.records.start <= call.offset && call.offset <= kMaxFrameOffset,
        "a call's records must start at its offset or before");
    Json json = {{"label", shortened(call.label)},
                 {"table", position_of(call.table)},
                 {"offset", call.offset},
                 {"max_count", call.max_count}};
    if (call.count) json["count"] = *call.count;
    json["records"] = excerpt_json(call.records);
    if (call.bindings) add_bindings(call, json);
    return json;
  }

  const std::string& data_file_;
  const Sink& data_;
  JsonWriter out_;
  std::uint64_t written_ = 0;
  std::map<const buffer::Source*, std::uint64_t> places_;
  std::vector<std::byte> scratch_;
  std::vector<Json> tables_;
  std::map<std::string, std::size_t> table_positions_;
};

}  // namespace

void write_frame(const buffer::Frame& frame, const std::string& data_file, const Sink& data,
                 const Sink& json) {
  require_of_frame(is_plain_file_name(data_file), "its data file needs a plain name");
  FrameWriter(data_file, data, json).write(frame);
}

}  // namespace cmdsig::formats
