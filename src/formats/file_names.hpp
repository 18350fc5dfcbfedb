#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

namespace diorama {

inline constexpr std::string_view image_endings[] = {".png",  ".jpg", ".jpeg", ".tga", ".webp",
                                                     ".bmp",  ".dds", ".ktx2", ".tif", ".tiff",
                                                     ".avif", ".psd", ".gif"};

/// With its dot.
std::string lower_case_extension(const std::filesystem::path& path);

/// The last part of a path that a model holds, whichever system wrote it, as UTF-8.
std::string bare_file_name(std::string_view path);

bool is_image_file_name(const std::filesystem::path& path);

/// Nothing unless the extension is a model's. Formats that keep more of a scene have lower ranks.
std::optional<size_t> format_rank(const std::filesystem::path& path);

}  // namespace diorama
