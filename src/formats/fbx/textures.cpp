#include "formats/fbx/textures.hpp"

#include "formats/encoding.hpp"
#include "formats/text.hpp"

namespace diorama::fbx {
namespace {

std::string_view absolute_name(const Object& object) {
  const Record& record = object.record;
  return first_value(record["FileName"] ? record["FileName"] : record["Filename"]).text;
}

std::string_view relative_name(const Object& object) {
  return first_value(object.record["RelativeFilename"]).text;
}

/// The relative name if there is one, since the other leads to the author's disk.
std::string_view file_of(const Object& texture) {
  for (const Object* owner : {&texture, texture.first_attached("Video")}) {
    if (owner == nullptr) continue;
    if (!relative_name(*owner).empty()) return relative_name(*owner);
    if (!absolute_name(*owner).empty()) return absolute_name(*owner);
  }
  return {};
}

TextureMap placement_of(const Object& texture) {
  const Properties& properties = texture.properties;
  const auto wrap = [&](std::string_view name) {
    return properties.number(name) == 1 ? Wrap::clamp_to_edge : Wrap::repeat;
  };
  return {.sampler = {.wrap_u = wrap("WrapModeU"), .wrap_v = wrap("WrapModeV")},
          .transform =
              flipped_transform(properties.vector("Scaling", 1), properties.vector("Translation"),
                                static_cast<float>(glm::radians(properties.vector("Rotation").z)))};
}

}  // namespace

TextureReader::TextureReader(const Document& document) : context_(document.context) {
  // Of the videos that name one file, only one need have its content.
  for (const Object& video : document.objects()) {
    if (video.record.name != "Video") continue;
    const Record& content = video.record["Content"];
    if (first_value(content).text.empty()) continue;
    for (const std::string_view name : {relative_name(video), absolute_name(video)}) {
      if (!name.empty()) contents_.try_emplace(name, &content);
    }
  }
}

const Object* TextureReader::picture_within(const Object& texture) const {
  constexpr size_t most_visits = 64;
  std::vector<const Object*> met{&texture};
  for (size_t next = 0; next < std::min(met.size(), most_visits); ++next) {
    const Object& one = *met[next];
    context_.budget.visit(64 * (one.sources.size() + one.record.children.size()));
    if (one.record.name == "Texture" && !file_of(one).empty()) {
      if (met.size() > 2) {
        context_.warnings.add("the texture {} mixes several; using only {}", quote(texture.name),
                              quote(one.name));
      }
      return &one;
    }
    for (const Object::Source& source : one.sources) {
      if (source.object->record.name.ends_with("Texture")) met.push_back(source.object);
    }
  }
  context_.warnings.add("the texture {} has no picture; going on without it", quote(texture.name));
  return nullptr;
}

Bytes TextureReader::embedded(const std::string_view& file) {
  const auto found = contents_.find(file);
  if (found == contents_.end()) return {};
  const auto [entry, is_new] = decoded_.try_emplace(found->second);
  try {
    if (is_new) entry->second = read_content(*found->second);
  } catch (const Error& error) {
    context_.warnings.add("the embedded {}: {}", quote(utf8_or_western(file)), error.what());
  }
  return entry->second;
}

ClassicMap TextureReader::read(const Object& texture, UvSets& sets, size_t& sets_used) {
  const Object* const picture = picture_within(texture);
  if (picture == nullptr) return {};
  ClassicMap map{.file = std::string(file_of(*picture)), .placement = placement_of(*picture)};
  const Object* const video = picture->first_attached("Video");
  for (const std::string_view name : {file_of(*picture), absolute_name(*picture),
                                      video != nullptr ? file_of(*video) : std::string_view()}) {
    if (map.embedded.empty()) map.embedded = embedded(name);
  }
  const std::string_view set = picture->properties.text("UVSet");
  const size_t place = std::find(sets.begin(), sets.begin() + sets_used, set) - sets.begin();
  if (place == sets.size()) {
    context_.warnings.add("the texture {} needs a third set of coordinates; using the first",
                          quote(picture->name));
    return map;
  }
  sets.at(place) = set;
  sets_used = std::max(sets_used, place + 1);
  map.placement.uv_set = static_cast<uint8_t>(place);
  return map;
}

}  // namespace diorama::fbx
