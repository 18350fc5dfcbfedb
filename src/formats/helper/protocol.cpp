#include "formats/helper/protocol.hpp"

#include <algorithm>
#include <cerrno>

#include <poll.h>
#include <sys/socket.h>

#include "formats/baked/record_reader.hpp"
#include "formats/baked/record_writer.hpp"
#include "formats/baked/scene_file.hpp"
#include "formats/classic/text_scanner.hpp"

namespace diorama::baked {

void fields(auto& archive, Is<ClassicMap> auto& r) { archive(r.file, r.embedded, r.placement); }

void fields(auto& archive, Is<ClassicMaterial> auto& r) {
  archive(r.name, r.diffuse, r.emissive, r.specular, r.shininess, r.metallic, r.roughness,
          r.opacity, r.bump_scale, r.unlit, r.texture_replaces_color, r.ignores_texture_alpha,
          r.ior, r.transmission, r.clearcoat, r.clearcoat_roughness, r.sheen, r.sheen_roughness,
          r.diffuse_map, r.opacity_map, r.metallic_map, r.roughness_map, r.gloss_map, r.normal_map,
          r.bump_map, r.emissive_map, r.occlusion_map);
}

void fields(auto& archive, Is<helper::Imported> auto& r) {
  archive(r.materials, r.scene.source.format, r.scene.source.warnings, r.has_own_materials);
}

}  // namespace diorama::baked

namespace diorama::helper {
namespace {

constexpr baked::Tag imported_tag = baked::make_tag("IMPT");
constexpr baked::Tag embedded_tag = baked::make_tag("EMBD");

struct MessageHeader {
  MessageKind kind;
  uint64_t size;
};

bool may_retry(ssize_t result) { return result < 0 && (errno == EINTR || errno == EAGAIN); }

}  // namespace

std::vector<std::string> to_arguments(const Job& job) {
  return {job.name, job.ignore_up ? "1" : "0", fmt::format("{}", job.tessellation)};
}

std::optional<Job> from_arguments(std::span<char* const> arguments) {
  if (arguments.size() != 3) return std::nullopt;
  return Job{arguments[0], *arguments[1] == '1', parse_number(arguments[2]).value_or(0)};
}

std::vector<Bytes> encode(const Imported& imported) {
  std::vector<baked::Section> sections = baked::to_sections(imported.scene);
  baked::RecordWriter writer(imported.scene);
  writer(imported);
  sections.push_back({imported_tag, false, {writer.take_records()}});
  sections.push_back({embedded_tag, false, writer.take_arrays()});
  return baked::assemble(sections);
}

Imported decode(const Bytes& bytes, Budget& budget) {
  const baked::Container container = baked::open(bytes);
  Imported imported{baked::read_scene(container, budget)};
  baked::RecordReader(container[imported_tag], container[embedded_tag], imported.scene,
                      budget)(imported);
  return imported;
}

bool Channel::send(MessageKind kind, std::span<const Bytes> pieces) const {
  MessageHeader header{kind, 0};
  for (const Bytes& piece : pieces) header.size += piece.size();
  return write(bytes_of(header)) &&
         std::ranges::all_of(pieces, [&](const Bytes& piece) { return write(piece); });
}

bool Channel::send(MessageKind kind, std::string_view text) const {
  const Bytes piece(nullptr, std::as_bytes(std::span(text)));
  return send(kind, {&piece, 1});
}

std::optional<Message> Channel::receive(uint64_t largest_payload) const {
  MessageHeader header{};
  if (!read(std::as_writable_bytes(std::span(&header, 1))) || header.size > largest_payload)
    return std::nullopt;
  bool is_whole = false;
  Bytes payload =
      Bytes::build(header.size, [&](std::span<std::byte> out) { is_whole = read(out); });
  return is_whole ? std::optional(Message{header.kind, std::move(payload)}) : std::nullopt;
}

bool Channel::wait_for(short event) const {
  constexpr int slice_milliseconds = 100;
  pollfd wanted{socket_, event, 0};
  while (Clock::now() < deadline) {
    if (::poll(&wanted, 1, slice_milliseconds) > 0) return true;
  }
  return false;
}

bool Channel::write(std::span<const std::byte> bytes) const {
  while (!bytes.empty() && wait_for(POLLOUT)) {
    // A dead helper must not raise SIGPIPE in the program that embeds the library.
    const ssize_t count = ::send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    if (may_retry(count)) continue;
    if (count <= 0) return false;
    bytes = bytes.subspan(static_cast<size_t>(count));
  }
  return bytes.empty();
}

bool Channel::read(std::span<std::byte> bytes) const {
  while (!bytes.empty() && wait_for(POLLIN)) {
    const ssize_t count = ::recv(socket_, bytes.data(), bytes.size(), MSG_DONTWAIT);
    if (may_retry(count)) continue;
    if (count <= 0) return false;
    bytes = bytes.subspan(static_cast<size_t>(count));
  }
  return bytes.empty();
}

}  // namespace diorama::helper
