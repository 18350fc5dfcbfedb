#include "run_index.hpp"

#include "diorama/srgb.hpp"
#include "output_names.hpp"

namespace diorama::cli {
namespace {

/// Gaussian splatting starts from such points.
void add_surface_points(const Picture& picture, const SizedView& camera,
                        std::vector<SurfacePoint>& points) {
  constexpr size_t points_per_frame = 1000;
  const PixelData& data = picture.data;
  const size_t covered = data.ids.size() - std::ranges::count(data.ids, 0U);
  const size_t stride = (covered / points_per_frame) | 1;
  for (size_t index = 0, seen = 0; index < data.ids.size(); ++index) {
    if (data.ids[index] == 0 || seen++ % stride != 0) continue;
    const glm::uvec2 pixel(index % data.width, index / data.width);
    const Ray ray = ray_through(camera.view, camera.resolution, glm::vec2(pixel) + 0.5F);
    glm::vec3 color = glm::clamp(picture.image.pixel(pixel.x, pixel.y), 0.0F, 1.0F);
    if (picture.image.format == PixelFormat::rgba32f)
      color = {linear_to_srgb(color.r), linear_to_srgb(color.g), linear_to_srgb(color.b)};
    points.push_back(
        {ray.start + ray.direction * double{data.depths[index]}, color * 255.0F + 0.5F});
  }
}

std::string category_name(const Scene& scene, NodeId id) {
  const Node& node = scene.nodes[id];
  const Mesh* const mesh = scene.meshes.find(node.mesh);
  if (!node.name.empty()) return node.name;
  return mesh != nullptr && !mesh->name.empty() ? mesh->name : "object";
}

}  // namespace

void RunIndex::prepare(Shot& shot) const {
  shot.with_whole_areas = !outputs_.coco.empty();
  shot.with_data |= !outputs_.colmap.empty();
}

void RunIndex::add(const Picture& picture, const Scene& scene, const SizedView& camera) {
  if (files_of_run(outputs_).empty()) return;
  if (camera.view.camera.projection != Projection::perspective &&
      !(outputs_.transforms.empty() && outputs_.colmap.empty())) {
    throw Error(ErrorKind::unsupported,
                "NeRF's and COLMAP's files cannot hold an orthographic camera; use --camera-json");
  }
  const auto frame = static_cast<uint32_t>(frames_.size());
  frames_.push_back(
      {camera, frame_path(outputs_.color, frame), frame_path(outputs_.depth_png, frame)});
  if (!outputs_.colmap.empty()) add_surface_points(picture, camera, points_);
  if (outputs_.coco.empty()) return;
  for (auto& [id, one] : instances_.emplace_back(find_instances(picture.data)))
    one.name = category_name(scene, scene.nodes.id_at(id - 1));
}

void RunIndex::write(const std::optional<Normalization>& normalization, Console& console) const {
  if (!outputs_.transforms.empty()) {
    Json json = transforms_json(frames_, outputs_.transforms.parent_path());
    if (normalization) json["normalization"] = describe(*normalization);
    console.write(outputs_.transforms, to_text(json));
  }
  if (!outputs_.coco.empty())
    console.write(outputs_.coco,
                  to_line(coco_json(frames_, instances_, outputs_.coco.parent_path())));
  if (outputs_.colmap.empty()) return;
  std::error_code ignored;  // Writing says what is wrong.
  create_directories(outputs_.colmap, ignored);
  const std::string& pattern = outputs_.color.native();
  const std::filesystem::path fixed_part = pattern.substr(0, pattern.find("{frame"));
  const std::array texts = colmap_texts(frames_, points_, fixed_part.parent_path());
  for (size_t i = 0; i < texts.size(); ++i)
    console.write(outputs_.colmap / colmap_file_names.at(i), texts.at(i));
}

}  // namespace diorama::cli
