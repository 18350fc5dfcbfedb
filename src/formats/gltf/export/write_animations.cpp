#include <algorithm>

#include "base/bytes.hpp"
#include "formats/gltf/export/output.hpp"
#include "formats/gltf/pointers.hpp"
#include "formats/keys.hpp"
#include "scene/properties.hpp"

namespace diorama::gltf {
namespace {

std::string path_in(const Scene& scene, const Channel& channel) {
  const auto* camera = std::get_if<CameraId>(&channel.target);
  const auto* material = std::get_if<MaterialId>(&channel.target);
  return property_path(channel,
                       (camera && scene.cameras[*camera].projection == Projection::orthographic) ||
                           (material && scene.materials[*material].specular_glossiness.enabled));
}

/// glTF wants a weight for each target, no more and no fewer.
SharedArray<float> with_width(const Channel& channel, size_t width) {
  const size_t had = channel.width();
  if (had == width) return channel.values;
  std::vector<float> values(channel.values.size() / had * width);
  for (size_t i = 0; i < values.size(); ++i)
    values[i] = i % width < had ? channel.values[i / width * had + i % width] : 0;
  return values;
}

SharedArray<float> unit_rotations(const Channel& channel) {
  const size_t stride = channel.interpolation == Interpolation::cubic_spline ? 12 : 4;
  std::vector<float> values(channel.values.begin(), channel.values.end());
  for (size_t key = 0; key < channel.times.size(); ++key) {
    const auto value = values.begin() + static_cast<ptrdiff_t>(key * stride + stride / 12 * 4);
    std::ranges::copy(sample(channel, channel.times[key]), value);
  }
  return values;
}

class ClipWriter {
 public:
  ClipWriter(Output& output, const WrittenTargets& targets) : output_(output), targets_(targets) {}

  /// Absent if no channel can be written.
  JsonText write(const Clip& clip) {
    validate(clip);
    JsonRows samplers;
    JsonText channels;
    for (const Channel& channel : clip.channels) {
      if (!has_target(output_.scene, channel.target)) continue;
      const bool is_weight =
          channel.property == Property::weights || channel.property == Property::weight;
      if (is_weight && channel.part >= targets_of(channel)) continue;
      channels.push(
          JsonText().set("sampler", samplers.add(sampler(channel))).set("target", target(channel)));
    }
    if (!channels) return {};
    return output_.finish(JsonText().set("channels", channels).set("samplers", samplers.text()),
                          clip.name, clip.metadata);
  }

 private:
  size_t targets_of(const Channel& channel) const {
    return output_.target_count(output_.scene.nodes[std::get<NodeId>(channel.target)].mesh);
  }

  JsonText target(const Channel& channel) {
    const uint32_t index = std::visit(
        [&]<class Row>(Id<Row> id) { return std::get<const Written<Row>&>(targets_).at(id); },
        channel.target);
    const std::string path = path_in(output_.scene, channel);
    if (channel.property <= Property::weights)
      return JsonText().set("node", index).set("path", path);
    const std::string pointer =
        fmt::format("{}{}/{}", pointer_tables[channel.target.index()], index, path);
    JsonText extensions;
    output_.extend(extensions, "KHR_animation_pointer", JsonText().set("pointer", pointer));
    return JsonText().set("path", "pointer").set("extensions", extensions);
  }

  JsonText sampler(Channel channel) {
    if (!has_rising_times(channel)) sort_keys(channel);
    if (channel.property == Property::visible) channel = as_steps(channel);
    constexpr const char* names[] = {"STEP", "LINEAR", "CUBICSPLINE"};
    const auto [found, is_new] = inputs_.try_emplace({channel.times.data(), channel.times.size()});
    if (is_new) {
      found->second = output_.accessors.add(
          describe_accessor(ComponentType::float32, 1, channel.times.size())
              .set("min", JsonText().push(double{channel.times[0]}))
              .set("max", JsonText().push(double{channel.times.span().back()}))
              .set("bufferView", output_.add_view(share_bytes(channel.times))));
    }
    return JsonText()
        .set("input", found->second)
        .set("output", output_.accessors.add(values(channel)))
        .set("interpolation", names[static_cast<int>(channel.interpolation)]);
  }

  static Channel as_steps(Channel channel) {
    std::vector<float> values;
    for (const float time : channel.times) values.push_back(sample(channel, time)[0] != 0 ? 1 : 0);
    channel.values = std::move(values);
    channel.interpolation = Interpolation::step;
    return channel;
  }

  JsonText values(const Channel& channel) {
    SharedArray<float> numbers = channel.values;
    if (channel.property == Property::visible) {
      const SharedArray flags(std::vector<uint8_t>(numbers.begin(), numbers.end()));
      return describe_accessor(ComponentType::uint8, 1, flags.size())
          .set("bufferView", output_.add_view(share_bytes(flags)));
    }
    if (channel.property == Property::weights) numbers = with_width(channel, targets_of(channel));
    if (channel.property == Property::rotation) numbers = unit_rotations(channel);
    if (const float scale = scale_from_gltf(channel.property); scale != 1)
      numbers = scaled(numbers, 1 / scale);
    const size_t width = std::max<size_t>(property_width(channel.property), 1);
    return describe_accessor(ComponentType::float32, static_cast<int>(width),
                             numbers.size() / width)
        .set("bufferView", output_.add_view(share_bytes(numbers)));
  }

  Output& output_;
  const WrittenTargets& targets_;
  std::map<std::pair<const float*, size_t>, uint32_t> inputs_;
};

}  // namespace

AnimatedPaths::AnimatedPaths(const Scene& scene) {
  for (const ClipId clip : scene.clips.ids()) {
    for (const Channel& channel : scene.clips[clip].channels) {
      if (!suits_target(channel) || !has_target(scene, channel.target)) continue;
      paths_.emplace(channel.target, path_in(scene, channel));
      if (channel.property >= Property::map_offset) with_moving_maps_.insert(channel.target);
    }
  }
}

bool AnimatedPaths::has(const Target& target, const std::string& start) const {
  const auto found = paths_.lower_bound({target, start});
  return found != paths_.end() && found->first == target && found->second.starts_with(start);
}

void write_animations(Output& output, const WrittenTargets& targets, JsonText& root) {
  ClipWriter writer(output, targets);
  JsonText clips;
  for (const ClipId id : output.scene.clips.ids()) {
    const JsonText clip = writer.write(output.scene.clips[id]);
    if (!clip) output.warnings.add("leaves out the empty clip '{}'", output.scene.clips[id].name);
    clips.push(clip);
  }
  root.set("animations", clips);
  if (!output.scene.sprites.empty())
    output.warnings.add("leaves out {} sprites, which glTF cannot hold",
                        output.scene.sprites.size());
}

}  // namespace diorama::gltf
