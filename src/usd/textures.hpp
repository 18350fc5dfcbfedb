#pragma once

#include <map>

#include "usd/network.hpp"

namespace diorama::usd {

/// Where one channel of a map comes from, and what is done to it on the way.
struct ChannelSource {
  std::string file;  ///< As resolved. Without one, the channel is 1.
  int channel = 0;
  float scale = 1;
  float bias = 0;
  bool from_srgb = false;
  bool to_srgb = false;

  friend auto operator<=>(const ChannelSource&, const ChannelSource&) = default;
};

/// USD reads any channel of any file for any purpose, and glTF's maps have a fixed layout.
class Textures {
 public:
  using Layout = std::array<ChannelSource, 4>;

  explicit Textures(Import& import) : import_(import) {}

  /// Whether the input has a file that can be read. Warns if it names one that cannot.
  bool load(const Input& input);

  /// The texture with this layout of loaded files. A file that has it already is kept as it is.
  TextureId make(const Layout& layout);

  /// Whether a loaded file's alpha is 1 throughout.
  bool is_opaque(const Input& input) const;

 private:
  Texture pack(const Layout& layout) const;

  Import& import_;
  std::map<std::string, Texture> files_;
  std::map<Layout, TextureId> made_;
};

}  // namespace diorama::usd
