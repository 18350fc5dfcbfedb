#include "formats/baked/container.hpp"

#include <algorithm>

#include "base/bytes.hpp"
#include "base/fail.hpp"
#include "base/hash.hpp"
#include "base/parallel.hpp"
#include "formats/text.hpp"

namespace diorama::baked {
namespace {

// As in PNG, the odd bytes show up a transfer that treated the file as text.
constexpr std::string_view magic("\x89\x44IO\r\n\x1a\n", 8);
constexpr uint32_t required_flag = 1;
constexpr size_t checksum_block_size = size_t{1} << 20;

struct Header {
  std::array<char, 8> magic;
  uint32_t version;
  uint32_t section_count;
  uint64_t file_size;
  uint64_t table_checksum;
};
static_assert(sizeof(Header) == 32);

struct TableEntry {
  Tag tag;
  uint32_t flags;
  uint64_t offset;
  uint64_t size;
  uint64_t checksum;
};
static_assert(sizeof(TableEntry) == 32);

/// The hash of the hashes of each block, so that all cores can share the work.
uint64_t checksum(std::span<const Bytes> pieces) {
  std::vector<std::vector<std::span<const std::byte>>> blocks;
  size_t room = 0;
  for (std::span<const std::byte> rest : pieces) {
    while (!rest.empty()) {
      if (room == 0) blocks.emplace_back();
      if (room == 0) room = checksum_block_size;
      const size_t size = std::min(room, rest.size());
      blocks.back().push_back(rest.first(size));
      rest = rest.subspan(size);
      room -= size;
    }
  }
  std::vector<uint64_t> hashes(blocks.size());
  parallel_for(blocks.size(), [&](size_t i) { hashes[i] = hash_pieces(blocks[i]); });
  return hash_bytes(std::as_bytes(std::span(hashes)));
}

std::span<const TableEntry> read_table(const Bytes& file) {
  if (!recognises(file)) fail("is not a baked scene");
  if (file.size() < sizeof(Header)) fail("is truncated: it ends within its header");
  const auto header = load_unaligned<Header>(file.data());
  if (header.version != format_version) {
    fail(ErrorKind::unsupported,
         "is a baked scene of version {}, and this Diorama reads version {}", header.version,
         format_version);
  }
  if (file.size() != header.file_size) {
    fail("is {}: it has {} bytes instead of {}",
         file.size() < header.file_size ? "truncated" : "damaged", file.size(), header.file_size);
  }
  const std::span<const std::byte> rest = file.span().subspan(sizeof(Header));
  const size_t size = header.section_count * sizeof(TableEntry);
  if (size > rest.size() || hash_bytes(rest.first(size)) != header.table_checksum) {
    fail("is damaged: its table of sections does not match its checksum");
  }
  return view_as<TableEntry>(rest.first(size));
}

}  // namespace

std::vector<Bytes> assemble(std::span<const Section> sections) {
  std::vector<TableEntry> table;
  std::vector<Bytes> pieces(2);
  uint64_t offset = sizeof(Header) + sections.size() * sizeof(TableEntry);
  for (const Section& section : sections) {
    const uint64_t start = round_up(offset, alignment);
    pieces.emplace_back(std::vector<std::byte>(start - offset));
    pieces.insert(pieces.end(), section.pieces.begin(), section.pieces.end());
    offset = start;
    for (const Bytes& piece : section.pieces) offset += piece.size();
    table.push_back({section.tag, section.required ? required_flag : 0, start, offset - start,
                     checksum(section.pieces)});
  }
  pieces[1] = share_bytes(SharedArray(table));
  Header header{
      {}, format_version, static_cast<uint32_t>(table.size()), offset, hash_bytes(pieces[1])};
  std::ranges::copy(magic, header.magic.begin());
  pieces[0] = Bytes::copy_of(bytes_of(header));
  return pieces;
}

bool recognises(std::span<const std::byte> file) { return as_text(file).starts_with(magic); }

Container::Container(const Bytes& file, std::span<const Tag> known) {
  const std::span<const TableEntry> table = read_table(file);
  uint64_t end = sizeof(Header) + table.size_bytes();
  for (const TableEntry& entry : table) {
    const std::string name = quote({entry.tag.data(), entry.tag.size()});
    if (entry.offset != round_up(end, alignment) || entry.offset > file.size() ||
        entry.size > file.size() - entry.offset) {
      fail("is damaged: section {} is out of place", name);
    }
    if ((entry.flags & required_flag) != 0 && std::ranges::count(known, entry.tag) == 0) {
      fail(ErrorKind::unsupported, "needs a newer Diorama, which knows its section {}", name);
    }
    const Bytes contents = file.slice(entry.offset, entry.size);
    const auto padding = file.span().subspan(end, entry.offset - end);
    if (checksum({&contents, 1}) != entry.checksum ||
        std::ranges::any_of(padding, [](std::byte byte) { return byte != std::byte{}; })) {
      fail("is damaged: section {} does not match its checksum", name);
    }
    sections_.emplace_back(entry.tag, contents);
    end = entry.offset + entry.size;
  }
}

Bytes Container::operator[](Tag tag) const {
  const auto found = std::ranges::find(sections_, tag, &std::pair<Tag, Bytes>::first);
  return found == sections_.end() ? Bytes() : found->second;
}

}  // namespace diorama::baked
