#include "base/warnings.hpp"

#include <algorithm>

namespace diorama {

void Warnings::add_message(std::string message) {
  const std::scoped_lock lock(mutex_);
  messages_.push_back(std::move(message));
}

std::vector<std::string> Warnings::take() {
  constexpr size_t most_shown = 100;
  const std::scoped_lock lock(mutex_);
  std::vector<std::string> messages = std::exchange(messages_, {});
  std::ranges::sort(messages);
  messages.erase(std::ranges::unique(messages).begin(), messages.end());
  if (messages.size() > most_shown) {
    const size_t rest = messages.size() - most_shown;
    messages.resize(most_shown);
    messages.push_back(fmt::format("and {} more warnings", rest));
  }
  return messages;
}

}  // namespace diorama
