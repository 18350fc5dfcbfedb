#pragma once

#include <chrono>

#include "plan/back_end.hpp"

namespace diorama::render::native {

/// Adds its own lifetime to the time of a pass.
class PassTimer {
 public:
  PassTimer(std::vector<PassTime>& passes, std::string_view name, bool is_counted = true)
      : counts(is_counted), passes_(passes), name_(name) {}
  ~PassTimer() {
    const std::chrono::duration<double, std::milli> time = Clock::now() - start_;
    if (counts) add_pass_time(passes_, name_, time.count());
  }
  PassTimer(const PassTimer&) = delete;
  PassTimer& operator=(const PassTimer&) = delete;

  bool counts;

 private:
  using Clock = std::chrono::steady_clock;

  std::vector<PassTime>& passes_;
  std::string_view name_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace diorama::render::native
