#include "formats/gltf/container.hpp"

#include <cstdint>

#include "base/bytes.hpp"
#include "base/fail.hpp"
#include "formats/text.hpp"

namespace diorama::gltf {
namespace {

struct GlbHeader {
  uint32_t magic;
  uint32_t version;
  uint32_t length;
};

struct ChunkHeader {
  uint32_t length;
  uint32_t type;
};

constexpr uint32_t glb_magic = 0x46546C67;
constexpr uint32_t json_chunk_type = 0x4E4F534A;
constexpr uint32_t binary_chunk_type = 0x004E4942;

/// JSON is meant to be padded with spaces, but some exporters use zeros.
std::string_view trim(std::span<const std::byte> json) {
  using std::string_view_literals::operator""sv;
  const std::string_view text = skip_leading_blanks(as_text(json));
  return text.substr(0, text.find_last_not_of(" \t\r\n\0"sv) + 1);
}

GlbHeader read_header(const Bytes& file) {
  if (file.size() < sizeof(GlbHeader)) fail("is truncated: it has only {} bytes", file.size());
  const auto header = load_unaligned<GlbHeader>(file.data());
  if (header.version == 1) refuse_version_1();
  if (header.version != 2) fail("is GLB version {}; only version 2 is supported", header.version);
  if (header.length > file.size()) {
    fail("is truncated: it has {} of its {} bytes", file.size(), header.length);
  }
  return header;
}

Container open_glb(const Bytes& file) {
  const GlbHeader header = read_header(file);
  Container container;
  for (size_t offset = sizeof(GlbHeader); offset + sizeof(ChunkHeader) <= header.length;) {
    const auto chunk = load_unaligned<ChunkHeader>(file.data() + offset);
    offset += sizeof(ChunkHeader);
    if (chunk.length > file.size() - offset) {
      fail("is truncated or damaged: a chunk takes bytes {}..{} of {}", offset,
           offset + chunk.length, file.size());
    }
    if (chunk.type == json_chunk_type && container.json.empty()) {
      container.json = trim(file.span().subspan(offset, chunk.length));
    } else if (chunk.type == binary_chunk_type && !container.binary_chunk) {
      container.binary_chunk = file.slice(offset, chunk.length);
    }
    offset += chunk.length;
  }
  if (container.json.empty()) fail("is a GLB file with no JSON chunk");
  return container;
}

}  // namespace

std::vector<Bytes> assemble_glb(std::string json, std::span<const Bytes> binary) {
  json.resize(round_up(json.size(), 4), ' ');
  size_t binary_size = 0;
  for (const Bytes& piece : binary) binary_size += piece.size();
  const size_t size = sizeof(GlbHeader) + sizeof(ChunkHeader) + json.size() +
                      (binary_size > 0 ? sizeof(ChunkHeader) + binary_size : 0);
  if (size > UINT32_MAX)
    fail(ErrorKind::unsupported, "a GLB file holds at most 4 GiB; write a .gltf instead");

  const auto piece = [](const auto& header) { return Bytes::copy_of(bytes_of(header)); };
  std::vector<Bytes> pieces{piece(GlbHeader{glb_magic, 2, static_cast<uint32_t>(size)}),
                            piece(ChunkHeader{static_cast<uint32_t>(json.size()), json_chunk_type}),
                            Bytes::copy_of(std::as_bytes(std::span(json)))};
  if (binary_size == 0) return pieces;
  pieces.push_back(piece(ChunkHeader{static_cast<uint32_t>(binary_size), binary_chunk_type}));
  pieces.insert(pieces.end(), binary.begin(), binary.end());
  return pieces;
}

bool is_glb(std::span<const std::byte> file) { return as_text(file).starts_with("glTF"); }

Container open_container(const Bytes& file) {
  return is_glb(file.span()) ? open_glb(file) : Container{.json = trim(file.span())};
}

void refuse_version_1() {
  fail(ErrorKind::unsupported, "is glTF 1.0, which is not supported; convert it to glTF 2.0");
}

}  // namespace diorama::gltf
