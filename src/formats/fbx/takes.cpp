#include "formats/fbx/takes.hpp"

#include "base/parallel.hpp"
#include "formats/encoding.hpp"

namespace diorama::fbx {
namespace {

/// Channels are called X, Y and Z, or for the property if it is one number.
size_t component_named(std::string_view name) {
  if (name.starts_with("d|")) name.remove_prefix(2);
  return name == "Y" ? 1 : (name == "Z" ? 2 : 0);
}

/// Sets the take's span, which is that of its keys unless the file gives one.
void set_span(Take& take, double start, double stop) {
  if (!(stop > start && std::isfinite(stop - start))) {
    start = INFINITY;
    stop = -INFINITY;
    for (const auto& [object, tracks] : take.tracks) {
      for (const Track& track : tracks) {
        for (const std::shared_ptr<const Curve>& curve : track.curves) {
          start = curve ? std::min(start, curve->keys.front().time) : start;
          stop = curve ? std::max(stop, curve->keys.back().time) : stop;
        }
      }
    }
  }
  take.start = start;
  take.stop = stop;
}

bool has_curves(const Take& take) {
  return std::ranges::any_of(take.tracks, [](const auto& entry) {
    return std::ranges::any_of(entry.second, [](const Track& track) {
      return track.curves[0] || track.curves[1] || track.curves[2];
    });
  });
}

/// Null if it has no keys.
std::shared_ptr<const Curve> shared_curve(const Record& record, const Document& document) {
  Curve curve = read_curve(record, document);
  return curve.keys.empty() ? nullptr : std::make_shared<const Curve>(std::move(curve));
}

/// Version 7 connects curves to curve nodes, and those to both a layer and a property.
class StackReader {
 public:
  explicit StackReader(const Document& document) : document_(document) {
    std::vector<const Object*> curves;
    for (const Object& object : document.objects()) {
      if (object.record.name == "AnimationCurve") curves.push_back(&object);
      for (const auto& [source, property] : object.sources) {
        if (source->record.name == "AnimationCurveNode" && !property.empty())
          driven_[source].push_back({&object, property});
      }
    }
    for (const Object* curve : curves) curves_[curve] = nullptr;
    parallel_for(curves.size(), [&](size_t i) {
      curves_.at(curves[i]) = shared_curve(curves[i]->record, document);
    });
  }

  Take read(const Object& stack) {
    Take take{stack.name};
    const std::vector<const Object*> layers = stack.attached("AnimationLayer");
    for (const Object* layer : layers) {
      if (layer->properties.number("Mute") != 0) continue;
      document_.context.budget.visit(sizeof(Track) * layer->sources.size());
      for (const Object* node : layer->attached("AnimationCurveNode"))
        add_tracks(*node, layer == layers.front() ? nullptr : layer, take);
    }
    const double tick = document_.seconds_per_tick();
    set_span(take, tick * stack.properties.number("LocalStart"),
             tick * stack.properties.number("LocalStop"));
    return take;
  }

 private:
  void add_tracks(const Object& node, const Object* layer, Take& take) {
    const std::vector<Object::Source>& targets = driven_[&node];
    document_.context.budget.allocate(sizeof(Track) * targets.size() + node.sources.size() +
                                      node.properties.own().size());
    Track track{.layer = layer};
    for (const Properties::Entry& entry : node.properties.own()) {
      if (entry.name.starts_with("d|"))
        track.constants.at(component_named(entry.name)) = entry.numbers.x;
    }
    for (const auto& [curve, channel] : node.sources) {
      if (curves_.contains(curve)) track.curves.at(component_named(channel)) = curves_.at(curve);
    }
    for (const auto& [object, property] : targets) {
      track.property = property;
      take.tracks[object].push_back(track);
    }
  }

  const Document& document_;
  absl::flat_hash_map<const Object*, std::shared_ptr<const Curve>> curves_;
  absl::flat_hash_map<const Object*, std::vector<Object::Source>> driven_;  // By curve node.
};

Track read_channel(const Record& channel, std::string_view property, const Document& document) {
  Track track{property};
  const auto read_component = [&](const Record& record, size_t component) {
    track.curves.at(component) = shared_curve(record, document);
    if (const Value constant = first_value(record["Default"]))
      track.constants.at(component) = constant.number;
  };
  if (!channel["Channel"]) read_component(channel, 0);
  for (const Record& child : channel.children) {
    if (child.name == "Channel") read_component(child, component_named(first_value(child).text));
  }
  return track;
}

void read_channels(const Record& owner, const Document& document, std::vector<Track>& tracks) {
  static const std::map<std::string_view, std::string_view> long_names{
      {"T", "Lcl Translation"}, {"R", "Lcl Rotation"}, {"S", "Lcl Scaling"}};
  const auto add = [&](const Record& channel) {
    if (channel.name != "Channel") return;
    document.context.budget.allocate(sizeof(Track));
    const std::string_view name = first_value(channel).text;
    tracks.push_back(
        read_channel(channel, long_names.contains(name) ? long_names.at(name) : name, document));
  };
  for (const Record& channel : owner.children) {
    const bool is_group = first_value(channel).text == "Transform";
    std::ranges::for_each(is_group ? std::span(channel.children) : std::span(&channel, 1), add);
  }
}

/// Version 6 nests channels within the names of objects.
Take read_nested_take(const Record& record, const Document& document) {
  Take take{utf8_or_western(first_value(record).text)};
  for (const Record& owner : record.children) {
    const Object* const object =
        owner.children.empty() ? nullptr : document.find(first_value(owner));
    if (object != nullptr) read_channels(owner, document, take.tracks[object]);
  }
  ValueReader span(record["LocalTime"]);
  const double start = span.next().number * document.seconds_per_tick();
  set_span(take, start, span.next().number * document.seconds_per_tick());
  return take;
}

}  // namespace

std::span<const Track> Take::tracks_of(const Object& object) const {
  const auto found = tracks.find(&object);
  return found != tracks.end() ? found->second : std::span<const Track>();
}

std::vector<Take> read_takes(const Document& document) {
  std::vector<Take> takes;
  StackReader stacks(document);
  for (const Object& object : document.objects()) {
    if (object.record.name == "AnimationStack") takes.push_back(stacks.read(object));
  }
  for (const Record& record : document.root()["Takes"].children) {
    if (record.name == "Take") takes.push_back(read_nested_take(record, document));
  }
  std::erase_if(takes, std::not_fn(has_curves));
  return takes;
}

}  // namespace diorama::fbx
