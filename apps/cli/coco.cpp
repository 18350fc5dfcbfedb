#include "coco.hpp"

#include "diorama/version.hpp"

namespace diorama::cli {

Instances find_instances(const PixelData& data) {
  Instances instances;
  std::vector<uint32_t> ends(data.whole_areas.size());  // Of each one's last run.
  const uint32_t* const ids = data.ids.data();
  for (uint32_t x = 0; x < data.width; ++x) {
    for (uint32_t y = 0, end = 0; y < data.height; y = end) {
      const uint32_t id = ids[size_t{y} * data.width + x];
      while (end < data.height && ids[size_t{end} * data.width + x] == id) ++end;
      if (id == 0) continue;
      Instance& one = instances[id];
      const uint32_t gap = x * data.height + y - std::exchange(ends.at(id), x * data.height + end);
      if (gap > 0 || one.runs.empty()) one.runs.insert(one.runs.end(), {gap, 0});
      one.runs.back() += end - y;
      one.area += end - y;
      one.first = glm::min(one.first, {x, y});
      one.last = glm::max(one.last, {x, end - 1});
    }
  }
  for (auto& [id, one] : instances) {
    if (ends[id] < data.ids.size()) one.runs.push_back(data.ids.size() - ends[id]);
    one.whole_area = std::max(data.whole_areas[id], one.area);
  }
  return instances;
}

Json coco_json(std::span<const FrameCamera> frames, std::span<const Instances> instances,
               const std::filesystem::path& folder) {
  std::map<std::string, size_t> category_of;
  for (const Instances& all : instances) {
    for (const auto& [id, one] : all) category_of[one.name];
  }
  Json categories = Json::array();
  for (auto& [name, number] : category_of) {
    number = categories.size() + 1;
    categories.push_back({{"id", number}, {"name", name}, {"supercategory", "node"}});
  }
  Json images = Json::array();
  Json annotations = Json::array();
  for (size_t frame = 0; frame < frames.size(); ++frame) {
    const glm::uvec2 size = frames[frame].resolution;
    images.push_back({{"id", frame},
                      {"file_name", relative_name(frames[frame].picture, folder)},
                      {"width", size.x},
                      {"height", size.y}});
    for (const auto& [id, one] : instances[frame]) {
      const glm::uvec2 extent = one.last - one.first + 1U;
      annotations.push_back({{"id", annotations.size() + 1},
                             {"image_id", frame},
                             {"category_id", category_of[one.name]},
                             {"node_id", id},
                             {"iscrowd", 0},
                             {"area", one.area},
                             {"visible_share", static_cast<double>(one.area) / one.whole_area},
                             {"bbox", {one.first.x, one.first.y, extent.x, extent.y}},
                             {"segmentation", {{"size", {size.y, size.x}}, {"counts", one.runs}}}});
    }
  }
  return {{"info", {{"description", "Rendered by Diorama"}, {"version", version()}}},
          {"licenses", Json::array()},
          {"categories", std::move(categories)},
          {"images", std::move(images)},
          {"annotations", std::move(annotations)}};
}

}  // namespace diorama::cli
