#pragma once

#include <map>
#include <memory>

#include "base/warnings.hpp"
#include "diorama/progress.hpp"
#include "diorama/table.hpp"
#include "diorama/texture.hpp"
#include "gpu/context.hpp"
#include "scene/texture_use.hpp"

namespace diorama::render {

/// The texture options, with the device's preferences filled in.
struct TextureSettings {
  float anisotropy = 1.0F;
  bool keep_compressed = false;

  friend bool operator==(const TextureSettings&, const TextureSettings&) = default;
};

/// A texture on the device. It stays there for as long as something holds it.
class DeviceTexture {
 public:
  explicit DeviceTexture(Texture source) : source_(std::move(source)) {}

  /// False if it could not be decoded.
  bool usable() const { return static_cast<bool>(image_); }

  /// Its index in the texture table, when read through `sampler`.
  uint32_t entry(gpu::Context& context, const Sampler& sampler, float anisotropy);

 private:
  friend class TextureStore;

  Texture source_;
  gpu::OwnedImage image_;
  std::map<gpu::SamplerDesc, gpu::OwnedTextureEntry> entries_;
};

/// Puts textures on the device, once for each use.
class TextureStore {
 public:
  explicit TextureStore(gpu::Context& context) : context_(context) {}

  /// Later requests make new images if the settings call for that.
  void configure(const TextureSettings& settings);
  const TextureSettings& settings() const { return settings_; }

  /// Finds the texture if it is on the device and unchanged, or else queues it for `load_queued`.
  std::shared_ptr<DeviceTexture> request(const Table<Texture>& textures, const TextureUse& use);

  /// Decodes the queued textures and makes their mips on all cores, and uploads them. One that
  /// cannot be decoded gets a warning and stays unusable.
  void load_queued(Warnings& warnings, const ProgressCallback& progress);

 private:
  void upload(DeviceTexture& texture, ColorSpace color_space, std::span<const Image> levels);

  gpu::Context& context_;
  TextureSettings settings_;
  std::map<TextureUse, std::weak_ptr<DeviceTexture>> known_;
  std::vector<std::pair<TextureUse, std::shared_ptr<DeviceTexture>>> queued_;
};

}  // namespace diorama::render
