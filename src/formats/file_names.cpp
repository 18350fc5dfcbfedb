#include "formats/file_names.hpp"

#include <algorithm>

#include <absl/strings/ascii.h>

#include "diorama/load.hpp"
#include "formats/encoding.hpp"

namespace diorama {

std::string lower_case_extension(const std::filesystem::path& path) {
  return absl::AsciiStrToLower(path.extension().native());
}

std::string bare_file_name(std::string_view path) {
  return utf8_or_western(path.substr(path.find_last_of("/\\") + 1));
}

bool is_image_file_name(const std::filesystem::path& path) {
  return std::ranges::count(image_endings, lower_case_extension(path)) > 0;
}

std::optional<size_t> format_rank(const std::filesystem::path& path) {
  static constexpr std::string_view endings[] = {
      ".dio",   ".glb", ".gltf", ".vrm", ".usdz",    ".usd", ".usdc", ".usda", ".fbx",
      ".dae",   ".3mf", ".obj",  ".3ds", ".step",    ".stp", ".iges", ".igs",  ".wrl",
      ".lwo",   ".x",   ".ifc",  ".ply", ".md5mesh", ".stl", ".off",  ".dxf",  ".spz",
      ".splat", ".laz", ".las",  ".pts", ".xyz",     ".zip"};
  const auto* const found = std::ranges::find(endings, lower_case_extension(path));
  return found != std::end(endings) ? std::optional<size_t>(found - endings) : std::nullopt;
}

bool is_model_file_name(const std::filesystem::path& path) { return format_rank(path).has_value(); }

}  // namespace diorama
