#include "plan/textures/texture_store.hpp"

#include <algorithm>
#include <set>

#include "base/fail.hpp"
#include "base/parallel.hpp"
#include "base/progress_counter.hpp"

namespace diorama::render {
namespace {

using Textures = std::vector<std::shared_ptr<StreamedTexture>>;

uint32_t set_targets(const Textures& textures, uint64_t budget) {
  std::vector<Residency*> residencies;
  for (const auto& texture : textures) residencies.push_back(&texture->residency);
  return choose_targets(residencies, budget);
}

bool lacks_levels(const std::shared_ptr<StreamedTexture>& texture) {
  return texture->residency.target < texture->residency.resident;
}

/// Stored mips come in two steps, so that every texture shows something before any is sharp.
uint32_t next_delivery(const Residency& residency) {
  const uint32_t thumbnail = residency.shape.thumbnail();
  const bool in_two_steps = residency.shape.has_stored_mips && residency.resident > thumbnail;
  return in_two_steps ? std::max(residency.target, thumbnail) : residency.target;
}

uint64_t bytes_to_decode(const Residency& residency) {
  return residency.shape.bytes_from(residency.shape.has_stored_mips ? next_delivery(residency) : 0);
}

}  // namespace

bool TextureStore::configure(const TextureSettings& settings) {
  const TextureSettings old = std::exchange(settings_, settings);
  if (settings.keep_compressed != old.keep_compressed) known_.clear();
  return settings.keep_compressed != old.keep_compressed || settings.anisotropy != old.anisotropy;
}

std::shared_ptr<StreamedTexture> TextureStore::request(const Table<Texture>& textures,
                                                       const TextureUse& use, Warnings& warnings) {
  const Texture& source = textures[use.texture];
  std::weak_ptr<StreamedTexture>& known = known_[use];
  std::shared_ptr<StreamedTexture> texture = known.lock();
  if (texture && texture->recipe().source.file == source.file &&
      texture->recipe().source.levels == source.levels) {
    return texture;
  }
  known = texture = std::make_shared<StreamedTexture>(
      TextureRecipe{source, use, settings_.keep_compressed}, storage_);
  has_newcomers_ = true;
  try {
    const MipShape shape = texture->recipe().shape(settings_.largest_side);
    texture->residency = {shape, shape.level_count, shape.level_count, shape.level_count};
  } catch (const Error& error) {
    give_up(*texture, error, warnings);
  }
  return texture;
}

void TextureStore::give_up(StreamedTexture& texture, const Error& error, Warnings& warnings) {
  warnings.add("{}: {}; drawing without it", label_of(texture.recipe().source), error.what());
  texture.has_failed = has_changed_ = true;
  ++texture.version;
}

Textures TextureStore::usable_textures() {
  std::erase_if(known_, [](const auto& known) { return known.second.expired(); });
  Textures textures;
  for (const auto& [use, texture] : known_) textures.push_back(texture.lock());
  std::erase_if(textures, [](const auto& texture) { return texture->has_failed; });
  return textures;
}

void TextureStore::reset_demand() {
  has_newcomers_ = false;
  for (const auto& texture : usable_textures()) {
    texture->residency.needed = texture->residency.shape.level_count;
  }
}

uint32_t TextureStore::count_pending() {
  const Textures textures = usable_textures();
  set_targets(textures, settings_.memory_budget);
  return static_cast<uint32_t>(std::ranges::count_if(textures, lacks_levels));
}

/// Frees what the budget has no room for, and returns the textures that should get more.
Textures TextureStore::plan(Warnings& warnings) {
  Textures textures = usable_textures();
  const uint32_t blur = set_targets(textures, settings_.memory_budget);
  if (blur > std::exchange(blur_, blur)) {
    warnings.add(
        "textures are {} times less sharp than this view needs, to fit in {} MiB; raise "
        "textures.memory_budget",
        1U << blur, settings_.memory_budget >> 20);
  }
  for (const auto& texture : textures) {
    if (texture->residency.target <= texture->residency.resident) continue;
    texture->trim(texture->residency.target);
    has_changed_ = true;
  }
  std::erase_if(textures, std::not_fn(lacks_levels));
  return textures;
}

bool TextureStore::load(Warnings& warnings, const ProgressCallback& progress) {
  deliveries_.clear();
  Textures lacking = plan(warnings);
  // With the largest first, the cores finish together.
  std::ranges::stable_sort(lacking, std::greater(),
                           [](const auto& one) { return one->recipe().source.file.size(); });
  ProgressCounter counter(progress, "decoding textures", lacking.size());
  std::mutex mutex;
  // Each is uploaded as soon as it is ready, so only a few are ever held decoded on the host.
  parallel_in_order(lacking.size(), [&](size_t index) {
    StreamedTexture& texture = *lacking[index];
    const auto& [shape, resident, needed, target] = texture.residency;
    std::vector<Image> levels;
    try {
      levels = texture.recipe().make_levels(shape, target, resident);
    } catch (const Error& error) {
      const std::scoped_lock lock(mutex);
      give_up(texture, error, warnings);
    }
    const std::scoped_lock lock(mutex);
    if (!levels.empty()) texture.extend(levels);
    has_changed_ = true;
    counter.advance();
  });
  return has_changed_;
}

void TextureStore::stream(Warnings& warnings) {
  plan(warnings);
  deliveries_.remove_if([&](Delivery& delivery) { return !is_still_wanted(delivery, warnings); });
  upload_deliveries();
  start_deliveries(plan(warnings));
}

/// Takes in the delivery's levels if they are ready, less those that are no longer wanted.
bool TextureStore::is_still_wanted(Delivery& delivery, Warnings& warnings) {
  const std::shared_ptr<StreamedTexture> texture = delivery.texture.lock();
  if (!texture || texture->residency.resident != delivery.end) return false;
  if (delivery.decoding.valid()) {
    if (delivery.decoding.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
      return true;
    try {
      delivery.levels = delivery.decoding.get();
    } catch (const Error& error) {
      give_up(*texture, error, warnings);
    }
  }
  const size_t wanted = delivery.end - texture->residency.target;
  if (delivery.levels.size() > wanted) {
    delivery.levels.erase(delivery.levels.begin(),
                          delivery.levels.end() - static_cast<ptrdiff_t>(wanted));
  }
  return !delivery.levels.empty();
}

void TextureStore::upload_deliveries() {
  std::multimap<size_t, Delivery*> levels_by_size;
  for (Delivery& delivery : deliveries_) {
    for (const Image& level : delivery.levels)
      levels_by_size.emplace(level.pixels.size(), &delivery);
  }
  // A level that exceeds the budget by itself goes alone.
  std::map<Delivery*, uint32_t> granted;
  uint64_t bytes = 0;
  for (const auto& [size, delivery] : levels_by_size) {
    if (bytes > 0 && bytes + size > settings_.upload_budget) break;
    bytes += size;
    ++granted[delivery];
  }
  for (const auto& [delivery, count] : granted) {
    delivery->texture.lock()->extend(std::span(delivery->levels).last(count));
    delivery->levels.resize(delivery->levels.size() - count);
    delivery->end -= count;
    has_changed_ = true;
  }
  deliveries_.remove_if(
      [](const Delivery& one) { return !one.decoding.valid() && one.levels.empty(); });
}

void TextureStore::start_deliveries(Textures lacking) {
  constexpr uint64_t most_bytes_under_way = 256 << 20;
  uint64_t bytes = 0;
  std::set<std::shared_ptr<StreamedTexture>> served;
  for (const Delivery& delivery : deliveries_) {
    bytes += delivery.bytes;
    served.insert(delivery.texture.lock());
  }
  std::erase_if(lacking, [&](const auto& texture) { return served.contains(texture); });
  std::ranges::stable_sort(lacking, {},
                           [](const auto& one) { return bytes_to_decode(one->residency); });
  for (const auto& texture : lacking) {
    if (bytes > most_bytes_under_way) return;
    const Residency& residency = texture->residency;
    deliveries_.push_back({texture, residency.resident, bytes_to_decode(residency),
                           background_.start([recipe = texture->recipe(), residency] {
                             return recipe.make_levels(residency.shape, next_delivery(residency),
                                                       residency.resident);
                           })});
    bytes += deliveries_.back().bytes;
  }
}

}  // namespace diorama::render
