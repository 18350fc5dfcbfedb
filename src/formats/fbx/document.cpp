#include "formats/fbx/document.hpp"

#include <absl/strings/str_replace.h>

#include "formats/encoding.hpp"
#include "formats/text.hpp"

namespace diorama::fbx {
namespace {

using namespace std::string_view_literals;

/// Text has "Class::name", and binary has the name, the bytes 0 and 1, and the class.
std::string object_name(std::string_view stored, Encoding encoding) {
  if (encoding != Encoding::text) return utf8_or_western(stored.substr(0, stored.find("\0\1"sv)));
  const size_t colons = stored.find("::");
  return absl::StrReplaceAll(
      utf8_or_western(stored.substr(colons == std::string_view::npos ? 0 : colons + 2)),
      {{"&quot;", "\""}});
}

Properties::Entry read_property(const Record& record) {
  ValueReader values(record);
  Properties::Entry entry{values.next().text};
  // Its type and flags are text, so the value is either the last text or the first numbers.
  int count = 0;
  for (Value value = values.next(); value && count < 3; value = values.next()) {
    const double number = std::isfinite(value.number) ? value.number : 0;
    if (value.kind != Value::Kind::number) {
      entry.text = value.text;
    } else if (count++ == 0) {
      entry.numbers = glm::dvec3(number);
    } else {
      entry.numbers[count - 1] = number;
    }
  }
  return entry;
}

}  // namespace

Properties::Properties(const Record& owner, const Properties* defaults, Budget& budget)
    : defaults_(defaults) {
  const Record& list = owner["Properties70"] ? owner["Properties70"] : owner["Properties60"];
  budget.allocate(list.children.size() * sizeof(Entry));
  entries_.reserve(list.children.size());
  // Of two with one name, the later counts.
  std::transform(list.children.rbegin(), list.children.rend(), std::back_inserter(entries_),
                 read_property);
  std::ranges::stable_sort(entries_, {}, &Entry::name);
}

const Properties::Entry* Properties::find_own(std::string_view name) const {
  const auto found = std::ranges::lower_bound(entries_, name, {}, &Entry::name);
  return found != entries_.end() && found->name == name ? &*found : nullptr;
}

const Properties::Entry* Properties::find(std::string_view name) const {
  const Entry* const entry = find_own(name);
  return entry == nullptr && defaults_ != nullptr ? defaults_->find_own(name) : entry;
}

glm::dvec3 Properties::vector(std::string_view name, double fallback) const {
  const Entry* const entry = find(name);
  return entry != nullptr ? entry->numbers : glm::dvec3(fallback);
}

double Properties::number(std::string_view name, double fallback) const {
  return vector(name, fallback).x;
}

std::string_view Properties::text(std::string_view name) const {
  const Entry* const entry = find(name);
  return entry != nullptr ? entry->text : std::string_view();
}

std::vector<const Object*> Object::attached(std::string_view kind, std::string_view subkind) const {
  std::vector<const Object*> found;
  for (const auto& [object, property] : sources) {
    if (property.empty() && object->record.name == kind &&
        (subkind.empty() || object->subclass == subkind)) {
      found.push_back(object);
    }
  }
  return found;
}

const Object* Object::first_attached(std::string_view kind, std::string_view subkind) const {
  const std::vector<const Object*> all = attached(kind, subkind);
  return all.empty() ? nullptr : all.front();
}

Document::Document(std::string_view file, LoadContext& load_context)
    : context(load_context), tree_(read_records(file, context.budget)) {
  if (!root()["Objects"] || (version() > 0 && version() < 6000)) {
    if (version() >= 6000) fail("has no objects; it may be truncated");
    fail(ErrorKind::unsupported,
         "is FBX older than version 6, which cannot be read; save it again");
  }
  is_from_blender_ = creator().find("Blender") != std::string::npos;
  const Record& settings = root()["GlobalSettings"];
  settings_ = {settings ? settings : root()["Objects"]["GlobalSettings"], nullptr, context.budget};
  read_templates();
  read_objects();
  read_connections();
}

std::string Document::creator() const {
  const Record& in_header = root()["FBXHeaderExtension"]["Creator"];
  return utf8_or_western(first_value(in_header ? in_header : root()["Creator"]).text);
}

double Document::seconds_per_tick() const {
  constexpr int64_t old_time_code = 127;
  const Record& header = root()["FBXHeaderExtension"];
  const Value code = first_value(header["OtherFlags"]["TCDefinition"]);
  const bool has_code = code && first_value(header["FBXHeaderVersion"]).integer >= 1004;
  const bool is_new = has_code ? code.integer != old_time_code : version() >= 8000;
  return 1 / (is_new ? 141'120'000.0 : 46'186'158'000.0);
}

Object* Document::lookup(const Value& id) const {
  const auto found = by_id_.find({id.integer, id.text});
  return found != by_id_.end() ? found->second : nullptr;
}

void Document::read_templates() {
  for (const Record& type : root()["Definitions"].children) {
    if (type.name != "ObjectType") continue;
    templates_.try_emplace(first_value(type).text, type["PropertyTemplate"], nullptr,
                           context.budget);
  }
}

void Document::read_objects() {
  for (const Record& record : root()["Objects"].children) {
    ValueReader values(record);
    const Value id = values.next();
    const Value name = id.kind == Value::Kind::number ? values.next() : id;
    if (record.name == "Model" && lookup(id) != nullptr) {
      context.warnings.add("leaving out {}, since an earlier object has its id",
                           quote(object_name(name.text, record.encoding)));
      continue;
    }
    const auto defaults = templates_.find(record.name);
    context.budget.allocate(sizeof(Object));
    objects_.push_back(
        {record, values.next().text, object_name(name.text, record.encoding),
         Properties(record, defaults != templates_.end() ? &defaults->second : nullptr,
                    context.budget)});
    by_id_.try_emplace({id.integer, id.text}, &objects_.back());
  }
}

void Document::read_connections() {
  for (const Record& connection : root()["Connections"].children) {
    ValueReader values(connection);
    // Each letter says whether an end is an object or a property.
    const std::string_view ends = values.next().text;
    if (ends != "OO" && ends != "OP") continue;
    const Object* const source = lookup(values.next());
    Object* const target = lookup(values.next());
    if (source != nullptr && target != nullptr && source != target)
      target->sources.push_back({source, ends == "OP" ? values.next().text : std::string_view()});
  }
}

}  // namespace diorama::fbx
