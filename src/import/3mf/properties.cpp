#include "import/3mf/properties.hpp"

#include <charconv>

#include "image/convert.hpp"
#include "image/pixels.hpp"

namespace diorama::threemf {
namespace {

Wrap wrap_named(std::string_view style) {
  if (style == "mirror") return Wrap::mirrored_repeat;
  return style == "clamp" || style == "none" ? Wrap::clamp_to_edge : Wrap::repeat;
}

/// A list in an attribute. Entries that it leaves off its end count as 0.
class NumberList {
 public:
  NumberList(const pugi::xml_node& node, const char* name) {
    TextScanner words(node.attribute(name).value());
    for (std::string_view word = words.any_word(); !word.empty(); word = words.any_word()) {
      const double number = parse_number(word).value_or(NAN);
      if (!(number >= 0 && number <= UINT32_MAX))
        fail("the '{}' of a {} holds {}", name, quote(node.name()), quote(word));
      numbers_.push_back(number);
    }
  }

  size_t size() const { return numbers_.size(); }
  double operator[](size_t index) const { return index < size() ? numbers_[index] : 0; }

 private:
  std::vector<double> numbers_;
};

}  // namespace

glm::vec4 parse_color(std::string_view text) {
  glm::vec4 channels(255);
  for (size_t i = 0; i < 4 && text.size() >= 3 + 2 * i; ++i) {
    uint8_t byte = 255;
    std::from_chars(&text[1 + 2 * i], &text[1 + 2 * i] + 2, byte, 16);
    channels[static_cast<int>(i)] = byte;
  }
  return {glm::vec3(vertex_color_from(channels / 255.0F)), channels.a / 255};
}

MaterialId add_material(ClassicMaterial material, helper::Imported& imported, Budget& budget) {
  budget.allocate(sizeof(material) + sizeof(Material));
  imported.materials.push_back(std::move(material));
  return imported.scene.materials.add({});
}

PropertyGroups::PropertyGroups(const pugi::xml_node& resources, ZipArchive& package,
                               helper::Imported& imported, VertexPools& pools, Budget& budget)
    : package_(package), imported_(imported), pools_(pools), budget_(budget) {
  for_each_child(resources, "basematerials", [&](const pugi::xml_node& group) {
    for_each_child(group, "base", [&](const pugi::xml_node& base) {
      groups_[group.attribute("id").as_uint()].push_back(base_entry(
          base.attribute("name").value(), parse_color(base.attribute("displaycolor").value())));
    });
  });
  for_each_child(resources, "colorgroup", [&](const pugi::xml_node& group) {
    for_each_child(group, "color", [&](const pugi::xml_node& color) {
      groups_[group.attribute("id").as_uint()].push_back(
          color_entry(parse_color(color.attribute("color").value())));
    });
  });
  for_each_child(resources, "texture2dgroup",
                 [&](const pugi::xml_node& group) { read_texture_group(group, resources); });
  for_each_child(resources, "compositematerials",
                 [&](const pugi::xml_node& group) { read_composites(group); });
  for_each_child(resources, "multiproperties",
                 [&](const pugi::xml_node& group) { read_multiproperties(group); });
}

Property PropertyGroups::find(unsigned group, unsigned index) const {
  return entry_at(group, index).property;
}

const PropertyGroups::Entry& PropertyGroups::entry_at(double group, double index) const {
  static const Entry none;
  const auto found = groups_.find(static_cast<unsigned>(group));
  const auto place = static_cast<size_t>(index);
  return found != groups_.end() && place < found->second.size() ? found->second[place] : none;
}

PropertyGroups::Entry PropertyGroups::base_entry(const char* name, const glm::vec4& color) {
  // Slicers write an alpha of 0 for solid parts.
  const ClassicMaterial material{
      .name = name, .diffuse = color, .opacity = color.a > 0 ? color.a : 1};
  return {{add_material(material, imported_, budget_)}, color};
}

/// Alpha counts only between the layers of multiproperties.
PropertyGroups::Entry PropertyGroups::color_entry(const glm::vec4& color) {
  pools_.colors.emplace_back(glm::vec3(color), 1);
  return {{.color = static_cast<uint32_t>(pools_.colors.size() - 1)}, color};
}

void PropertyGroups::read_texture_group(const pugi::xml_node& group,
                                        const pugi::xml_node& resources) {
  const auto [found, is_new] = textures_.try_emplace(group.attribute("texid").as_uint());
  ClassicMap& map = found->second;
  const pugi::xml_node texture =
      resources.find_child_by_attribute("id", group.attribute("texid").value());
  const std::string path = texture.attribute("path").value();
  if (package_.find(path) == nullptr) {
    imported_.scene.source.warnings.push_back(
        fmt::format("lacks its texture {}; going on without it", quote(path)));
  } else if (is_new) {
    map = {.file = path, .embedded = package_.read(path)};
    map.placement.sampler.wrap_u = wrap_named(texture.attribute("tilestyleu").value());
    map.placement.sampler.wrap_v = wrap_named(texture.attribute("tilestylev").value());
  }
  const MaterialId material = add_material(
      {.name = path, .ignores_texture_alpha = true, .diffuse_map = map}, imported_, budget_);
  for_each_child(group, "tex2coord", [&](const pugi::xml_node& uv) {
    groups_[group.attribute("id").as_uint()].push_back(
        {.property = {material, static_cast<uint32_t>(pools_.uvs.size())},
         .texture = map.embedded.empty() ? nullptr : &map});
    pools_.uvs.emplace_back(number_of(uv, "u"), number_of(uv, "v"));
  });
}

void PropertyGroups::read_composites(const pugi::xml_node& group) {
  const NumberList constituents(group, "matindices");
  for_each_child(group, "composite", [&](const pugi::xml_node& composite) {
    budget_.visit(sizeof(Entry) * constituents.size());
    const NumberList shares(composite, "values");
    double total = 0;
    for (size_t i = 0; i < constituents.size(); ++i) total += shares[i];
    glm::vec4 color(0);
    for (size_t i = 0; i < constituents.size(); ++i) {
      const double share =
          total > 0 ? shares[i] / total : 1 / static_cast<double>(constituents.size());
      color += entry_at(group.attribute("matid").as_uint(), constituents[i]).color *
               static_cast<float>(share);
    }
    groups_[group.attribute("id").as_uint()].push_back(base_entry("composite", color));
  });
}

void PropertyGroups::read_multiproperties(const pugi::xml_node& group) {
  const NumberList groups(group, "pids");
  std::vector<Layer> layers(groups.size());
  TextScanner methods(group.attribute("blendmethods").value());
  for (size_t i = 1; i < layers.size(); ++i)
    layers[i].multiplies = methods.any_word() == "multiply";
  for_each_child(group, "multi", [&](const pugi::xml_node& multi) {
    budget_.visit(sizeof(Layer) * layers.size());
    const NumberList indices(multi, "pindices");
    for (size_t i = 0; i < layers.size(); ++i) layers[i].entry = entry_at(groups[i], indices[i]);
    groups_[group.attribute("id").as_uint()].push_back(flatten(layers));
  });
}

/// `texel` is the colour of the layer `textured`. Any other texture is left out.
glm::vec3 PropertyGroups::blend(std::span<const Layer> layers, const Layer* textured,
                                const glm::vec4& texel) {
  glm::vec3 sum(1);
  for (const Layer& layer : layers) {
    if (layer.entry.texture != nullptr && &layer != textured) continue;
    const glm::vec4 color = &layer == textured ? texel : layer.entry.color;
    sum = layer.multiplies ? sum * glm::vec3(color)
                           : glm::mix(sum, glm::vec3(color), &layer == layers.data() ? 1 : color.a);
  }
  return sum;
}

PropertyGroups::Entry PropertyGroups::flatten(std::span<const Layer> layers) {
  const auto is_textured = [](const Layer& layer) { return layer.entry.texture != nullptr; };
  const auto top = std::find_if(layers.rbegin(), layers.rend(), is_textured);
  if (top == layers.rend()) return color_entry({blend(layers, nullptr, {}), 1});
  return {{flattened_material(layers, *top), top->entry.property.uv}};
}

/// Paints the plain layers into a copy of the texture.
MaterialId PropertyGroups::flattened_material(std::span<const Layer> layers,
                                              const Layer& textured) {
  std::vector<float> recipe;
  for (const Layer& layer : layers) {
    const glm::vec4 color = layer.entry.texture != nullptr ? glm::vec4(-1) : layer.entry.color;
    recipe.insert(recipe.end(),
                  {color.r, color.g, color.b, color.a, layer.multiplies ? 1.0F : 0.0F});
  }
  MaterialId& material = flattened_[{textured.entry.texture, recipe}];
  if (material) return material;
  if (std::ranges::count(recipe, -1) > 4)
    imported_.scene.source.warnings.emplace_back("it layers several textures; using the topmost");
  ClassicMap map = *textured.entry.texture;
  const Image texels = with_context(quote(map.file), [&] {
    return convert_image(decode_image(map.embedded), PixelFormat::rgba32f, ColorSpace::srgb);
  });
  budget_.visit(texels.pixels.size() * layers.size() / 4);
  const auto paint = [&](const Rgba32f& texel) {
    return Rgba32f(blend(layers, &textured, texel), 1);
  };
  map.embedded = encode_image(map_pixels<Rgba32f, Rgba32f>(texels, paint), ImageFileType::png);
  map.file += fmt::format(" #{}", imported_.materials.size());
  return material = add_material({.name = map.file, .diffuse_map = map}, imported_, budget_);
}

}  // namespace diorama::threemf
