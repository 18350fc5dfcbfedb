#pragma once

#include <list>
#include <map>
#include <memory>

#include "base/background.hpp"
#include "base/warnings.hpp"
#include "diorama/progress.hpp"
#include "diorama/table.hpp"
#include "plan/textures/streamed_texture.hpp"

namespace diorama::render {

/// The texture options, with the device's preferences filled in.
struct TextureSettings {
  float anisotropy = 1.0F;
  bool keep_compressed = false;
  uint64_t memory_budget = 0;  ///< In bytes, like `upload_budget`.
  uint64_t upload_budget = 0;
  uint32_t largest_side = 0;  ///< Finer mips are left out.
};

/// Holds a `StreamedTexture` for each use of a texture, and brings their mips to the device as
/// frames demand them. One that cannot be decoded gets a warning and is marked as failed.
class TextureStore {
 public:
  explicit TextureStore(MipStorage& storage) : storage_(storage) {}

  /// Returns whether textures must be requested and bound again.
  bool configure(const TextureSettings& settings);
  const TextureSettings& settings() const { return settings_; }

  /// Finds the texture if it is unchanged, or else adds it without any mips. It stays for as long
  /// as something holds it.
  std::shared_ptr<StreamedTexture> request(const Table<Texture>& textures, const TextureUse& use,
                                           Warnings& warnings);

  /// Whether textures were added since the last `reset_demand`.
  bool has_newcomers() const { return has_newcomers_; }

  /// Call before each round of `StreamedTexture::demand`.
  void reset_demand();

  /// Decodes all that is demanded on all cores, and uploads it. Returns whether anything changed.
  bool load(Warnings& warnings, const ProgressCallback& progress);

  /// Starts decoding what is demanded in the background, and uploads some of what is ready,
  /// smallest level first. It never waits.
  void stream(Warnings& warnings);

  /// How many textures lack mips that are demanded and that the budget allows.
  uint32_t count_pending();

  /// Whether any texture's version changed since the last call.
  bool take_changed() { return std::exchange(has_changed_, false); }

 private:
  /// Levels on their way, of which the last comes just before those on the device.
  struct Delivery {
    std::weak_ptr<StreamedTexture> texture;
    uint32_t end = 0;
    uint64_t bytes = 0;
    std::future<std::vector<Image>> decoding;
    std::vector<Image> levels;
  };

  std::vector<std::shared_ptr<StreamedTexture>> usable_textures();
  std::vector<std::shared_ptr<StreamedTexture>> plan(Warnings& warnings);
  void give_up(StreamedTexture& texture, const Error& error, Warnings& warnings);
  void start_deliveries(std::vector<std::shared_ptr<StreamedTexture>> lacking);
  bool is_still_wanted(Delivery& delivery, Warnings& warnings);
  void upload_deliveries();

  MipStorage& storage_;
  TextureSettings settings_;
  std::map<TextureUse, std::weak_ptr<StreamedTexture>> known_;
  bool has_newcomers_ = false;
  bool has_changed_ = false;
  uint32_t blur_ = 0;
  std::list<Delivery> deliveries_;
  Background background_;
};

}  // namespace diorama::render
