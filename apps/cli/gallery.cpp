#include "gallery.hpp"

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "camera_formats.hpp"
#include "counts.hpp"

namespace diorama::cli {
namespace {

constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src * file:; style-src 'unsafe-inline'">
<title>Models</title>
<style>
body { margin: 24px; background: #191b1f; color: #dee1e6; font: 14px/1.4 system-ui, sans-serif; }
h1 { font-size: 20px; }
main { display: grid; gap: 16px; grid-template-columns: repeat(auto-fill, minmax(256px, 1fr)); }
figure { margin: 0; border-radius: 6px; background: #24272d; overflow: hidden; }
img { display: block; width: 100%; }
figcaption { padding: 10px 12px; overflow-wrap: anywhere; }
p { margin: 4px 0 0; }
.counts { color: #9aa0aa; }
.warning, summary { color: #f0a046; }
.error { color: #f57369; }
</style>
)";

std::string html_text(const std::string& text) {
  return absl::StrReplaceAll(printable(text),
                             {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}});
}

/// Its colons are encoded too, so that no name can pass for a scheme.
std::string url_of(const std::string& path) {
  std::string url;
  for (const char letter : path) {
    const bool is_plain = absl::ascii_isalnum(letter) ||
                          std::string_view("/._-").find(letter) != std::string_view::npos;
    url += is_plain ? std::string(1, letter) : fmt::format("%{:02X}", static_cast<uint8_t>(letter));
  }
  return url;
}

std::string card_html(const ModelResult& result, const std::filesystem::path& folder) {
  std::string html = "<figure>";
  if (!result.has_failed()) {
    const std::string url = url_of(relative_name(result.picture, folder));
    html += fmt::format(R"(<a href="{0}"><img src="{0}" loading="lazy" alt="{1}"></a>)", url,
                        html_text(result.picture.filename()));
  }
  html += fmt::format("<figcaption><b>{}</b>", html_text(result.name));
  html += fmt::format(
      R"(<p class="counts">{}</p>)",
      counts_text(result, {"triangles", "points", "splats", "nodes", "materials", "textures"}));
  if (result.has_failed())
    html += fmt::format(R"(<p class="error">{}</p>)", html_text(result.line.at("error")));
  const Json warnings = result.line.value("warnings", Json::array());
  const bool folds = warnings.size() > 3;
  if (folds) html += fmt::format("<details><summary>{} warnings</summary>", warnings.size());
  for (const Json& warning : warnings)
    html += fmt::format(R"(<p class="warning">{}</p>)", html_text(warning));
  return html + (folds ? "</details>" : "") + "</figcaption></figure>\n";
}

}  // namespace

std::string counts_text(const ModelResult& result, std::initializer_list<std::string> kinds) {
  const Json counts = result.line.value("counts", Json::object());
  std::vector<std::string> parts;
  for (const std::string& things : kinds) {
    const uint64_t count = counts.value(things, uint64_t{0});
    if (count > 0) parts.push_back(counted(count, things));
  }
  return absl::StrJoin(parts, ", ");
}

std::string gallery_html(std::span<const ModelResult> results,
                         const std::filesystem::path& folder) {
  const auto has_warnings = [](const ModelResult& one) {
    return !one.line.value("warnings", Json()).empty();
  };
  std::string html =
      fmt::format("{}<h1>{}: {} with warnings, {} failed</h1>\n<main>\n", page_head,
                  counted(results.size(), "models"), std::ranges::count_if(results, has_warnings),
                  std::ranges::count_if(results, &ModelResult::has_failed));
  for (const ModelResult& result : results) html += card_html(result, folder);
  return html + "</main>\n</html>\n";
}

}  // namespace diorama::cli
