#pragma once

#include "batch_report.hpp"

namespace diorama::cli {

/// A page for `folder` with no scripts, in which all names and messages are plain text.
std::string gallery_html(std::span<const ModelResult> results, const std::filesystem::path& folder);

/// Such as "1,204 triangles"; empty if the result has no such count.
std::string count_text(const ModelResult& result, const std::string& things);

}  // namespace diorama::cli
