#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>

namespace diorama {

/// The cores' worth of time that a process's control groups allow, rounded up, or null if they set
/// no limit. `membership` is the text of /proc/self/cgroup, and `mounts` is /sys/fs/cgroup.
std::optional<uint32_t> cpu_quota(std::string_view membership, const std::filesystem::path& mounts);

}  // namespace diorama
