#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <glm/vec3.hpp>

#pragma GCC visibility push(default)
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
  metallic,
  metalness = metallic,  ///< Its older name.
  occlusion,
  lights,
  cascades,
  detail,
  layers,
  overdraw
};
enum class SkinningMethod : uint8_t { linear, dual_quaternion, bind_pose };
enum class WireframeMode : uint8_t { off, overlay, only };

enum class Denoiser : uint8_t {
  automatic,  ///< Open Image Denoise if it is installed, but not for pictures that refine the last.
  built_in,
  open_image_denoise,
};

/// How a picture is made. The defaults are the `standard` preset. Each field is also an option
/// named `group.field`; `option_table` and docs/options.md give its meaning and range.
struct Options {
  struct Antialiasing {
    bool msaa = true;       ///< Four samples a pixel.
    int samples = 1;        ///< Frames to average, from 1 to 64.
    bool temporal = false;  ///< TAA, for a shot with a `time_step`.
  } antialiasing;

  struct Background {
    BackgroundMode mode = BackgroundMode::color;
    glm::vec3 color{0.2F, 0.21F, 0.23F};  ///< sRGB, from 0 to 1; not tone-mapped.
  } background;

  struct Bloom {
    float strength = 0.0F;  ///< The share of the light, from 0 to 1.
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
    float intensity = 1.0F;  ///< A factor, from 0 to 10,000.
    float rotation = 0.0F;   ///< In degrees about +Y, from -360 to 360.
  } environment;

  struct Focus {
    float blur = 0.0F;      ///< In % of the picture's height, from 0 to 10.
    float distance = 0.0F;  ///< In metres; 0 is that of the picture's middle.
  } focus;

  struct Fog {
    float density = 0.0F;     ///< Per metre, at `height`; from 0 to 1e6.
    float height = 0.0F;      ///< A Y, in metres.
    float falloff = 0.0F;     ///< In metres, over which it thins by e; 0 keeps it even.
    float distance = 0.0F;    ///< In metres from the camera; 0 is without end.
    float anisotropy = 0.5F;  ///< Henyey-Greenstein's g, from -0.95 to 0.95.
    glm::vec3 color{1.0F};    ///< sRGB, from 0 to 1.
  } fog;

  struct Geometry {
    GeometryPath path = GeometryPath::automatic;
  } geometry;

  struct Lights {
    bool clustered = true;
  } lights;

  struct Lod {
    float error = 0.75F;  ///< In pixels, from 0 to 1,000.
  } lod;

  struct Masks {
    bool dither = false;
  } masks;

  struct Occlusion {
    bool enabled = true;
    float radius = 25.0F;  ///< In % of the picture's height, from 0.1 to 100.
    float scale = 0.375F;  ///< Of the picture's resolution, from 0.1 to 1.
    bool volume = true;
  } occlusion;

  struct Points {
    float size = 2.0F;  ///< In pixels, from 1 to 64.
  } points;

  struct Rays {
    bool enabled = false;
    float scale = 0.5F;  ///< Of the picture's resolution, from 0.1 to 1.
    int probes = 1000;   ///< In a grid, from 0 to 32,768.
    bool variable_rate = true;
  } rays;

  struct Reflections {
    bool screen = false;
  } reflections;

  struct Shadows {
    bool enabled = true;
    int size = 2048;          ///< In texels, from 64 to 4,096.
    int cascades = 4;         ///< From 1 to 8.
    int lights = 4;           ///< From 0 to 64.
    float depth_bias = 1.0F;  ///< In texels, from 0 to 100.
    float slope_bias = 2.5F;  ///< In texels, from 0 to 100.
    bool ground = false;
    bool environment = true;
    float light_angle = 0.5F;  ///< A radius in degrees, from 0 to 30.
  } shadows;

  struct Skinning {
    SkinningMethod method = SkinningMethod::linear;
    bool skeleton = false;
  } skinning;

  struct Sun {
    float intensity = 0.0F;   ///< In lux, from 0 to 1e6.
    float azimuth = -40.0F;   ///< In degrees from +Z towards +X, from -360 to 360.
    float elevation = 50.0F;  ///< In degrees, from -90 to 90.
    glm::vec3 color{1.0F};    ///< sRGB, from 0 to 1.
  } sun;

  struct Textures {
    int anisotropy = 0;  ///< Samples, from 1 to 16; 0 suits the device.
    Toggle compressed = Toggle::automatic;
    int memory_budget = 0;   ///< In MiB; 0 is half of the device's memory.
    int upload_budget = 32;  ///< In MiB a frame, at least 1.
  } textures;

  struct Tone {
    ToneMapping mapping = ToneMapping::neutral;
    float exposure = 0.0F;  ///< In stops, from -24 to 24.
    bool automatic = false;
    float adaptation_time = 0.5F;  ///< In seconds, from 0 to 60.
  } tone;

  struct Trace {
    bool enabled = false;
    int samples = 64;  ///< Paths a pixel, from 1 to 65,536.
    int bounces = 12;  ///< From 1 to 64.
    bool denoise = true;
    Denoiser denoiser = Denoiser::automatic;
    float tolerance = 0.0F;   ///< A pixel's noise over its light, from 0 to 1; 0 samples all alike.
    float time_limit = 0.0F;  ///< In seconds, up to 1e6; 0 is none.
    int seed = 0;             ///< At least 0.
  } trace;

  struct Wireframe {
    WireframeMode mode = WireframeMode::off;
    glm::vec3 color{0.95F, 0.55F, 0.15F};  ///< sRGB, from 0 to 1.
  } wireframe;

  struct Shading {
    bool variable_rate = false;
  } shading;

  struct Caps {
    bool enabled = true;
    glm::vec3 color{0.85F, 0.3F, 0.22F};  ///< sRGB, from 0 to 1.
    float tint = 0.8F;  ///< From 0, the solid's own colour, to 1, which is `color`.
  } caps;

  struct Edges {
    bool creases = false;
    bool outlines = false;
    float angle = 30.0F;     ///< In degrees, from 0 to 180.
    glm::vec3 color{0.05F};  ///< sRGB, from 0 to 1.
    float width = 1.25F;     ///< In pixels, from 0.1 to 16.
  } edges;

  struct Parts {
    float explode = 0.0F;  ///< From 0 to 100.
    float ghost = 0.0F;    ///< An opacity, from 0 to 0.45.
  } parts;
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
#pragma GCC visibility pop
