#pragma once

#include <filesystem>
#include <optional>
#include <variant>
#include <vector>

#include "diorama/cache.hpp"
#include "diorama/data_set.hpp"
#include "diorama/renderer.hpp"
#include "values.hpp"

// What a command line asks for, parsed and checked.

namespace diorama::cli {

struct ModelFlags {
  std::vector<std::filesystem::path> paths;  ///< None means the demo scene; "-" is standard input.
  std::filesystem::path input_name = "stdin";
  LoadOptions load;
  std::optional<std::string> variant;
  bool normalizes = false;
  bool use_cache = false;
  CacheOptions cache;
};

struct CameraFlags {
  std::optional<uint32_t> index;
  std::optional<glm::dvec3> position;
  std::optional<glm::dvec3> focal_point;
  std::optional<glm::dvec3> view_up;
  std::optional<glm::dvec3> direction;
  std::optional<double> view_angle;  ///< In degrees.
  double zoom_factor = 1.0;
  bool orthographic = false;

  std::filesystem::path file;
  std::optional<glm::uvec2> resolution;   ///< If it was given; the file's cameras then take it.
  std::vector<CameraList::Entry> listed;  ///< What `read_camera_file` found in it.
  ViewSpread spread{.count = 0};
};

struct AnimationFlags {
  static constexpr int all_clips = -1;

  std::optional<int> index;
  std::optional<double> time;
  std::optional<double> frame_rate;
  uint32_t turntable = 0;  ///< The frames of one turn.
};

/// The flags that `render` and `bench` share.
struct DrawFlags {
  ModelFlags models;
  CameraFlags camera;
  AnimationFlags animation;
  std::filesystem::path environment_file;
  Shot shot;
  std::vector<std::string> isolated;  ///< The names of nodes.
  DeviceSettings device;
  std::filesystem::path stats_file;
};

/// Each but `color` may be empty.
struct Outputs {
  std::filesystem::path& label(Label which) { return labels.at(static_cast<size_t>(which)); }
  const std::filesystem::path& label(Label which) const {
    return labels.at(static_cast<size_t>(which));
  }

  // These three describe all frames.
  std::filesystem::path transforms;
  std::filesystem::path colmap;  ///< A folder.
  std::filesystem::path coco;

  // The rest may hold {frame}.
  std::filesystem::path color;  ///< "-" is standard output.
  std::array<std::filesystem::path, label_names.size()> labels;
  std::filesystem::path depth_png;
  double depth_scale = 1000.0;
  std::filesystem::path camera;
  std::filesystem::path reference;
  double threshold = 2.0;
};

struct RenderRequest {
  DrawFlags draw;
  Outputs outputs;
};

struct BatchRequest {
  RenderRequest render;
  std::vector<std::filesystem::path> sources;  ///< Models, folders and lists.
  std::filesystem::path report;
  std::filesystem::path gallery;
  uint32_t shard = 0;
  uint32_t shard_count = 1;
  double timeout = 300.0;
  bool overwrites = false;
  bool is_strict = false;
  std::string flags;  ///< Those that decide the pictures.
};

struct SheetRequest {
  BatchRequest batch;  ///< Of the cells, but for its outputs.
  std::filesystem::path output = "sheet.png";
  uint32_t columns = 0;  ///< 0 suits the number of models.
};

struct BenchRequest {
  DrawFlags draw;
  uint32_t frames = 20;
  double travel = 0.0;  ///< In metres a frame.
  bool json = false;
};

struct InfoRequest {
  ModelFlags models;
  bool json = false;
  bool skips_health = false;
};

/// `bake` or `export`.
struct SaveRequest {
  ModelFlags models;
  std::optional<BakeOptions> bake;
  std::filesystem::path output;
};

struct CheckRequest {
  DeviceSettings device;
  std::filesystem::path folder = "diorama-check";
  std::vector<std::string> cases;  ///< Empty means all.
  std::vector<std::pair<std::string, std::filesystem::path>> shaders;
};

struct DevicesRequest {};

struct OptionsRequest {
  bool markdown = false;
};

enum class Verbosity : uint8_t { quiet, normal, verbose };

struct Request {
  std::variant<RenderRequest, BatchRequest, SheetRequest, BenchRequest, InfoRequest, SaveRequest,
               CheckRequest, DevicesRequest, OptionsRequest>
      command;
  Verbosity verbosity = Verbosity::normal;
  bool strict = false;
};

/// Returns a request, or else the exit status after printing help or what is wrong.
std::variant<Request, int> parse_command_line(int argc, const char* const* argv);

}  // namespace diorama::cli
