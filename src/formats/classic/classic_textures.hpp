#pragma once

#include <map>

#include "formats/classic/classic_material.hpp"

namespace diorama {

/// How a texture is made from one or two images.
enum class Recipe : uint8_t { copy, color_and_opacity, metal_and_roughness, metal_and_gloss, bump };

/// The textures of a model's classic materials. Each is ordered first; then all are made at once.
class ClassicTextures {
 public:
  struct Made {
    TextureId texture;  ///< Null if none of its images could be read.
    bool has_first = false;
    bool has_second = false;
    AlphaMode alpha = AlphaMode::opaque;  ///< What its alpha calls for.
  };

  explicit ClassicTextures(LoadContext& context) : context_(context) {}

  /// Returns a number for `operator[]`. Equal orders get the same one.
  size_t order(Recipe recipe, const ClassicMap& first, const ClassicMap& second = {});

  /// Reads and converts on all cores. An image that cannot be read gets a warning.
  void make(Table<Texture>& table);

  const Made& operator[](size_t order) const { return made_[order]; }

  /// The names of the images that these orders had to do without.
  std::vector<std::string> missing(std::initializer_list<size_t> orders) const;

 private:
  static constexpr size_t absent = SIZE_MAX;
  struct Source {
    ClassicMap map;
    std::optional<Texture> texture;
    TextureId added;
  };
  using Order = std::tuple<Recipe, size_t, size_t>;

  size_t source_of(const ClassicMap& map);
  void read(Source& source) const;
  Image decode(size_t source) const;
  Image convert(const Order& order, Made& made) const;

  LoadContext& context_;
  std::map<std::pair<std::string, std::filesystem::path>, size_t> source_numbers_;
  std::vector<Source> sources_;
  std::map<Order, size_t> order_numbers_;
  std::vector<Order> orders_;
  std::vector<Made> made_;
};

}  // namespace diorama
