#include "formats/gltf/animations.hpp"

#include <charconv>
#include <map>

#include "formats/gltf/metadata.hpp"
#include "formats/gltf/pointers.hpp"
#include "formats/keys.hpp"
#include "formats/text.hpp"
#include "scene/properties.hpp"

namespace diorama::gltf {
namespace {

template <class Element>
SharedArray<float> flattened(const SharedArray<Element>& array) {
  return {array.owner(), view_as<float>(std::as_bytes(array.span()))};
}

Interpolation read_interpolation(const Json& json) {
  const std::string_view name = json.text("LINEAR");
  if (name == "STEP") return Interpolation::step;
  if (name == "CUBICSPLINE") return Interpolation::cubic_spline;
  if (name != "LINEAR") fail("its interpolation {} is unknown", quote(name));
  return Interpolation::linear;
}

class ClipReader {
 public:
  ClipReader(const Document& document, Accessors& accessors, std::span<const NodeId> nodes,
             const Scene& scene)
      : document_(document), accessors_(accessors), nodes_(nodes), scene_(scene) {}

  Clip read(const Json& json) {
    Clip clip{.name = name_of(json), .metadata = read_metadata(document_, json)};
    const JsonArray samplers(json["samplers"], "sampler");
    JsonArray(json["channels"], "channel").for_each([&](const Json& source) {
      try {
        std::optional<Channel> channel = read_target(source["target"].required());
        if (!channel) return;
        read_keys(samplers[samplers.index_of(source["sampler"])], *channel);
        clip.channels.push_back(*std::move(channel));
      } catch (const Error& error) {
        document_.warn("leaving out {}: {}", source.name(), error.what());
      }
    });
    return clip;
  }

 private:
  /// Returns nothing for a node of another scene.
  std::optional<Channel> read_target(const Json& json) {
    std::string_view path = json["path"].required().text();
    Target target;
    if (path == "pointer") {
      path = json.extension("KHR_animation_pointer")["pointer"].required().text();
      target = take_element(path);
    } else if (json["node"]) {
      target = nodes_[document_.nodes.index_of(json["node"])];
    } else {
      fail("it names no node");
    }
    if (target == Target(NodeId())) return std::nullopt;

    const auto [found, is_new] = known_paths_.try_emplace({target.index(), path});
    if (Channel parsed{target}; is_new && parse_property_path(path, parsed)) found->second = parsed;
    if (!found->second) fail("{} cannot be animated", quote(path));
    Channel channel = *found->second;
    channel.target = target;
    return channel;
  }

  /// Takes the table and the index off the front of a pointer.
  Target take_element(std::string_view& pointer) const {
    const auto* table = std::ranges::find_if(
        pointer_tables, [&](std::string_view start) { return pointer.starts_with(start); });
    if (table == std::end(pointer_tables)) fail("{} cannot be animated", quote(pointer));
    uint32_t index = 0;
    const auto [rest, error] =
        std::from_chars(pointer.begin() + table->size(), pointer.end(), index);
    const std::array<Target, 4> targets{index < nodes_.size() ? nodes_[index] : NodeId(),
                                        scene_.lights.id_at(index), scene_.cameras.id_at(index),
                                        scene_.materials.id_at(index)};
    const Target& target = targets.at(table - pointer_tables);
    const bool exists =
        table == pointer_tables ? index < nodes_.size() : has_target(scene_, target);
    if (error != std::errc() || rest == pointer.end() || *rest != '/' || !exists)
      fail("{} names nothing", quote(pointer));
    pointer = {rest + 1, pointer.end()};
    return target;
  }

  SharedArray<float> read_values(const Json& output, Property property) const {
    switch (property_width(property)) {
      case 2: return flattened(accessors_.read<glm::vec2>(output));
      case 3: return flattened(accessors_.read<glm::vec3>(output));
      case 4: return flattened(accessors_.read<glm::vec4>(output));
      default: return accessors_.read<float>(output);
    }
  }

  void read_keys(const Json& sampler, Channel& channel) const {
    Budget& budget = document_.context.budget;
    channel.interpolation = read_interpolation(sampler["interpolation"]);
    channel.times = accessors_.read<float>(sampler["input"].required());
    channel.values = read_values(sampler["output"].required(), channel.property);
    const size_t bytes = channel.times.span().size_bytes() + channel.values.span().size_bytes();
    budget.visit(bytes);
    if (const float scale = scale_from_gltf(channel.property); scale != 1) {
      budget.allocate(bytes);
      channel.values = scaled(channel.values, scale);
    }
    if (!has_rising_times(channel)) {
      budget.allocate(bytes);
      if (!std::ranges::is_sorted(channel.times))
        document_.warn("the times of {} are out of order; sorting them", sampler.name());
      sort_keys(channel);
    }
    validate(channel);
  }

  const Document& document_;
  Accessors& accessors_;
  std::span<const NodeId> nodes_;
  const Scene& scene_;
  std::map<std::pair<size_t, std::string_view>, std::optional<Channel>> known_paths_;
};

}  // namespace

void read_animations(const Document& document, Accessors& accessors, std::span<const NodeId> nodes,
                     Scene& scene) {
  ClipReader reader(document, accessors, nodes, scene);
  document.animations.for_each([&](const Json& json) { scene.clips.add(reader.read(json)); });
}

}  // namespace diorama::gltf
