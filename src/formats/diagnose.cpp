#include "formats/diagnose.hpp"

#include <string>

#include <absl/strings/ascii.h>

#include "base/bytes.hpp"
#include "base/fail.hpp"
#include "formats/text.hpp"
#include "image/header.hpp"

namespace diorama {
namespace {

struct Signature {
  std::string_view start;  ///< In lower case.
  std::string_view explanation;
};

constexpr std::string_view web_page = "is an HTML page; the download probably went wrong";
constexpr std::string_view utf16 = "is UTF-16 text that is damaged, or is no model";

constexpr Signature signatures[] = {
    {"version https://git-lfs", "is a Git LFS pointer; run 'git lfs pull' to get the real file"},
    {"<!doctype html", web_page},
    {"<html", web_page},
    {"pk\x03\x04", "is a ZIP archive; unpack it first"},
    {"rar!\x1A", "is a RAR archive; unpack it first"},
    {"7z\xBC\xAF", "is a 7-Zip archive; unpack it first"},
    {"\x1F\x8B", "is compressed with gzip; unpack it first"},
    {"\xFF\xFE", utf16},
    {"\xFE\xFF", utf16},
};

}  // namespace

std::optional<std::string_view> diagnose_wrong_file(std::span<const std::byte> file) {
  const std::string_view text = skip_leading_blanks(as_text(file));
  if (text.empty()) return "is empty";
  if (text.find_first_not_of('\0') == std::string_view::npos) return "holds only zero bytes";
  const std::string start = absl::AsciiStrToLower(std::string(text.substr(0, 64)));
  for (const Signature& signature : signatures) {
    if (start.starts_with(signature.start)) return signature.explanation;
  }
  return std::nullopt;
}

void refuse_known_formats(std::span<const std::byte> file) {
  constexpr Signature formats[] = {{"#vrml v1", "VRML 1"},
                                   {"3d geometry file format", "Rhino's 3DM"},
                                   {"ac10", "AutoCAD's DWG"},
                                   {"astm-e57", "E57"},
                                   {"//maya ascii", "Maya's MA"},
                                   {"ogawa", "Alembic"},
                                   {{"\xFF\xFE\xFF\x0Es\0k\0", 8}, "SketchUp's SKP"}};
  const std::string_view text = skip_leading_blanks(as_text(file));
  const std::string start = absl::AsciiStrToLower(std::string(text.substr(0, 64)));
  for (const Signature& format : formats) {
    if (!start.starts_with(format.start)) continue;
    fail(ErrorKind::unsupported, "is in the format {}, which cannot be read; export it as glTF",
         format.explanation);
  }
}

void check_image(const Bytes& file, const std::string& source) {
  try {
    read_image_header(file.span());
  } catch (const Error& error) {
    if (const auto cause = diagnose_wrong_file(file.span())) fail("{} {}", source, *cause);
    fail(error.kind(), "{}: {}", source, error.what());
  }
}

}  // namespace diorama
