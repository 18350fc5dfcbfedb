#include "formats/encoding.hpp"

#include <algorithm>
#include <cstdlib>
#include <memory>

#include <absl/cleanup/cleanup.h>
#include <iconv.h>
#include <utf8proc.h>

#include "base/bytes.hpp"
#include "diorama/files.hpp"

namespace diorama {
namespace {

using namespace std::string_view_literals;

/// The encoding that a file's mark gives, or the zeros among its first characters. `mark` gets the
/// length of the mark.
const char* wide_encoding(std::string_view text, size_t& mark) {
  constexpr std::pair<std::string_view, const char*> marks[] = {{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                                {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                                {"\xFF\xFE"sv, "UTF-16LE"},
                                                                {"\xFE\xFF"sv, "UTF-16BE"}};
  for (const auto& [bytes, encoding] : marks) {
    mark = bytes.size();
    if (text.starts_with(bytes)) return encoding;
  }
  mark = 0;
  constexpr size_t sample = 8;
  if (text.size() < sample) return nullptr;
  const size_t zero = text[0] == 0 ? 0 : 1;
  for (size_t i = 0; i < sample; i += 2) {
    if (text[i + zero] != 0 || static_cast<unsigned char>(text[i + 1 - zero]) < '\t')
      return nullptr;
  }
  return zero == 0 ? "UTF-16BE" : "UTF-16LE";
}

}  // namespace

bool is_utf8(std::string_view text) {
  const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
  utf8proc_int32_t ignored = 0;
  for (utf8proc_ssize_t at = 0, length = 0; at < std::ssize(text); at += length) {
    length = bytes[at] < 0x80 ? 1 : utf8proc_iterate(bytes + at, std::ssize(text) - at, &ignored);
    if (length < 0) return false;
  }
  return true;
}

std::optional<std::string> decode_as(std::string_view text, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) return std::nullopt;
  const absl::Cleanup close = [&] { iconv_close(converter); };

  std::string result;
  char* in = const_cast<char*>(text.data());
  for (size_t in_left = text.size(); in_left > 0;) {
    std::array<char, 4096> piece{};
    char* out = piece.data();
    size_t out_left = piece.size();
    if (iconv(converter, &in, &in_left, &out, &out_left) == SIZE_MAX && errno != E2BIG)
      return std::nullopt;
    result.append(piece.data(), out);
  }
  return result;
}

std::string utf8_or_western(std::string_view text) {
  if (is_utf8(text)) return std::string(text);
  if (std::optional<std::string> western = decode_as(text, "CP1252")) return *western;
  // Five bytes mean nothing in that code page; Latin-1 has a character for each.
  return decode_as(text, "ISO-8859-1").value_or("");
}

Bytes narrow_text(const Bytes& file) {
  const std::string_view text = as_text(file);
  if (text.starts_with("\xEF\xBB\xBF")) return file.slice(3, file.size() - 3);
  size_t mark = 0;
  const char* encoding = wide_encoding(text, mark);
  const std::optional<std::string> narrow =
      encoding ? decode_as(text.substr(mark), encoding) : std::nullopt;
  if (!narrow || narrow->find('\0') != std::string::npos) return file;
  return Bytes::copy_of(std::as_bytes(std::span(*narrow)));
}

std::string decode_text(std::string_view contents) {
  return std::string(as_text(narrow_text(Bytes(nullptr, std::as_bytes(std::span(contents))))));
}

std::string fold_name(std::string_view name) {
  const std::string text = utf8_or_western(name);
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> folded(
      utf8proc_NFKC_Casefold(reinterpret_cast<const utf8proc_uint8_t*>(text.c_str())), std::free);
  return folded ? reinterpret_cast<const char*>(folded.get()) : text;
}

}  // namespace diorama
