#include "batch_ledger.hpp"

#include <fstream>

#include <fmt/core.h>

#include "diorama/files.hpp"

// A line is a key, a tab, a rank, a tab and the entry as JSON. Of the lines with one key, the last
// with the highest rank counts, so most need no parsing. A damaged line costs only time: its model
// is drawn again.

namespace diorama::cli {
namespace {

namespace fs = std::filesystem;

using Lines = std::map<std::string, std::string>;

constexpr std::string_view ledger_prefix = ".diorama-ledger-";

/// Fixed in width, so that text compares as time does.
std::string rank_of(const LedgerEntry& entry) {
  const auto ticks = static_cast<uint64_t>(entry.since.time_since_epoch().count());
  return fmt::format("{:016x}{:d}", ticks ^ (uint64_t{1} << 63), !entry.result.empty());
}

/// Returns how many lines the file has. Without `adds_keys`, it takes only those of known keys.
size_t read_lines(const fs::path& path, Lines& lines, bool adds_keys) {
  const auto head = [](const std::string& line) { return line.substr(0, line.rfind('\t')); };
  std::ifstream file(path);
  size_t count = 0;
  for (std::string line; std::getline(file, line); ++count) {
    const std::string key = line.substr(0, line.find('\t'));
    if (!adds_keys && !lines.contains(key)) continue;
    if (std::string& best = lines[key]; head(line) >= head(best)) best = std::move(line);
  }
  return count;
}

/// Drops the lines that later ones have replaced, and ends one that a kill cut short.
fs::path compacted(const fs::path& path) {
  Lines lines;
  if (read_lines(path, lines, true) == 0) return path;
  std::string text;
  for (const auto& [key, line] : lines) text += line + "\n";
  write_file(path, std::as_bytes(std::span(text)));
  return path;
}

Json stamp_json(const SourceStamp& stamp) {
  Json json{{"files", Json::array()}, {"references", Json::array()}};
  for (const auto& [path, contents, status] : stamp.files)
    json["files"].push_back({pack_bytes(path), contents, status});
  for (const auto& [name, named_in, found] : stamp.references)
    json["references"].push_back({pack_bytes(name), pack_bytes(named_in), pack_bytes(found)});
  return json;
}

SourceStamp parse_stamp(const Json& json) {
  SourceStamp stamp;
  for (const Json& file : json.at("files"))
    stamp.files.push_back({unpack_bytes(file.at(0)), file.at(1), file.at(2)});
  for (const Json& named : json.at("references")) {
    stamp.references.push_back(
        {unpack_bytes(named.at(0)), unpack_bytes(named.at(1)), unpack_bytes(named.at(2))});
  }
  return stamp;
}

}  // namespace

BatchLedger::BatchLedger(const BatchRequest& request, const BatchPlan& plan)
    : folder_(plan.folder.empty() ? "." : plan.folder),
      log_(compacted(folder_ /
                     fmt::format("{}{}-of-{}", ledger_prefix, request.shard, request.shard_count)),
           LineLog::Start::after_earlier_lines) {}

void BatchLedger::read(std::span<const BatchItem> items) {
  lines_.clear();
  for (const BatchItem& item : items) lines_.try_emplace(key_of(item));
  for (const fs::directory_entry& file : fs::directory_iterator(folder_)) {
    if (file.path().filename().native().starts_with(ledger_prefix)) read_lines(file, lines_, false);
  }
}

std::optional<LedgerEntry> BatchLedger::find(const BatchItem& item) const try {
  const std::string& line = lines_.at(key_of(item));
  if (line.empty()) return std::nullopt;
  const Json json = Json::parse(line.substr(line.rfind('\t') + 1));
  return LedgerEntry{
      .since = fs::file_time_type(fs::file_time_type::duration(json.at("since").get<int64_t>())),
      .flags = unpack_bytes(json.at("flags")),
      .source = parse_stamp(json.at("source")),
      .frame_count = json.at("frames"),
      .has_passed_strict = json.at("strict"),
      .result = json.at("result")};
} catch (const Json::exception&) {
  return std::nullopt;
}

void BatchLedger::add(const BatchItem& item, const LedgerEntry& entry) const {
  const Json json{{"since", entry.since.time_since_epoch().count()},
                  {"flags", pack_bytes(entry.flags)},
                  {"source", stamp_json(entry.source)},
                  {"frames", entry.frame_count},
                  {"strict", entry.has_passed_strict},
                  {"result", entry.result}};
  log_.add(fmt::format("{}\t{}\t{}", key_of(item), rank_of(entry), to_line(json)));
}

std::string BatchLedger::key_of(const BatchItem& item) const {
  return pack_bytes(item.outputs.color.lexically_proximate(folder_));
}

}  // namespace diorama::cli
