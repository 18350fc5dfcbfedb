#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "diorama/clip.hpp"
#include "diorama/hierarchy.hpp"
#include "diorama/progress.hpp"
#include "diorama/skin.hpp"
#include "diorama/sprite.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// What a loader learned about a scene's files, apart from their contents.
struct SourceInfo {
  /// A file that the model names, and what was taken for it.
  struct Reference {
    std::string name;
    std::filesystem::path named_in;  ///< The file that names it, if that is not the model.
    std::filesystem::path found;     ///< Empty if nothing was.

    friend auto operator<=>(const Reference&, const Reference&) = default;
  };

  std::string format;  ///< Such as "glTF".
  std::string generator;
  std::string copyright;
  std::vector<std::filesystem::path> files;  ///< Every file that was read, the model first.
  std::vector<Reference> references;
  std::vector<std::string> extensions;  ///< Those that the file uses, supported or not.
  std::vector<std::string> scenes;      ///< The names of the scenes that the file offers.
  /// What the files hold and the scene does not, such as "2 other scenes". Writers warn of it.
  std::vector<std::string> left_out;
  std::vector<std::string> warnings;  ///< The faults that loading survived.
  /// Those of `files` that lie outside their model's folder. Saving the scene copies their data.
  std::vector<std::filesystem::path> outside_files;
  /// The memory and I/O errors that cost the scene a texture or a material. Another try may bring
  /// them back, so such a scene is never cached or saved as a baked file.
  std::vector<std::string> transient_errors;

  friend bool operator==(const SourceInfo&, const SourceInfo&) = default;
};

/// A small database of plain tables, joined by ids. It holds no device object and does no I/O.
/// A copy shares the vertices and pixels, and keeps the ids.
struct Scene {
  Hierarchy nodes;
  Table<Mesh> meshes;
  Table<Material> materials;
  Table<Texture> textures;
  Table<Light> lights;
  Table<Camera> cameras;
  Table<Skin> skins;
  Table<Clip> clips;
  Table<Flipbook> flipbooks;
  Table<Sprite> sprites;
  double time = 0.0;                  ///< The sprites' clock, in seconds. Clips have their own.
  std::vector<std::string> variants;  ///< The names of its material variants.
  std::string name;
  Metadata metadata;        ///< Of the scene itself.
  Metadata asset_metadata;  ///< Of glTF's `asset`, where authors and licences are usually given.
  Metadata file_metadata;   ///< Of the file as a whole.
  SourceInfo source;
};

/// The first node called `name` in depth-first order, or a null id. Linear in the nodes.
NodeId find_node(const Scene& scene, std::string_view name);

/// Every node called `name`, in depth-first order.
std::vector<NodeId> find_nodes(const Scene& scene, std::string_view name);

/// Like `Hierarchy::reparent`, but the node stays where it is in the world. Throws if `parent`
/// has a scale of zero.
void reparent_in_place(Scene& scene, NodeId node, NodeId parent);

/// Copies the subtree of `root` under `parent`, sharing its meshes, lights and cameras, and
/// returns the copy's root. The copy gets skins and sprites of its own, and joins the clips.
NodeId duplicate_subtree(Scene& scene, NodeId root, NodeId parent);

/// Gives each primitive the material that it has for the variant `name`; those that have none
/// keep theirs. Throws `Error`, listing the variants, if there is no such one.
void apply_variant(Scene& scene, std::string_view name);

/// Joins the meshes of the shown nodes under `root`, or of all, into one mesh for each material,
/// with their transforms applied, and returns the new nodes, which are children of `root`. Nodes
/// that share no material, have variants, deform or are animated are left alone; those left empty
/// are erased.
std::vector<NodeId> merge_by_material(Scene& scene, NodeId root = {},
                                      const ProgressCallback& progress = {});

/// Erases the meshes, materials, textures, lights, cameras, skins and flipbooks that no node or
/// sprite leads to.
void erase_unused(Scene& scene);

/// Adds everything in `other` to `scene`, under `parent` or as roots, and returns the new ids of
/// its roots. A texture that `scene` already holds, byte for byte, is shared instead of added.
std::vector<NodeId> merge(Scene& scene, const Scene& other, NodeId parent = {});

/// The smallest world-space box around the finite vertices that the shown meshes draw, as
/// they are posed, and around the shown sprites.
Box bounds(const Scene& scene);

/// The triangles of the shown nodes, counting a mesh once for each node that uses it.
uint64_t triangle_count(const Scene& scene);

}  // namespace diorama
#pragma GCC visibility pop
