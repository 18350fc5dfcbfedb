#include "formats/fbx/meshes.hpp"

#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "formats/fbx/materials.hpp"
#include "formats/text.hpp"

namespace diorama::fbx {
namespace {

/// Vertices that models share unless their geometric transforms or their UV sets differ.
struct VertexJob {
  const Object* source;
  Affine transform;
  std::vector<UvSets> slots;
  const Model* first_user;
  Geometry geometry;
  ShownGeometry shown;
};

struct MeshUse {
  const Model* model;
  size_t job;
  std::vector<size_t> materials;
};

class MeshCollector {
 public:
  explicit MeshCollector(const Document& document)
      : context_(document.context), materials_(document) {}

  void add(const Model& model) {
    const Object* const source = geometry_of(model);
    if (source == nullptr) return;
    MeshUse use{.model = &model, .materials = materials_.slots_of(model.object, *source)};
    VertexJob job{source, geometric_transform(model.object), {}, &model};
    for (const size_t number : use.materials) job.slots.push_back(materials_.uv_sets(number));
    std::array<double, 12> numbers{};
    for (int i = 0; i < 12; ++i)
      numbers.at(i) = i < 9 ? job.transform.linear[i / 3][i % 3] : job.transform.translation[i % 3];
    const auto [found, is_new] =
        job_numbers_.try_emplace({source, numbers, job.slots}, jobs_.size());
    if (is_new) jobs_.push_back(std::move(job));
    use.job = found->second;
    uses_.push_back(std::move(use));
  }

  Meshes finish(Scene& scene) {
    ProgressCounter progress(context_.options.progress, "reading meshes", jobs_.size());
    parallel_for(jobs_.size(), [&](size_t i) {
      with_context("mesh " + quote(jobs_[i].first_user->name), [&] { run(jobs_[i]); });
      progress.advance();
    });
    const std::vector<MaterialId> ids =
        add_classic_materials(materials_.materials(), context_, scene);
    Meshes meshes;
    for (size_t i = 0; i < ids.size(); ++i) {
      if (materials_.object(i) != nullptr && materials_.materials()[i].diffuse_map.file.empty())
        meshes.materials.emplace_back(materials_.object(i), ids[i]);
    }
    std::map<std::pair<size_t, std::vector<size_t>>, std::shared_ptr<const ShownGeometry>> made;
    for (const MeshUse& use : uses_) {
      if (jobs_[use.job].geometry.parts.empty()) continue;
      std::shared_ptr<const ShownGeometry>& shown = made[{use.job, use.materials}];
      if (!shown) shown = add_mesh(use, ids, scene);
      meshes.by_model[use.model] = shown;
    }
    return meshes;
  }

 private:
  const Object* geometry_of(const Model& model) const {
    if (has_geometry(model.object)) return &model.object;
    const std::string_view kind = model.object.subclass;
    if (kind.starts_with("Nurb") || kind.ends_with("NurbsSurface") || kind == "Patch")
      context_.warnings.add("ignoring its NURBS and patches; export them as polygons");
    for (const Object* geometry : model.object.attached("Geometry")) {
      context_.budget.visit(geometry->record.children.size());
      if (has_geometry(*geometry)) return geometry;
    }
    return nullptr;
  }

  void run(VertexJob& job) const {
    const Object& source = *job.source;
    context_.budget.visit(64 * (source.sources.size() + source.record.children.size()));
    job.geometry = read_geometry(source, job.transform, job.slots, context_);
    job.shown.joints = bind_to_skin(source, job.geometry, context_);
    job.shown.shape_keys = find_shape_keys(source, context_.budget);
    add_morph_targets(job.shown.shape_keys, job.transform.linear, job.geometry, context_.budget);
  }

  std::shared_ptr<const ShownGeometry> add_mesh(const MeshUse& use, std::span<const MaterialId> ids,
                                                Scene& scene) const {
    const VertexJob& job = jobs_[use.job];
    Mesh mesh{.name = use.model->name, .weights = morph_weights(job.shown.shape_keys, Moment())};
    context_.budget.allocate(job.geometry.parts.size() *
                                 (sizeof(Primitive) + mesh.weights.size() * sizeof(MorphTarget)) +
                             job.shown.joints.models.size() * 2 * sizeof(glm::mat4));
    for (const Part& part : job.geometry.parts) {
      const size_t material = use.materials[part.slot];
      mesh.primitives.emplace_back(part.primitive).material =
          material != MaterialList::none ? ids[material] : MaterialId();
    }
    auto shown = std::make_shared<ShownGeometry>(job.shown);
    shown->mesh = scene.meshes.add(std::move(mesh));
    return shown;
  }

  LoadContext& context_;
  MaterialList materials_;
  std::map<std::tuple<const Object*, std::array<double, 12>, std::vector<UvSets>>, size_t>
      job_numbers_;
  std::vector<VertexJob> jobs_;
  std::vector<MeshUse> uses_;
};

}  // namespace

Meshes add_meshes(const std::deque<Model>& models, const Document& document, Scene& scene) {
  MeshCollector collector(document);
  for (const Model& model : models) collector.add(model);
  return collector.finish(scene);
}

}  // namespace diorama::fbx
