#include "usd/nodes.hpp"

#include <pxr/usd/usd/primRange.h>
#include <pxr/usd/usdGeom/pointInstancer.h>

#include "formats/limits.hpp"
#include "usd/meshes.hpp"
#include "usd/optics.hpp"

namespace diorama::usd {
namespace {

class Walker {
 public:
  Walker(NodeId root, Import& import) : root_(root), import_(import), nodes_(import.scene.nodes) {}

  // NOLINTNEXTLINE(misc-no-recursion): only for instancers within prototypes, to a limit.
  void add_subtree(const pxr::UsdPrim& top, NodeId parent, int depth) {
    constexpr int deepest = 16;
    if (depth > deepest)
      fail("{} is its own prototype, or is nested too deeply", top.GetPath().GetString());
    // Prototypes are often kept from being drawn by an undefined or abstract parent.
    const auto shown = depth > 0 ? pxr::UsdPrimIsActive && pxr::UsdPrimHasDefiningSpecifier
                                 : pxr::UsdPrimDefaultPredicate;
    const auto range =
        pxr::UsdPrimRange::PreAndPostVisit(top, pxr::UsdTraverseInstanceProxies(shown));
    std::vector<NodeId> parents{parent};
    for (auto at = range.begin(); at != range.end(); ++at) {
      if (at.IsPostVisit()) {
        parents.pop_back();
        continue;
      }
      const NodeId node = is_drawn(*at) ? add_prim(*at, parents.back()) : NodeId();
      parents.push_back(node);
      const pxr::UsdGeomPointInstancer instancer(*at);
      if (node && instancer) add_instances(instancer, node, depth);
      if (!node || instancer) at.PruneChildren();
    }
    skeletons_.bind();
  }

  size_t stand_ins() const { return stand_ins_; }

 private:
  bool is_drawn(const pxr::UsdPrim& prim) {
    const pxr::UsdGeomImageable imageable(prim);
    if (!imageable) return !prim.IsA<pxr::UsdTyped>();
    const auto purpose = import_.get<pxr::TfToken>(imageable.GetPurposeAttr());
    const bool stands_in =
        purpose == pxr::UsdGeomTokens->guide || purpose == pxr::UsdGeomTokens->proxy;
    stand_ins_ += stands_in ? 1 : 0;
    return !stands_in;
  }

  NodeId add_node(Node node, const Transform& local, NodeId parent) {
    check_node_count(nodes_.size() + 1);
    return nodes_.add(std::move(node), local, parent);
  }

  NodeId add_prim(const pxr::UsdPrim& prim, NodeId parent) {
    const NodeId node = add_node({prim.GetName()}, {}, parent);
    if (const pxr::UsdGeomXformable xformable(prim); xformable) place(xformable, node);
    if (const pxr::UsdGeomImageable imageable(prim); imageable) {
      const pxr::UsdAttribute visibility = imageable.GetVisibilityAttr();
      const auto is_visible = [&](double time) {
        return value_of<pxr::TfToken>(visibility, time) != pxr::UsdGeomTokens->invisible;
      };
      nodes_.set_visible(node, is_visible(import_.timeline.start()));
      import_.timeline.animate(
          node, Property::visible, import_.timeline.keys_of({&visibility, 1}),
          [&](double time, std::vector<float>& out) { out.push_back(is_visible(time) ? 1 : 0); });
    }
    skeletons_.visit(prim, node);
    if (prim.IsA<pxr::UsdGeomGprim>()) meshes_.attach(prim, node);
    attach_optics(prim, node, import_);
    return node;
  }

  void place(const pxr::UsdGeomXformable& xformable, NodeId node) {
    bool ignores_parents = false;
    const std::vector<pxr::UsdGeomXformOp> steps = xformable.GetOrderedXformOps(&ignores_parents);
    const auto local_at = [&](double time) {
      pxr::GfMatrix4d matrix(1);
      pxr::UsdGeomXformable::GetLocalTransformation(&matrix, steps, time);
      return transform_of(matrix);
    };
    if (ignores_parents) {
      const NodeId holder = add_node({nodes_[node].name + " (reset)"}, {}, root_);
      nodes_.set_visible(holder, nodes_.shown(node));
      nodes_.reparent(node, holder);
    }
    nodes_.set_local(node, local_at(import_.timeline.start()));
    const Timeline::Times times =
        import_.timeline.moments_of(std::vector<pxr::UsdAttribute>(steps.begin(), steps.end()));
    import_.timeline.animate(node, times, [&](size_t key) { return local_at(times[key]); });
  }

  // NOLINTNEXTLINE(misc-no-recursion)
  void add_instances(const pxr::UsdGeomPointInstancer& instancer, NodeId parent, int depth) {
    using Instancer = pxr::UsdGeomPointInstancer;
    const auto places_at = [&](double time) {
      pxr::VtMatrix4dArray places;
      instancer.ComputeInstanceTransformsAtTime(&places, time, time, Instancer::ExcludeProtoXform,
                                                Instancer::IgnoreMask);
      return places;
    };
    const pxr::VtMatrix4dArray places = places_at(import_.timeline.start());
    const auto kinds = import_.get<pxr::VtIntArray>(instancer.GetProtoIndicesAttr());
    if (places.size() != kinds.size()) return;  // OpenUSD has said why.
    Timeline::Times times = import_.timeline.keys_of(
        std::array{instancer.GetPositionsAttr(), instancer.GetScalesAttr(),
                   instancer.GetOrientationsAttr(), instancer.GetOrientationsfAttr()});
    std::vector<pxr::VtMatrix4dArray> poses;
    while (poses.size() < times.size()) {
      if (poses.emplace_back(places_at(times[poses.size()])).size() == places.size()) continue;
      import_.warnings.add("{} stops moving where its number of instances changes",
                           instancer.GetPath().GetString());
      times.resize(poses.size() - 1);
    }

    pxr::SdfPathVector prototypes;
    instancer.GetPrototypesRel().GetTargets(&prototypes);
    const std::vector<bool> mask = instancer.ComputeMaskAtTime(import_.timeline.start());
    std::vector<NodeId> firsts(prototypes.size());
    std::vector<NodeId> instances;
    for (size_t i = 0; i < places.size(); ++i) {
      const NodeId instance = instances.emplace_back(add_node({}, transform_of(places[i]), parent));
      nodes_.set_visible(instance, i >= mask.size() || mask[i]);
      if (NodeId& first = firsts.at(kinds[i]); first) {
        duplicate_subtree(import_.scene, first, instance);
      } else if (const pxr::UsdPrim prototype =
                     instancer.GetPrim().GetPrimAtPath(prototypes[kinds[i]])) {
        add_subtree(prototype, instance, depth + 1);
        first = nodes_.first_child(instance);
      }
    }
    // Last, since each copy goes through all the channels.
    for (size_t i = 0; i < instances.size(); ++i)
      import_.timeline.animate(instances[i], times, [&](size_t key) {
        return transform_of(std::as_const(poses[key])[i]);
      });
  }

  NodeId root_;
  Import& import_;
  Hierarchy& nodes_;
  Skeletons skeletons_{import_};
  Meshes meshes_{import_, skeletons_};
  size_t stand_ins_ = 0;
};

}  // namespace

void add_prims(const pxr::UsdStage& stage, NodeId root, Import& import) {
  Walker walker(root, import);
  for (const pxr::UsdPrim& top : stage.GetPseudoRoot().GetChildren())
    walker.add_subtree(top, root, 0);
  if (walker.stand_ins() > 0)
    import.scene.source.left_out.push_back(
        fmt::format("{} guides and proxies", walker.stand_ins()));
}

}  // namespace diorama::usd
