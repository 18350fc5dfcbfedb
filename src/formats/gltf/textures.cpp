#include "formats/gltf/textures.hpp"

#include <map>

#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "formats/diagnose.hpp"
#include "formats/file_names.hpp"
#include "formats/gltf/metadata.hpp"
#include "formats/text.hpp"
#include "formats/uri.hpp"

namespace diorama::gltf {
namespace {

/// OpenGL's constants for filters and wrapping.
enum SamplerCode : uint64_t {
  nearest = 9728,
  linear = 9729,
  nearest_mipmap_nearest = 9984,
  linear_mipmap_nearest = 9985,
  nearest_mipmap_linear = 9986,
  linear_mipmap_linear = 9987,
  repeat = 10497,
  clamp_to_edge = 33071,
  mirrored_repeat = 33648,
};

void warn_unknown(const Document& document, const Json& code) {
  document.warn("{} has the unknown value {}; using the default", code.name(), code.integer());
}

std::pair<Filter, MipFilter> read_filter(const Document& document, const Json& code) {
  switch (code.integer(linear_mipmap_linear)) {
    case nearest: return {Filter::nearest, MipFilter::none};
    case linear: return {Filter::linear, MipFilter::none};
    case nearest_mipmap_nearest: return {Filter::nearest, MipFilter::nearest};
    case linear_mipmap_nearest: return {Filter::linear, MipFilter::nearest};
    case nearest_mipmap_linear: return {Filter::nearest, MipFilter::linear};
    case linear_mipmap_linear: break;
    default: warn_unknown(document, code);
  }
  return {Filter::linear, MipFilter::linear};
}

Wrap read_wrap(const Document& document, const Json& code) {
  switch (code.integer(repeat)) {
    case clamp_to_edge: return Wrap::clamp_to_edge;
    case mirrored_repeat: return Wrap::mirrored_repeat;
    case repeat: break;
    default: warn_unknown(document, code);
  }
  return Wrap::repeat;
}

Sampler read_sampler(const Document& document, const Json& reference) {
  const std::optional<size_t> index = document.samplers.optional_index_of(reference);
  if (!index) return {};
  const Json json = document.samplers[*index];
  const auto [minify, mips] = read_filter(document, json["minFilter"]);
  return {.magnify = read_filter(document, json["magFilter"]).first,
          .minify = minify,
          .mips = mips,
          .wrap_u = read_wrap(document, json["wrapS"]),
          .wrap_v = read_wrap(document, json["wrapT"])};
}

Texture read_image(const Document& document, const Buffers& buffers, const Json& image) {
  const std::string_view uri = image["uri"].text();
  LoadContext::File file;
  if (uri.empty()) {
    file.bytes = buffers.view(image["bufferView"]).bytes;
  } else if (is_data_uri(uri)) {
    file.bytes = decode_data_uri(uri);
  } else {
    file = document.context.read(uri);
  }
  const bool embedded = file.path.empty();
  check_image(file.bytes, embedded ? "its data" : quote(uri));
  return {.name = name_of(image),
          .origin = embedded ? fmt::format("{}: {}", document.context.model.string(), image.name())
                             : document.context.describe(file),
          .file = file.bytes,
          .metadata = read_metadata(document, image)};
}

std::optional<Texture> try_read_image(const Document& document, const Buffers& buffers,
                                      const Json& image) {
  try {
    return read_image(document, buffers, image);
  } catch (const OutsideAssetRoot& error) {
    fail(error.kind(), "{}: {}", image.name(), error.what());
  } catch (const Error& error) {
    document.context.survive(error);
    document.warn("{}: {}; going on without it", image.name(), error.what());
    return std::nullopt;
  }
}

/// Returns an id for each image, which is null if it is not `wanted` or cannot be read.
std::vector<TextureId> read_images(const Document& document, const Buffers& buffers,
                                   const std::vector<bool>& wanted, Table<Texture>& table) {
  std::vector<std::optional<Texture>> images(wanted.size());
  ProgressCounter progress(document.context.options.progress, "reading textures", images.size());
  parallel_for(images.size(), [&](size_t index) {
    if (wanted[index]) images[index] = try_read_image(document, buffers, document.images[index]);
    progress.advance();
  });

  std::vector<TextureId> ids(images.size());
  std::map<const std::byte*, TextureId> by_address;
  for (size_t index = 0; index < images.size(); ++index) {
    if (!images[index]) continue;
    TextureId& id = by_address[images[index]->file.data()];
    if (!id || table[id].file.size() != images[index]->file.size()) {
      document.context.budget.allocate(images[index]->file.size());  // It will be decoded.
      id = table.add(std::move(*images[index]));
    }
    ids[index] = id;
  }
  return ids;
}

/// The images that a texture offers, the best first.
std::vector<size_t> sources_of(const Document& document, const Json& texture) {
  std::vector<size_t> sources;
  for (const Json& owner :
       {texture.extension("EXT_texture_webp"), texture.extension("KHR_texture_basisu"),
        texture.extension("EXT_texture_avif"), texture.extension("MSFT_texture_dds"), texture}) {
    if (const auto source = document.images.optional_index_of(owner["source"]))
      sources.push_back(*source);
  }
  return sources;
}

/// Its file's name, or if it is embedded, its own name or else its number.
std::string image_label(const Json& image) {
  const std::string_view uri = image["uri"].text();
  if (!uri.empty() && !is_data_uri(uri)) return bare_file_name(percent_decode(uri));
  const std::string name = name_of(image);
  return name.empty() ? image.name() : name;
}

}  // namespace

std::vector<SampledImage> read_textures(const Document& document, const Buffers& buffers,
                                        Table<Texture>& table) {
  std::vector<bool> wanted(document.images.size());
  document.textures.for_each([&](const Json& texture) {
    for (const size_t source : sources_of(document, texture)) wanted[source] = true;
  });
  const std::vector<TextureId> images = read_images(document, buffers, wanted, table);

  std::vector<SampledImage> textures;
  std::set<TextureId> chosen;
  document.textures.for_each([&](const Json& texture) {
    const std::vector<size_t> sources = sources_of(document, texture);
    if (sources.empty()) document.warn("{} has no image; going on without it", texture.name());
    const auto best =
        std::ranges::find_if(sources, [&](size_t i) { return static_cast<bool>(images[i]); });
    textures.push_back({best != sources.end() ? images[*best] : TextureId{},
                        read_sampler(document, texture["sampler"])});
    if (best == sources.end()) {
      textures.back().missing =
          sources.empty() ? texture.name() : image_label(document.images[sources.back()]);
    }
    chosen.insert(textures.back().image);
  });
  for (const TextureId id : table.ids()) {
    if (!chosen.contains(id)) table.erase(id);  // A fallback that was not needed.
  }
  return textures;
}

}  // namespace diorama::gltf
