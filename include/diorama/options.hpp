#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <glm/vec3.hpp>

namespace diorama {

/// A choice that the device makes unless it is forced.
enum class Toggle : uint8_t { automatic, off, on };

enum class CullingMode : uint8_t { none, cpu, gpu };

/// How the clusters that survive culling are drawn. All paths give the same picture.
enum class GeometryPath : uint8_t {
  automatic,
  indirect,  ///< A command for each cluster.
  filtered,  ///< A compute shader culls their triangles, and packs the rest into one command.
  mesh,      ///< Mesh shaders.
};

enum class BackgroundMode : uint8_t { color, environment, transparent };
enum class ToneMapping : uint8_t { neutral, aces, agx, reinhard, uchimura, none };
enum class DebugView : uint8_t {
  off,
  base_color,
  normals,
  roughness,
  metalness,
  occlusion,
  lights,
  cascades,
  detail,
  layers,
  overdraw
};
enum class SkinningMethod : uint8_t { linear, dual_quaternion, bind_pose };
enum class WireframeMode : uint8_t { off, overlay, only };

/// How a picture is made. The defaults are the `standard` preset. Each field is also an option
/// named `group.field`; `option_table` and docs/options.md give its meaning and range.
struct Options {
  struct Antialiasing {
    bool msaa = true;
    int samples = 1;
    bool temporal = false;
  } antialiasing;

  struct Background {
    BackgroundMode mode = BackgroundMode::color;
    glm::vec3 color{0.2F, 0.21F, 0.23F};
  } background;

  struct Bloom {
    float strength = 0.0F;
  } bloom;

  struct Culling {
    CullingMode mode = CullingMode::gpu;
    bool occlusion = true;
  } culling;

  struct Debug {
    DebugView view = DebugView::off;
    bool boxes = false;
    bool light_frusta = false;
    bool shading_rate = false;
  } debug;

  struct Environment {
    float intensity = 1.0F;
    float rotation = 0.0F;
  } environment;

  struct Focus {
    float blur = 0.0F;
    float distance = 0.0F;
  } focus;

  struct Fog {
    float density = 0.0F;
    float height = 0.0F;
    float falloff = 0.0F;
    float distance = 0.0F;
    float anisotropy = 0.5F;
    glm::vec3 color{1.0F};
  } fog;

  struct Geometry {
    GeometryPath path = GeometryPath::automatic;
  } geometry;

  struct Lights {
    bool clustered = true;
  } lights;

  struct Lod {
    float error = 0.75F;
  } lod;

  struct Masks {
    bool dither = false;
  } masks;

  struct Occlusion {
    bool enabled = true;
    float radius = 25.0F;
    float scale = 0.375F;
  } occlusion;

  struct Points {
    float size = 2.0F;
  } points;

  struct Rays {
    bool enabled = false;
    float scale = 0.5F;
    int probes = 1000;
    bool variable_rate = true;
  } rays;

  struct Reflections {
    bool screen = false;
  } reflections;

  struct Shadows {
    bool enabled = true;
    int size = 2048;
    int cascades = 4;
    int lights = 4;
    float depth_bias = 1.0F;
    float slope_bias = 2.5F;
    bool ground = false;
    bool environment = true;
    float light_angle = 0.5F;
  } shadows;

  struct Skinning {
    SkinningMethod method = SkinningMethod::linear;
    bool skeleton = false;
  } skinning;

  struct Sun {
    float intensity = 0.0F;
    float azimuth = -40.0F;
    float elevation = 50.0F;
    glm::vec3 color{1.0F};
  } sun;

  struct Textures {
    int anisotropy = 0;
    Toggle compressed = Toggle::automatic;
    int memory_budget = 0;
    int upload_budget = 32;
  } textures;

  struct Tone {
    ToneMapping mapping = ToneMapping::neutral;
    float exposure = 0.0F;
    bool automatic = false;
    float adaptation_time = 0.5F;
  } tone;

  struct Trace {
    bool enabled = false;
    int samples = 64;
    int bounces = 12;
    bool denoise = true;
  } trace;

  struct Wireframe {
    WireframeMode mode = WireframeMode::off;
    glm::vec3 color{0.95F, 0.55F, 0.15F};
  } wireframe;
};

bool operator==(const Options& a, const Options& b);

enum class Quality : uint8_t { preview, standard, high, traced };

/// By the value of each `Quality`.
inline constexpr std::array<std::string_view, 4> quality_names{"preview", "standard", "high",
                                                               "traced"};

/// The options of `--quality`.
Options preset(Quality quality);

/// Changes only those options in which the presets differ.
Options with_quality(Options options, Quality quality);

enum class OptionType : uint8_t { boolean, integer, number, color, choice };

struct OptionInfo {
  std::string_view name;
  OptionType type = OptionType::boolean;
  std::string_view help;
  double min = 0.0;  ///< With `max`, the range of an integer, a number or a colour's channels.
  double max = 0.0;
  std::vector<std::string_view> choices;
};

/// Every option, sorted by name.
std::span<const OptionInfo> option_table();

/// Sets an option from text such as "true", "0.5", "1,0.5,0" or "gpu". Throws `Error` for an
/// unknown name or an unfit value, and changes nothing.
void set_option(Options& options, std::string_view name, std::string_view value);

/// The value as text that `set_option` reads back exactly.
std::string get_option(const Options& options, std::string_view name);

/// Throws `Error` if a field lies outside its option's range.
void validate(const Options& options);

}  // namespace diorama
