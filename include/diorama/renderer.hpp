#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "diorama/custom_pass.hpp"
#include "diorama/device.hpp"
#include "diorama/fog.hpp"
#include "diorama/image.hpp"
#include "diorama/inspection.hpp"
#include "diorama/options.hpp"
#include "diorama/overlay.hpp"
#include "diorama/pixel_data.hpp"
#include "diorama/progress.hpp"
#include "diorama/view.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// Everything that decides a picture, apart from the scene.
struct Shot {
  uint32_t width = 1280;  ///< In pixels, like `height`; from 1 to the device's limit.
  uint32_t height = 720;
  /// Without a view, the whole scene is framed from the front, which takes a pass over its nodes.
  std::optional<View> view;
  /// The light from all around, as an equirectangular image, with u = 0.5 + atan2(z, x) / 2π and
  /// v = acos(y) / π from the top row. Floats are linear, in cd/m², and bytes are sRGB. If it is
  /// empty, a built-in studio lights the scene.
  Image environment;
  Options options;
  /// `rgba8` is tone-mapped sRGB. `rgba32f` is linear light, exposed but not tone-mapped.
  PixelFormat format = PixelFormat::rgba8;
  /// If this is false, the picture is drawn at once, with whatever mips have arrived. They load on
  /// worker threads, coarse ones first; draw again until `FrameStats::textures_pending` is 0.
  bool wait_for_textures = true;
  /// The seconds since the last picture, if this one continues it. Exposure then adapts gradually,
  /// and `antialiasing.temporal` takes effect. Leave it empty after a cut: the picture then depends
  /// on nothing that was drawn before.
  std::optional<double> time_step;
  /// The Y at which `shadows.ground` lies, in metres. Without it, that is the lowest that any
  /// object's box has been since the last cut, which may be below a turned or posed one.
  std::optional<double> ground_height;
  /// Culls and chooses detail for this view instead, without occlusion, and draws its frustum.
  std::optional<View> culling_view;
  std::vector<FogVolume> fog_volumes;
  std::vector<CustomPass> passes;  ///< They run in this order.
  Overlay overlay;
  bool with_data = false;  ///< Also fills `Picture::data` with depths, normals and ids.
  ProgressCallback progress;
  std::vector<Label> labels;  ///< More for `Picture::data`. Any implies `with_data`.
  /// The view of the renderer's last picture, for `Label::flow`; without it, the camera counts as
  /// still. That picture must have asked for flow too.
  std::optional<SizedView> earlier_view;
  /// Fills `PixelData::whole_areas`, for which nothing hidden can be culled. Implies `with_data`.
  bool with_whole_areas = false;
  std::vector<Section> sections;  ///< Up to `most_sections`.
  /// If it names any nodes, all other meshes are hidden, or with `parts.ghost` are faint.
  Selection isolated;
};

/// A copy of the scene as the shot shows it: exploded, isolated and cut. Its nodes keep their ids.
Scene shown_scene(const Scene& scene, const Shot& shot);

/// The shot's view, or else the one that frames what it would show without sections.
View view_of(const Scene& scene, const Shot& shot);

struct PassTime {
  std::string name;
  double milliseconds = 0.0;       ///< On the device.
  std::string queue = "graphics";  ///< Or "compute", where it runs beside other passes.
};
template <>
struct Binding<PassTime> : Members<&PassTime::name, &PassTime::milliseconds> {};

/// What one frame took. An object is one primitive of one shown node.
struct FrameStats {
  uint32_t objects = 0;
  uint32_t objects_visible = 0;  ///< Those that culling kept.
  uint32_t clusters_drawn = 0;
  uint64_t triangles_drawn = 0;    ///< Those that reached the rasteriser.
  uint32_t draw_calls = 0;         ///< Recorded by the host.
  uint32_t indirect_draws = 0;     ///< Written by culling.
  uint32_t shadow_maps_drawn = 0;  ///< The others were still right.
  uint32_t samples = 1;            ///< The jittered frames, or the paths a pixel, that it is worth.
  uint32_t textures_pending = 0;   ///< Those that lack mips which this view needs.
  uint64_t bytes_uploaded = 0;     ///< To bring the device's copy of the scene up to date.
  uint64_t device_memory = 0;      ///< In bytes.
  std::vector<PassTime> passes;
  std::string denoiser;  ///< Of the paths: "built-in", "Open Image Denoise", or empty if none ran.
  uint32_t splats = 0;   ///< The scene's shown Gaussian splats, which are no objects.
  bool is_complete = true;  ///< Otherwise a list overflowed, and the last warning says which.
  uint32_t resources_created = 0;  ///< Vulkan buffers and images, since the last picture.
  uint32_t recording_threads = 0;  ///< Those that recorded its last frame's Vulkan commands.
};

/// A surface that was found in a picture.
struct Hit {
  NodeId node;
  MaterialId material;
  glm::dvec3 position{0.0};  ///< In the world, in metres.
  glm::vec3 normal{0.0F};    ///< A unit vector in the world, on the side that is seen.
};

/// A point that was found near a pixel, for measuring.
struct Snap {
  enum class Target : uint8_t { surface, edge, vertex };

  Target target = Target::surface;
  glm::dvec3 position{0.0};  ///< In the world, in metres.
};

struct Picture {
  Image image;
  PixelData data;
  FrameStats stats;
  std::vector<std::string> warnings;  ///< Faults first met in this frame, such as a bad texture.
};

/// Turns scenes into pictures on a GPU or on the CPU, without a display.
///
/// It keeps a copy of the last scene on the device and uploads only what has changed, so reuse it
/// between pictures. It keeps no reference to a `Scene`. Use each renderer from one thread at a
/// time. Every failure is an `Error`, after which it still works unless the device was lost.
///
/// In a forked process one on the native device starts afresh, and one on a Vulkan device throws.
class Renderer {
 public:
  explicit Renderer(const DeviceSettings& settings = {});
  ~Renderer();
  Renderer(Renderer&& other) noexcept;
  Renderer& operator=(Renderer&& other) noexcept;

  /// The one that was given the last shot; at first, the one that the settings chose.
  const DeviceInfo& device() const;

  /// Draws one complete picture and waits for it. Loads only the textures and mips that it needs.
  Picture render(const Scene& scene, const Shot& shot = {});

  /// Starts a picture and returns while the device draws it, so that the host can prepare the
  /// next. The scene may be edited at once. If the shot waits for textures, this loads them all.
  void submit(const Scene& scene, const Shot& shot = {});

  /// Waits for the oldest submitted picture. Where `render` would have drawn again with more room
  /// for geometry or transparent layers, this warns and makes the room for later pictures.
  Picture collect();

  /// The surface at a point of the shot's picture, or else the nearest within four pixels of it.
  std::optional<Hit> pick(const Scene& scene, const Shot& shot, glm::vec2 pixel);

  /// The same, but moved to a vertex of that mesh within `reach` pixels, or else to an edge at
  /// which it bends or ends.
  std::optional<Snap> snap(const Scene& scene, const Shot& shot, glm::vec2 pixel, float reach);

  /// The sRGB value that `curve` gives each of some linear greys.
  std::vector<float> map_tones(ToneMapping curve, std::span<const float> greys);

  /// For developing Diorama: uses this SPIR-V for the shader of a file name, such as "opaque.frag".
  /// If a pipeline cannot be made with it, this throws and the earlier one stays.
  void replace_shader(const std::string& name, std::vector<uint32_t> code);

 private:
  friend class VulkanRenderer;
  class Engine;
  explicit Renderer(std::unique_ptr<Engine> engine);

  std::unique_ptr<Engine> engine_;
};

}  // namespace diorama
#pragma GCC visibility pop
