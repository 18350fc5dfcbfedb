#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>
#include <vector>

#include "gpu/loader.hpp"

// The allocator's header is large, so only the files that call it include it.
using VmaAllocator = struct VmaAllocator_T*;
using VmaAllocation = struct VmaAllocation_T*;

namespace diorama::gpu {

/// Throws `Error` with "cannot `action`: cause" if `result` is a failure.
void check(VkResult result, std::string_view action);

/// The loader silently passes over a driver that it has no room for, and a driver that has too
/// little gives any error. Call this before blaming either: it throws if memory is that short.
void check_room_for_driver(std::string_view action);

/// Runs one of Vulkan's count-then-fill queries, `function(args..., &count, items)`.
template <class Item, class Function, class... Args>
std::vector<Item> enumerate(Function function, Args... args) {
  uint32_t count = 0;
  function(args..., &count, nullptr);
  std::vector<Item> items(count);
  function(args..., &count, items.data());
  items.resize(count);
  return items;
}

/// Owns a Vulkan object and destroys it at once, so it suits what outlives all submitted work.
template <class Handle>
class Unique {
 public:
  Unique() = default;
  Unique(Handle handle, std::function<void(Handle)> destroy)
      : handle_(handle), destroy_(std::move(destroy)) {}
  ~Unique() {
    if (handle_ != VK_NULL_HANDLE) destroy_(handle_);
  }
  Unique(Unique&& other) noexcept { swap(other); }
  Unique& operator=(Unique&& other) noexcept {
    swap(other);
    return *this;
  }

  const Handle& get() const { return handle_; }

 private:
  void swap(Unique& other) noexcept {
    std::swap(handle_, other.handle_);
    std::swap(destroy_, other.destroy_);
  }

  Handle handle_ = VK_NULL_HANDLE;
  std::function<void(Handle)> destroy_;
};

/// Makes an object with a vkCreate function, and pairs it with its vkDestroy function.
template <class Parent, class Info, class Handle>
Unique<Handle> create(Parent parent,
                      VkResult (*make)(Parent, const Info*, const VkAllocationCallbacks*, Handle*),
                      void (*destroy)(Parent, Handle, const VkAllocationCallbacks*),
                      const Info& info) {
  Handle handle = VK_NULL_HANDLE;
  check(make(parent, &info, nullptr, &handle), "create a Vulkan object");
  return {handle, [=](Handle doomed) { destroy(parent, doomed, nullptr); }};
}

}  // namespace diorama::gpu
