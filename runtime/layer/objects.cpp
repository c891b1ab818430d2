#include "runtime/layer/objects.hpp"

#include <fmt/format.h>

#include <cmdsig/text/strings.hpp>

namespace cmdsig::layer {

std::shared_ptr<const BufferInfo> Buffers::find_records(VkDeviceAddress address) {
  const std::scoped_lock lock(mutex_);
  std::shared_ptr<const BufferInfo> found;
  for (const auto& [handle, each] : addressed_) {
    if (!each->holds_records || address - each->address >= each->size) continue;
    if (found) return nullptr;
    found = each;
  }
  return found;
}

Resources Buffers::resources() {
  const std::scoped_lock lock(mutex_);
  if (resources_) return resources_;
  std::vector<buffer::Resource> all;
  all.reserve(addressed_.size());
  for (const auto& [handle, each] : addressed_) {
    all.push_back({each->name.empty() ? fmt::format("buffer at {:#x}", each->address) : each->name,
                   each->address, each->size});
  }
  return resources_ = std::make_shared<const std::vector<buffer::Resource>>(std::move(all));
}

void Buffers::set(BufferInfo info) {
  const VkBuffer handle = info.handle;
  const bool has_address = info.address != 0;
  known_.set(handle, std::move(info));
  if (!has_address) return;
  const std::scoped_lock lock(mutex_);
  addressed_[handle] = known_.find(handle);
  resources_.reset();
}

void Buffers::forget(VkBuffer handle) {
  known_.forget(handle);
  const std::scoped_lock lock(mutex_);
  if (addressed_.erase(handle) != 0) resources_.reset();
}

std::string short_name(const char* name) {
  constexpr std::size_t kLongest = 80;
  return std::string(cut_to(name != nullptr ? name : "", kLongest));
}

}  // namespace cmdsig::layer
