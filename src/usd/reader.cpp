#include "usd/reader.hpp"

#include <pxr/usd/usdGeom/metrics.h>
#include <pxr/usd/usdGeom/tokens.h>

#include "formats/classic/back_to_back.hpp"
#include "formats/up_axis.hpp"
#include "usd/nodes.hpp"
#include "usd/stage.hpp"

namespace diorama::usd {

helper::Imported read(const helper::Job& job, const Bytes& model, const helper::Fetch& fetch) {
  static Warnings warnings;
  static Budget budget;
  static const helper::Fetch counted = [&](const std::string& name) {
    std::optional<Bytes> file = fetch(name);
    if (file) budget.add_input(file->size());
    return file;
  };
  budget.add_input(model.size());
  const pxr::UsdStageRefPtr stage = open_stage(job.name, model, counted, warnings);

  helper::Imported imported{.has_own_materials = true};
  Scene& scene = imported.scene;
  const double unit = pxr::UsdGeomGetStageMetersPerUnit(stage);
  if (!(unit > 1e-20 && unit < 1e20)) fail("has a unit of {} metres", unit);
  const NodeId root = scene.nodes.add({"Stage"}, {.scale = glm::vec3(static_cast<float>(unit))});
  if (!job.ignore_up && pxr::UsdGeomGetStageUpAxis(stage) == pxr::UsdGeomTokens->z)
    stand_upright(scene, Axis::positive_z);
  Import import{scene, warnings, budget, Timeline(*stage, scene), unit};
  add_prims(*stage, root, import);
  erase_unused(scene);
  part_back_to_back_faces(scene);
  scene.source.format = "USD";
  scene.source.warnings = warnings.take();
  return imported;
}

}  // namespace diorama::usd
