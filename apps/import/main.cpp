// The helper process that reads the formats which could crash the library. See
// src/formats/helper/protocol.hpp.

#include <csignal>
#include <cstdio>

#include <sys/prctl.h>
#include <sys/resource.h>

#include "import/3mf/reader.hpp"
#include "import/assimp/reader.hpp"

namespace {

using namespace diorama;
using helper::MessageKind;

/// A damaged file may make a reader allocate whatever it claims.
void limit_memory([[maybe_unused]] uint64_t input_bytes) {
#ifndef __SANITIZE_ADDRESS__  // The sanitizer reserves terabytes.
  rlimit limit{};
  getrlimit(RLIMIT_DATA, &limit);
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_max, helper::memory_allowed(input_bytes));
  setrlimit(RLIMIT_DATA, &limit);
#endif
}

helper::Imported import_model(const helper::Channel& channel, const std::string& name,
                              bool ignore_up) {
  uint64_t input_bytes = 0;
  const auto receive = [&]() -> std::optional<Bytes> {
    const std::optional<helper::Message> message = channel.receive(UINT64_MAX);
    if (!message || message->kind != MessageKind::file) return std::nullopt;
    limit_memory(input_bytes += message->payload.size());
    return message->payload;
  };
  const Bytes model = receive().value_or(Bytes());
  if (threemf::recognises(model)) return threemf::read(model, ignore_up);
  return assimp::read(name, model, ignore_up, [&](const std::string& wanted) {
    channel.send(MessageKind::request, wanted);
    return receive();
  });
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) {
    std::fputs("diorama-import is started by Diorama, and is of no use on its own.\n", stderr);
    return 2;
  }
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit no_core_dump{};
  setrlimit(RLIMIT_CORE, &no_core_dump);

  const helper::Channel channel(helper::helper_socket);
  try {
    const bool ignore_up = argc > 2 && argv[2] == helper::ignore_up_flag;
    channel.send(MessageKind::imported, helper::encode(import_model(channel, argv[1], ignore_up)));
  } catch (const helper::UnknownFormat&) {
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
}
