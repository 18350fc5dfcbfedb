#include "formats/helper/reader.hpp"

#include "base/bytes.hpp"
#include "formats/file_names.hpp"
#include "formats/helper/process.hpp"
#include "formats/helper/protocol.hpp"
#include "formats/text.hpp"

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

Bytes run_helper(const std::filesystem::path& program, const Bytes& file, LoadContext& context) {
  std::vector<std::string> arguments = to_arguments(
      {context.model_name(), context.options.up.has_value(), context.options.tessellation});
  arguments.insert(arguments.begin(), program);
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
  if (Channel::Clock::now() < channel.deadline && process.lacks_libraries()) {
    fail(ErrorKind::unsupported,
         "is read by {}, whose libraries are not installed; 'ldd' names them, and "
         "'install-dependencies cad usd' installs those that are optional",
         program.string());
  }
  if (Channel::Clock::now() < channel.deadline) fail("is probably damaged: its reader crashed");
  fail("is probably damaged: its reader was stopped after {} s",
       time_allowed(context.budget.input()).count());
}

Scene read_with(const std::filesystem::path& program, const Bytes& file, LoadContext& context) {
  const Bytes result = run_helper(program, file, context);
  context.budget.add_input(result.size());
  auto [scene, classic, has_own_materials] = decode(result, context.budget);
  for (const std::string& warning : std::exchange(scene.source.warnings, {}))
    context.warnings.add("{}", warning);
  for (const TextureId id : scene.textures.ids())
    scene.textures.edit(id).origin = context.model.string() + ": " + quote(scene.textures[id].name);
  if (has_own_materials) return std::move(scene);

  const std::vector<MaterialId> blanks = scene.materials.ids();
  if (blanks.size() != classic.size()) fail("is probably damaged: its reader went wrong");
  scene.materials = {};
  // A new table numbers its rows as the old one did, so the primitives' ids stay right.
  add_classic_materials(classic, context, scene);
  finish_classic_meshes(scene);
  return std::move(scene);
}

/// `group` is what scripts/install-dependencies calls its library.
std::filesystem::path find_optional_helper(std::string_view group, std::string_view format) {
  std::filesystem::path program = find_helper(fmt::format("-{}", group));
  if (std::error_code ignored; !std::filesystem::exists(program, ignored)) {
    fail(ErrorKind::unsupported,
         "is {}, which needs the helper {}; install the Debian package, or run "
         "'scripts/install-dependencies {}' and build again",
         format, program.string(), group);
  }
  return program;
}

}  // namespace

std::string_view usd_ending_of(std::span<const std::byte> file) {
  const std::string_view text = as_text(file);
  if (text.starts_with("PXR-USDC")) return ".usdc";
  if (skip_leading_blanks(text).starts_with("#usda")) return ".usda";
  // A package is a ZIP archive whose first entry is a layer, stored without compression.
  constexpr size_t method_at = 8;
  constexpr size_t name_size_at = 26;
  constexpr size_t name_at = 30;
  if (!text.starts_with("PK\x03\x04") || text.size() < name_at) return {};
  const std::string ending =
      lower_case_extension(text.substr(name_at, load_unaligned<uint16_t>(&file[name_size_at])));
  const bool is_layer = ending == ".usd" || ending == ".usda" || ending == ".usdc";
  return is_layer && load_unaligned<uint16_t>(&file[method_at]) == 0 ? ".usdz" : "";
}

std::string_view cad_format_of(std::span<const std::byte> file) {
  const std::string_view text = as_text(file);
  // IGES has the letter and the number of each line in its last eight columns.
  if (text.size() > 80 && text[72] == 'S' && text[79] == '1' &&
      text.substr(73, 6).find_first_not_of("0 ") == std::string_view::npos) {
    return "IGES";
  }
  // IFC has the syntax of STEP, with a schema of its own.
  const std::string_view start = skip_leading_blanks(text).substr(0, 1 << 14);
  const std::string_view schema =
      start.substr(std::min(start.find("FILE_SCHEMA"), start.size()), 40);
  return start.starts_with("ISO-10303-21") && schema.find("'IFC") == schema.npos ? "STEP" : "";
}

Scene read(const Bytes& file, LoadContext& context) {
  if (!usd_ending_of(file).empty())
    return read_with(find_optional_helper("usd", "USD"), file, context);
  const std::string_view format = cad_format_of(file);
  if (format.empty()) return read_with(find_helper(), file, context);
  const double tessellation = context.options.tessellation;
  if (!(tessellation >= 1e-5 && tessellation <= 0.1))
    fail(ErrorKind::usage, "the tessellation must be from 0.00001 to 0.1, not {}", tessellation);
  return read_with(find_optional_helper("cad", format), file, context);
}

}  // namespace diorama::helper
