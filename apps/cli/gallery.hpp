#pragma once

#include "batch_report.hpp"

namespace diorama::cli {

/// A page for `folder` with no scripts, in which all names and messages are plain text.
std::string gallery_html(std::span<const ModelResult> results, const std::filesystem::path& folder);

/// Such as "1,204 triangles, 1 node". It leaves out the kinds of which the model has none.
std::string counts_text(const ModelResult& result, std::initializer_list<std::string> kinds);

}  // namespace diorama::cli
