#include "base/cpu_quota.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>

namespace diorama {
namespace {

/// Version 2 has both numbers in one file, and version 1 a file for each. "max" and -1 are no
/// limit.
std::optional<double> quota_of_group(const std::filesystem::path& group) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? std::optional(quota / period) : std::nullopt;
}

}  // namespace

std::optional<uint32_t> cpu_quota(std::string_view membership,
                                  const std::filesystem::path& mounts) {
  std::optional<uint32_t> least;
  std::istringstream lines{std::string(membership)};
  for (std::string number, controllers, group; std::getline(lines, number, ':') &&
                                               std::getline(lines, controllers, ':') &&
                                               std::getline(lines, group);) {
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos)
      continue;
    // Any ancestor's limit holds too, and a container may see only its own group, as the root.
    for (std::filesystem::path path = std::filesystem::path(group).relative_path();;
         path = path.parent_path()) {
      if (const std::optional<double> cores = quota_of_group(mounts / controllers / path))
        least = std::min(least.value_or(UINT32_MAX),
                         static_cast<uint32_t>(std::min(std::ceil(*cores), 1e6)));
      if (path.empty()) break;
    }
  }
  return least;
}

}  // namespace diorama
