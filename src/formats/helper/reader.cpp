#include "formats/helper/reader.hpp"

#include "base/bytes.hpp"
#include "formats/helper/process.hpp"
#include "formats/helper/protocol.hpp"

namespace diorama::helper {
namespace {

/// Some fifty times what sound files take.
std::chrono::seconds time_allowed(uint64_t input_bytes) {
  return std::chrono::seconds(15 + 10 * (input_bytes >> 20));
}

void answer(const Channel& channel, std::string_view name, LoadContext& context) {
  try {
    channel.send(MessageKind::file, std::array{context.read(name).bytes});
  } catch (const OutsideAssetRoot&) {
    throw;
  } catch (const Error&) {
    channel.send(MessageKind::no_file, "");
  }
}

Bytes run_helper(const Bytes& file, LoadContext& context) {
  std::vector<std::string> arguments{context.model_name()};
  if (context.options.up) arguments.emplace_back(ignore_up_flag);
  const Process process(arguments);
  Channel channel(process.socket());
  const Channel::Clock::time_point start = Channel::Clock::now();
  channel.deadline = start + time_allowed(file.size());
  channel.send(MessageKind::file, {&file, 1});

  while (const std::optional<Message> message =
             channel.receive(memory_allowed(context.budget.input()))) {
    if (message->kind == MessageKind::imported) return message->payload;
    if (message->kind == MessageKind::unknown) throw UnknownFormat();
    if (message->kind == MessageKind::unsupported)
      fail(ErrorKind::unsupported, "{}", as_text(message->payload));
    if (message->kind != MessageKind::request) fail("{}", as_text(message->payload));
    answer(channel, as_text(message->payload), context);
    channel.deadline = start + time_allowed(context.budget.input());
  }
  if (Channel::Clock::now() < channel.deadline) fail("is probably damaged: its reader crashed");
  fail("is probably damaged: its reader was stopped after {} s",
       time_allowed(context.budget.input()).count());
}

}  // namespace

Scene read(const Bytes& file, LoadContext& context) {
  const Bytes result = run_helper(file, context);
  context.budget.add_input(result.size());
  auto [scene, classic] = decode(result, context.budget);
  for (const std::string& warning : std::exchange(scene.source.warnings, {}))
    context.warnings.add("{}", warning);

  const std::vector<MaterialId> blanks = scene.materials.ids();
  if (blanks.size() != classic.size()) fail("is probably damaged: its reader went wrong");
  scene.materials = {};
  // A new table numbers its rows as the old one did, so the primitives' ids stay right.
  add_classic_materials(classic, context, scene);
  finish_classic_meshes(scene);
  return std::move(scene);
}

}  // namespace diorama::helper
