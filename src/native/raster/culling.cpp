#include "native/raster/culling.hpp"

#include <atomic>

#include <absl/container/inlined_vector.h>

#include "base/parallel.hpp"

namespace diorama::render::native {
namespace {

constexpr uint32_t clusters_per_item = 64;

/// An object as the tests of its clusters need it.
struct Placement {
  Placement(const ObjectData& data, const GeometryView& mesh, const ViewData& view)
      : object(data),
        geometry(mesh),
        translation(from_camera(data, view)),
        clip(clip_from_object(data, view)) {
    const glm::mat3 m = data.linear * (1 / data.scale);
    const glm::mat3 cofactors(glm::cross(m[1], m[2]), glm::cross(m[2], m[0]),
                              glm::cross(m[0], m[1]));
    const float volume = glm::dot(m[0], cofactors[0]);
    // A flattened object has no inverse, and gets an eye that no cone faces away from.
    if (std::abs(volume) > 1e-6F) {
      const glm::vec3 seen_from = (glm::vec3(view.eye) - view.eye.w * translation) / data.scale;
      eye = {seen_from * cofactors / volume, view.eye.w};
    }
  }

  /// Neighbouring levels must come to exactly the same answer about the deviation that they share,
  /// so there is one copy of this code.
  [[gnu::noinline]] bool accepts(glm::vec2 law, const Deviation& deviation) const {
    const glm::vec3 center = object.linear * (deviation.center - geometry.origin) + translation;
    const float distance = glm::length(center) - deviation.radius * object.scale;
    return deviation.error * object.scale <= law.x + law.y * std::max(distance, 0.0F);
  }

  bool has_detail_of(const Cluster& cluster, glm::vec2 law) const {
    return (cluster.own.error == 0 || accepts(law, cluster.own)) &&
           (cluster.coarser.error == endless_error ||
            (cluster.coarser.error != 0 && !accepts(law, cluster.coarser)));
  }

  bool sees_only_backs(const Cluster& cluster, const glm::vec3& center,
                       const glm::vec3& extent) const {
    if (cluster.cone[3] == 127) return false;
    const glm::vec3 axis(cluster.cone[0], cluster.cone[1], cluster.cone[2]);
    const glm::vec3 ray = center * eye.w - glm::vec3(eye);
    const float sine = static_cast<float>(cluster.cone[3]) / 127;
    return glm::dot(ray, axis) >
           (sine * glm::length(ray) + 2 * glm::length(extent) * eye.w) * glm::length(axis);
  }

  const ObjectData& object;
  const GeometryView& geometry;
  glm::vec3 translation;
  glm::mat4 clip;
  glm::vec4 eye{0.0F};  // In the object's space, as `ViewData::eye` is in the world's.
};

void raise_atomically(float& place, float value) {
  const std::atomic_ref shared(place);
  float known = shared.load(std::memory_order_relaxed);
  while (known < value && !shared.compare_exchange_weak(known, value, std::memory_order_relaxed)) {
  }
}

}  // namespace

/// Tests some items of one wave, on one thread.
class Culling::Task {
 public:
  Task(const Culling& culling, uint32_t wave, Findings& findings)
      : culling_(culling),
        target_(culling.target_),
        view_(target_.view.data),
        forward_(target_.view.forward()),
        law_(target_.lod_error * view_.pixel_size),
        least_pixel_size_(target_.view.corner_pixel_size()),
        wave_(wave),
        findings_(findings) {}

  void test(const Item& item) {
    if (item.kind == Item::Kind::object) return test_postponed_object(item);
    use_style_of(item.kind == Item::Kind::block ? item.index : item.index / objects_per_block);
    item.kind == Item::Kind::block ? test_block(item) : test_clusters(item);
  }

  /// Call it after the last test.
  void open_visible_objects() {
    findings_.objects_visible += visible_.size();
    prefetch_visible();
    for (const auto [index, distance] : visible_) {
      use_style_of(index / objects_per_block);
      const uint32_t count = useful_clusters(culling_.objects_.objects()[index], distance);
      for (uint32_t first = 0; first < count; first += clusters_per_item) {
        const Item some{Item::Kind::clusters, static_cast<uint8_t>(wave_),
                        static_cast<uint16_t>(std::min(count - first, clusters_per_item)), index,
                        first};
        count <= clusters_per_item ? test_clusters(some) : findings_.postponed.push_back(some);
      }
    }
  }

 private:
  struct VisibleObject {
    uint32_t index;
    float distance;
  };

  /// Each step from an object to its clusters may miss the cache, so all objects take it together.
  /// GCC drops a call that does nothing but prefetch.
  [[gnu::always_inline]] void prefetch_visible() const {
    const auto geometry_of = [&](const VisibleObject& one) -> const GeometryView& {
      return culling_.geometries_.of(culling_.objects_.objects()[one.index]);
    };
    for (const VisibleObject& one : visible_) __builtin_prefetch(&geometry_of(one));
    for (const VisibleObject& one : visible_) {
      const std::span<const Cluster> clusters = geometry_of(one).clusters;
      __builtin_prefetch(clusters.data());
      if (!clusters.empty()) __builtin_prefetch(&clusters[clusters.size() / 2].coarser.error);
    }
  }

  void use_style_of(uint32_t block) {
    style_ = &target_.styles[culling_.objects_.blocks()[block].bucket];
    margin_ = target_.margin + 1.0F / 128;
    if (!style_->state.has_faces() || style_->edges != nullptr) margin_ += 1;
    if (style_->state.has(feature_points)) margin_ += target_.point_size;
  }

  /// `distance` is that of its nearest point along the view.
  bool passes(const Footprint& footprint, float distance, Item item) {
    if (!target_.drops_anything) return true;
    if (!footprint.is_seen) return false;
    if (target_.wave_count == 1) return true;
    if (footprint.is_in_front && wave_ > 0 &&
        culling_.buffer_.hides(footprint.pixels, footprint.nearest_depth)) {
      return false;
    }
    if (wave_ + 1 >= target_.wave_count || distance < culling_.wave_ends_[wave_]) return true;
    item.wave = culling_.wave_at(distance);
    if (footprint.is_in_front) {
      item.low_pixel = footprint.pixels.low;
      item.high_pixel = footprint.pixels.high;
      item.nearest_depth = footprint.nearest_depth;
    }
    findings_.postponed.push_back(item);
    return false;
  }

  bool box_passes(glm::vec3 center, const glm::vec3& extent, const Item& item) {
    center -= view_.origin_high;
    return passes({{view_.clip_from_world, center, extent}, view_.resolution, margin_},
                  glm::dot(center, forward_) - glm::dot(extent, glm::abs(forward_)), item);
  }

  void test_block(const Item& item) {
    const BlockData& block = culling_.objects_.blocks()[item.index];
    if (!box_passes(block.center, block.extent, item)) return;
    uint32_t pending = block.occupied & (target_.only.empty() ? ~0U : target_.only[item.index]);
    for (; pending != 0; pending &= pending - 1)
      test_object(item.index * objects_per_block + std::countr_zero(pending));
  }

  void test_object(uint32_t index) {
    const BoxBlock& boxes = culling_.objects_.boxes()[index / objects_per_block];
    const uint32_t lane = index % objects_per_block;
    const glm::vec3 center(boxes.center[0][lane], boxes.center[1][lane], boxes.center[2][lane]);
    const glm::vec3 extent(boxes.extent[0][lane], boxes.extent[1][lane], boxes.extent[2][lane]);
    // A large box may cross two of the frustum's planes and still pass it by.
    if (target_.drops_anything &&
        (glm::any(glm::lessThan(center + extent, view_.frustum.low)) ||
         glm::any(glm::greaterThan(center - extent, view_.frustum.high)))) {
      return;
    }
    const Item item{.kind = Item::Kind::object,
                    .index = index,
                    .center_distance = glm::distance(center, view_.origin_high)};
    if (extent.x >= 0 && box_passes(center, extent, item)) accept_object(item);
  }

  void test_postponed_object(const Item& item) {
    if (!culling_.buffer_.hides({item.low_pixel, item.high_pixel}, item.nearest_depth))
      accept_object(item);
  }

  void accept_object(const Item& item) {
    const ObjectData* object = &culling_.objects_.objects()[item.index];
    __builtin_prefetch(object);
    __builtin_prefetch(reinterpret_cast<const std::byte*>(object + 1) - 1);
    visible_.push_back({item.index, item.center_distance});
  }

  /// A cluster is of no use where what replaces it is accepted, and clusters are sorted by that.
  uint32_t useful_clusters(const ObjectData& object, float distance) const {
    const std::span<const Cluster> clusters = culling_.geometries_.of(object).clusters;
    const float allowed =
        (law_.x + law_.y * std::max(distance - object.reach, 0.0F)) / (1.001F * object.scale);
    const auto may_serve = [&](const Cluster& one) { return !(one.coarser.error < allowed); };
    return static_cast<uint32_t>(std::ranges::partition_point(clusters, may_serve) -
                                 clusters.begin());
  }

  void test_clusters(const Item& item) {
    const ObjectData& object = culling_.objects_.objects()[item.index];
    const Placement placement(object, culling_.geometries_.of(object), view_);
    const bool is_chosen = item.kind == Item::Kind::chosen_cluster;
    const bool has_backs = target_.drops_anything && !style_->state.double_sided && !is_chosen;
    const glm::vec3 forward = forward_ * object.linear;
    float least_footprint = std::numeric_limits<float>::infinity();
    for (uint32_t i = item.first_cluster; i < item.first_cluster + item.cluster_count; ++i) {
      const Cluster& cluster = placement.geometry.clusters[i];
      if (!is_chosen && !placement.has_detail_of(cluster, law_)) continue;
      const glm::vec3 low = (cluster.low - placement.geometry.origin) * 0.5F;
      const glm::vec3 high = (cluster.high - placement.geometry.origin) * 0.5F;
      const glm::vec3 center = low + high;
      const glm::vec3 extent = high - low + 1e-6F * glm::abs(center);
      if (has_backs && placement.sees_only_backs(cluster, center, extent)) continue;
      const Footprint footprint({placement.clip, center, extent}, view_.resolution, margin_);
      const float distance = glm::dot(forward_, placement.translation) + glm::dot(forward, center) -
                             glm::dot(glm::abs(forward), extent);
      if (!passes(footprint, distance, {Item::Kind::chosen_cluster, 0, 1, item.index, i})) continue;
      for (const DrawStyle* style : {style_->is_drawn ? style_ : nullptr, style_->edges}) {
        if (style != nullptr)
          findings_.drawn.push_back({&cluster, &placement.geometry, &object, style});
      }
      least_footprint =
          std::min(least_footprint, std::max(footprint.least_w, 0.0F) * cluster.uv_density);
    }
    if (!style_->needs_textures || std::isinf(least_footprint)) return;
    const float uv_per_pixel = least_footprint * least_pixel_size_ / object.scale;
    raise_atomically(culling_.texture_demand_[object.material],
                     1 / std::clamp(uv_per_pixel, 1e-30F, 1e30F));
  }

  const Culling& culling_;
  const CullingView& target_;
  const ViewData& view_;
  glm::vec3 forward_;
  glm::vec2 law_;
  float least_pixel_size_;
  uint32_t wave_;
  Findings& findings_;
  const DrawStyle* style_ = nullptr;
  float margin_ = 0.0F;
  absl::InlinedVector<VisibleObject, 256> visible_;
};

Culling::Culling(const SceneMirror& scene, const HostGeometries& geometries,
                 const CullingView& target, const VisibilityBuffer& buffer,
                 std::span<float> texture_demand)
    : objects_(scene.objects()),
      geometries_(geometries),
      target_(target),
      buffer_(buffer),
      texture_demand_(texture_demand),
      waves_(target.wave_count + 1) {
  spread_waves();
  const std::span<const BlockData> blocks = objects_.blocks().elements();
  for (uint32_t index = 0; index < blocks.size(); ++index) {
    const DrawStyle& style = target.styles[blocks[index].bucket];
    if (blocks[index].occupied == 0 || !(style.is_drawn || style.edges != nullptr)) continue;
    (style.is_layer ? waves_.back() : waves_.front()).push_back({.index = index});
  }
}

/// In perspective, each of the first few reaches farther than the last by the same factor. Any more
/// divide the objects evenly, so that those in a crowd can hide one another.
void Culling::spread_waves() {
  const Box& bounds = objects_.bounds();
  const glm::dvec3 forward = target_.view.forward();
  const double middle = glm::dot(bounds.center() - target_.view.position, forward);
  const double half = glm::dot(bounds.size(), glm::abs(forward)) / 2;
  const double far = std::max(middle + half, 1e-30);
  const double near = std::max(middle - half, far / 256);
  const bool is_perspective = target_.view.data.eye.w != 0;
  const uint32_t few = std::min(target_.wave_count, 16U);
  for (uint32_t wave = 1; wave < few; ++wave) {
    const double share = static_cast<double>(wave) / few;
    wave_ends_.push_back(static_cast<float>(is_perspective ? near * std::pow(far / near, share)
                                                           : std::lerp(near, far, share)));
  }
  const size_t more = target_.wave_count - few;
  if (more == 0) return;
  const std::span<const BlockData> blocks = objects_.blocks().elements();
  std::vector<float> distances;
  for (size_t i = 0; i < blocks.size(); i += divide_up(blocks.size(), 16 * more)) {
    const float distance =
        glm::dot(blocks[i].center - target_.view.data.origin_high, target_.view.forward());
    distances.push_back(distance > 0 ? distance : 0);
  }
  std::ranges::sort(distances);
  for (size_t wave = 1; wave <= more; ++wave)
    wave_ends_.push_back(distances[wave * distances.size() / (more + 1)]);
  std::ranges::sort(wave_ends_);
}

uint8_t Culling::wave_at(float distance) const {
  return static_cast<uint8_t>(std::ranges::upper_bound(wave_ends_, distance) - wave_ends_.begin());
}

void Culling::add_wave(uint32_t wave, std::vector<DrawnCluster>& drawn) {
  constexpr size_t most_tasks = 256;
  constexpr size_t least_items = 8;
  const size_t first = drawn.size();
  // A large object comes back as more items of the same wave, which all cores then share.
  while (!waves_[wave].empty()) {
    const std::vector<Item> items = std::exchange(waves_[wave], {});
    const size_t each = std::max(divide_up(items.size(), most_tasks), least_items);
    const size_t task_count = divide_up(items.size(), each);
    findings_.resize(std::max(findings_.size(), task_count));
    parallel_chunks(items.size(), each, [&](size_t begin, size_t end) {
      Task task(*this, wave, findings_[begin / each]);
      for (size_t i = begin; i < end; ++i) task.test(items[i]);
      task.open_visible_objects();
    });
    for (Findings& found : std::span(findings_).first(task_count)) {
      drawn.insert(drawn.end(), found.drawn.begin(), found.drawn.end());
      for (const Item& item : found.postponed) waves_[item.wave].push_back(item);
      objects_visible_ += std::exchange(found.objects_visible, 0);
      found.drawn.clear();
      found.postponed.clear();
    }
  }
  const auto rank = [](const DrawnCluster& one) { return one.style->rank; };
  const std::span<DrawnCluster> added = std::span(drawn).subspan(first);
  if (!std::ranges::is_sorted(added, {}, rank)) std::ranges::stable_sort(added, {}, rank);
}

}  // namespace diorama::render::native
