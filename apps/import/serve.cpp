#include "serve.hpp"

#include <csignal>
#include <cstdio>

#include <sys/prctl.h>
#include <sys/resource.h>

namespace diorama::helper {
namespace {

/// A damaged file may make a reader allocate whatever it claims.
void limit_memory([[maybe_unused]] uint64_t input_bytes) {
#ifndef __SANITIZE_ADDRESS__  // The sanitizer reserves terabytes.
  rlimit limit{};
  getrlimit(RLIMIT_DATA, &limit);
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_max, memory_allowed(input_bytes));
  setrlimit(RLIMIT_DATA, &limit);
#endif
}

Imported import_model(const Channel& channel, const Job& job, Reader read) {
  uint64_t input_bytes = 0;
  const auto receive = [&]() -> std::optional<Bytes> {
    const std::optional<Message> message = channel.receive(UINT64_MAX);
    if (!message || message->kind != MessageKind::file) return std::nullopt;
    limit_memory(input_bytes += message->payload.size());
    return message->payload;
  };
  return read(job, receive().value_or(Bytes()), [&](const std::string& wanted) {
    channel.send(MessageKind::request, wanted);
    return receive();
  });
}

}  // namespace

int serve(std::span<char* const> command, Reader read) {
  const std::optional<Job> job = from_arguments(command.subspan(1));
  if (!job) {
    std::fputs("This helper is started by Diorama, and is of no use on its own.\n", stderr);
    return 2;
  }
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit no_core_dump{};
  setrlimit(RLIMIT_CORE, &no_core_dump);

  const Channel channel(helper_socket);
  try {
    channel.send(MessageKind::imported, encode(import_model(channel, *job, read)));
  } catch (const UnknownFormat&) {
    channel.send(MessageKind::unknown, "");
  } catch (const std::bad_alloc&) {
    channel.send(MessageKind::failure,
                 "is damaged or too large: it needs far more memory than its size explains");
  } catch (const Error& error) {
    const bool is_unsupported = error.kind() == ErrorKind::unsupported;
    channel.send(is_unsupported ? MessageKind::unsupported : MessageKind::failure, error.what());
  } catch (const std::exception& error) {
    channel.send(MessageKind::failure, error.what());
  }
  return 0;
}

}  // namespace diorama::helper
