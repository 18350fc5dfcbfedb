#include "formats/classic/classic_textures.hpp"

#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "formats/classic/map_conversion.hpp"
#include "formats/diagnose.hpp"
#include "formats/encoding.hpp"
#include "formats/file_names.hpp"
#include "formats/text.hpp"
#include "image/convert.hpp"
#include "image/header.hpp"
#include "image/levels.hpp"

namespace diorama {

size_t ClassicTextures::order(Recipe recipe, const ClassicMap& first, const ClassicMap& second) {
  const Order order{recipe, source_of(first), source_of(second)};
  const auto [found, is_new] = order_numbers_.try_emplace(order, orders_.size());
  if (is_new) orders_.push_back(order);
  return found->second;
}

size_t ClassicTextures::source_of(const ClassicMap& map) {
  if (map.file.empty()) return absent;
  const auto [found, is_new] =
      source_numbers_.try_emplace({map.file, map.named_in}, sources_.size());
  if (is_new) sources_.push_back({map});
  return found->second;
}

void ClassicTextures::make(Table<Texture>& table) {
  ProgressCounter progress(context_.options.progress, "reading textures",
                           sources_.size() + orders_.size());
  parallel_for(sources_.size(), [&](size_t i) {
    read(sources_[i]);
    progress.advance();
  });
  made_.resize(orders_.size());
  std::vector<Image> converted(orders_.size());
  parallel_for(orders_.size(), [&](size_t i) {
    converted[i] = convert(orders_[i], made_[i]);
    progress.advance();
  });

  for (size_t i = 0; i < orders_.size(); ++i) {
    Made& made = made_[i];
    if (!made.has_first && !made.has_second) continue;
    Source& source = sources_[made.has_first ? std::get<1>(orders_[i]) : std::get<2>(orders_[i])];
    if (!converted[i].pixels.empty()) {
      made.texture = table.add({source.texture->name, source.texture->origin, {}, {converted[i]}});
      continue;
    }
    if (!source.added) source.added = table.add(*source.texture);
    made.texture = source.added;
  }
}

std::vector<std::string> ClassicTextures::missing(std::initializer_list<size_t> orders) const {
  std::set<std::string> names;
  for (const size_t order : orders) {
    const auto [recipe, first, second] = orders_[order];
    if (first != absent && !made_[order].has_first)
      names.insert(bare_file_name(sources_[first].map.file));
    if (second != absent && !made_[order].has_second)
      names.insert(bare_file_name(sources_[second].map.file));
  }
  return {names.begin(), names.end()};
}

void ClassicTextures::read(Source& source) const {
  const ClassicMap& map = source.map;
  const std::string name = utf8_or_western(map.file);
  try {
    const LoadContext::File file = map.embedded.empty() ? context_.read(map.file, map.named_in)
                                                        : LoadContext::File{.bytes = map.embedded};
    check_image(file.bytes, quote(name));
    source.texture = {.name = bare_file_name(map.file),
                      .origin = file.path.empty() ? context_.model.string() + ": " + quote(name)
                                                  : context_.describe(file),
                      .file = file.bytes};
  } catch (const OutsideAssetRoot&) {
    throw;
  } catch (const Error& error) {
    context_.survive(error);
    context_.warnings.add("{}; going on without it", error.what());
  }
}

Image ClassicTextures::decode(size_t source) const {
  if (source == absent || !sources_[source].texture) return {};
  const Texture& texture = *sources_[source].texture;
  try {
    return convert_image(decode_levels(texture.file).front(), PixelFormat::rgba8,
                         ColorSpace::linear);
  } catch (const Error& error) {
    context_.survive(error);
    context_.warnings.add("{}: {}; going on without it", quote(texture.name), error.what());
    return {};
  }
}

/// Returns an empty image where the file of the first source serves as it is.
Image ClassicTextures::convert(const Order& order, Made& made) const {
  const auto [recipe, first, second] = order;
  const Image b = decode(second);
  made.has_second = !b.pixels.empty();
  if (recipe == Recipe::copy || (recipe == Recipe::color_and_opacity && !made.has_second)) {
    made.has_first = first != absent && sources_[first].texture;
    const bool may_cut = recipe != Recipe::copy && made.has_first &&
                         read_image_header(sources_[first].texture->file).may_have_alpha;
    made.alpha = may_cut && has_holes(decode(first)) ? AlphaMode::mask : AlphaMode::opaque;
    return {};
  }
  const Image a = first == second ? b : decode(first);
  made.has_first = !a.pixels.empty();
  if (!made.has_first && !made.has_second) return {};
  if (recipe == Recipe::bump && looks_like_normal_map(a)) return {};

  context_.budget.visit(std::max(a.pixels.size(), b.pixels.size()) / 8);
  if (recipe == Recipe::bump) return normals_from_heights(a);
  if (recipe != Recipe::color_and_opacity) {
    return pack_metallic_roughness(a, b, recipe == Recipe::metal_and_gloss && made.has_second);
  }
  Image packed = pack_opacity(a, b);
  made.alpha = is_cut_out(packed) ? AlphaMode::mask : AlphaMode::blend;
  return packed == a ? Image() : packed;
}

}  // namespace diorama
