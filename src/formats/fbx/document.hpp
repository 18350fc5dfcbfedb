#pragma once

#include <deque>
#include <string>

#include <absl/container/flat_hash_map.h>

#include "formats/fbx/values.hpp"
#include "formats/load_context.hpp"

// A file's objects, with their properties and the connections between them.

namespace diorama::fbx {

class Properties {
 public:
  struct Entry {
    std::string_view name;
    glm::dvec3 numbers{0.0};  ///< Finite. A single number stands in all three.
    std::string_view text;
  };

  Properties() = default;
  /// Reads the list within `owner`. `defaults` may be null.
  Properties(const Record& owner, const Properties* defaults, Budget& budget);

  /// Those that the object itself gives.
  std::span<const Entry> own() const { return entries_; }
  const Entry* find_own(std::string_view name) const;

  const Entry* find(std::string_view name) const;
  glm::dvec3 vector(std::string_view name, double fallback = 0) const;
  double number(std::string_view name, double fallback = 0) const;
  std::string_view text(std::string_view name) const;

 private:
  std::vector<Entry> entries_;  // Sorted by name.
  const Properties* defaults_ = nullptr;
};

struct Object {
  /// An object that is connected to this one, or else to one of its properties.
  struct Source {
    const Object* object;
    std::string_view property;
  };

  const Record& record;       ///< Its name is the object's class, such as "Model".
  std::string_view subclass;  ///< Such as "Mesh".
  std::string name;           ///< In UTF-8.
  Properties properties;
  std::vector<Source> sources;

  /// Those of that class, and perhaps subclass, that are connected to the object itself, in order.
  std::vector<const Object*> attached(std::string_view kind, std::string_view subkind = {}) const;
  const Object* first_attached(std::string_view kind, std::string_view subkind = {}) const;
};

class Document {
 public:
  /// `file` must outlive it. Throws `Error` if it is damaged or older than version 6.
  Document(std::string_view file, LoadContext& load_context);

  const Record& root() const { return tree_.root; }
  int version() const { return tree_.version; }
  const std::deque<Object>& objects() const { return objects_; }
  const Properties& settings() const { return settings_; }
  /// The program that wrote it.
  std::string creator() const;
  bool is_from_blender() const { return is_from_blender_; }
  double seconds_per_tick() const;

  /// Version 7 identifies objects by numbers, and version 6 by names. Null if there is none.
  const Object* find(const Value& id) const { return lookup(id); }

  LoadContext& context;

 private:
  Object* lookup(const Value& id) const;
  void read_templates();
  void read_objects();
  void read_connections();

  RecordTree tree_;
  Properties settings_;
  bool is_from_blender_ = false;
  std::map<std::string_view, Properties> templates_;
  std::deque<Object> objects_;
  absl::flat_hash_map<std::pair<int64_t, std::string_view>, Object*> by_id_;
};

}  // namespace diorama::fbx
