#include "formats/fbx/records.hpp"

#include <algorithm>
#include <array>

#include <absl/strings/ascii.h>

#include "formats/fbx/values.hpp"
#include "formats/text.hpp"

namespace diorama::fbx {
namespace {

constexpr std::string_view binary_signature = "Kaydara FBX Binary";
constexpr int deepest_record = 64;

class BinaryParser {
 public:
  BinaryParser(std::string_view file, Budget& budget) : file_(file), budget_(budget) {}

  RecordTree parse() {
    constexpr size_t byte_order_offset = 22;
    take(byte_order_offset);
    encoding_ = take(1)[0] == 0 ? Encoding::little_endian : Encoding::big_endian;
    RecordTree tree{.version = load<int32_t>(take(4), encoding_)};
    has_long_offsets_ = tree.version >= 7500;
    read_children(tree.root, file_.size(), 0);
    return tree;
  }

 private:
  std::string_view take(uint64_t count) {
    if (count > file_.size() - position_) fail("is truncated: a record runs past its end");
    position_ += count;
    return file_.substr(position_ - count, count);
  }

  uint64_t offset() {
    return has_long_offsets_ ? load<uint64_t>(take(8), encoding_)
                             : load<uint32_t>(take(4), encoding_);
  }

  /// A header of zeros ends a list, as does the end of its parent.
  // NOLINTNEXTLINE(misc-no-recursion): the depth is limited.
  void read_children(Record& parent, uint64_t parent_end, int depth) {
    if (depth > deepest_record) fail("nests its records more than {} deep", deepest_record);
    while (position_ < parent_end) {
      const size_t start = position_;
      const uint64_t end = offset();
      offset();  // The number of values.
      const uint64_t values_size = offset();
      const std::string_view name = take(static_cast<uint8_t>(take(1)[0]));
      if (end == 0) return;
      if (end > file_.size()) fail("is truncated or damaged: a record ends at byte {}", end);
      budget_.allocate(sizeof(Record));
      Record record{name, take(values_size), encoding_};
      if (end < position_ || end > parent_end) fail("has a damaged record at byte {}", start);
      read_children(record, end, depth + 1);
      position_ = end;
      parent.children.push_back(std::move(record));
    }
  }

  std::string_view file_;
  Budget& budget_;
  size_t position_ = 0;
  Encoding encoding_ = Encoding::little_endian;
  bool has_long_offsets_ = false;
};

/// A record is `Name: values`, and perhaps `{ children }`. Its values may span lines, so they end
/// only at a brace or at the next name.
class TextParser {
 public:
  TextParser(std::string_view file, Budget& budget) : file_(file), budget_(budget) {}

  RecordTree parse() {
    RecordTree tree;
    open_ = {&tree.root};
    while (find_mark()) {
      switch (file_[position_]) {
        case ';': skip_comment(); break;
        case '"': skip_string(); break;
        case ':': start_record(); break;
        case '{': open_record(); break;
        default: close_record();
      }
      ++position_;
    }
    if (open_.size() > 1) fail("is truncated: it ends within {}", quote(open_.back()->name));
    end_values(file_.size());
    tree.version = static_cast<int>(std::clamp<int64_t>(
        first_value(tree.root["FBXHeaderExtension"]["FBXVersion"]).integer, 0, INT32_MAX));
    return tree;
  }

 private:
  bool find_mark() {
    static constexpr auto is_mark = [] {
      std::array<bool, 256> marks{};
      for (const char mark : std::string_view(";\":{}")) marks[static_cast<uint8_t>(mark)] = true;
      return marks;
    }();
    while (position_ < file_.size() && !is_mark[static_cast<uint8_t>(file_[position_])])
      ++position_;
    return position_ < file_.size();
  }

  [[noreturn]] void refuse(std::string_view fault) const {
    fail("line {}: {}", 1 + std::ranges::count(file_.substr(0, position_), '\n'), fault);
  }

  void skip_comment() {
    position_ = std::min(file_.find_first_of("\r\n", position_), file_.size());
  }

  void skip_string() {
    const size_t end = file_.find('"', position_ + 1);
    if (end == std::string_view::npos) refuse("a string never ends; the file may be truncated");
    position_ = end;
  }

  void end_values(size_t end) {
    if (latest_ != nullptr) latest_->encoded_values = file_.substr(values_, end - values_);
    latest_ = nullptr;
  }

  void start_record() {
    const auto is_in_name = [](char c) { return absl::ascii_isalnum(c) || c == '_' || c == '-'; };
    size_t end = position_;
    while (end > values_ && file_[end - 1] == ' ') --end;
    size_t start = end;
    while (start > values_ && is_in_name(file_[start - 1])) --start;
    if (start == end) refuse("a record has no name");
    end_values(start);
    budget_.allocate(sizeof(Record));
    latest_ = &open_.back()->children.emplace_back(Record{file_.substr(start, end - start)});
    values_ = position_ + 1;
  }

  void open_record() {
    if (latest_ == nullptr) refuse("'{' follows no record");
    if (open_.size() > deepest_record) refuse("the records nest too deeply");
    open_.push_back(latest_);
    end_values(position_);
  }

  void close_record() {
    if (open_.size() == 1) refuse("'}' closes no record");
    end_values(position_);
    open_.pop_back();
  }

  std::string_view file_;
  Budget& budget_;
  size_t position_ = 0;
  std::vector<Record*> open_;
  Record* latest_ = nullptr;  // Null once its values have ended.
  size_t values_ = 0;         // Where they start.
};

}  // namespace

const Record& Record::operator[](std::string_view child_name) const {
  static const Record none;
  const auto found = std::ranges::find(children, child_name, &Record::name);
  return found == children.end() ? none : *found;
}

bool is_binary(std::string_view file) { return file.starts_with(binary_signature); }

RecordTree read_records(std::string_view file, Budget& budget) {
  return is_binary(file) ? BinaryParser(file, budget).parse() : TextParser(file, budget).parse();
}

}  // namespace diorama::fbx
