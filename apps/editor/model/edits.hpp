#pragma once

#include <span>

#include "model/document.hpp"

// Each of these that takes a document is one step of its history, and acts on its selection.

namespace diorama::editor {

/// Those of `nodes` that lie under no other of them.
std::vector<NodeId> topmost(const Hierarchy& hierarchy, std::span<const NodeId> nodes);

/// The node's own name, or else one for what it holds.
std::string display_name(const Scene& scene, NodeId node);

/// Sets the node's transform so that `world` places it. Throws `Error` under a flat parent.
void set_world(Scene& scene, NodeId node, const Affine& world);

/// Selects what was clicked. A node that is all of the scene, or is selected already, gives way to
/// its part with that material.
void select_clicked(Document& document, NodeId node, MaterialId material);

/// Makes children of each selected node's primitives, or else of its connected pieces.
void split_selection(Document& document);
/// If a part is selected, splits its node in a step of its own, and selects the part's new nodes.
void detach_part(Document& document);

void erase_selection(Document& document);
void duplicate_selection(Document& document);
void toggle_selection_visibility(Document& document);

/// The nodes stay where they are in the world. A null `parent` makes them roots.
void reparent_selection(Document& document, NodeId parent);

/// What merging by material changes under each of `nodes`, or without any in the whole scene.
Patch plan_merge(const Scene& scene, std::span<const NodeId> nodes,
                 const ProgressCallback& progress = {});

/// These select what they add.
void add_node(Document& document, const glm::dvec3& position);
void add_model(Document& document, const Scene& model, const std::string& name);
/// It stands above `target`, and is bright enough to show on something of `size` there.
void add_light(Document& document, LightType type, const glm::dvec3& target, double size);

/// With a null `flipbook`, it adds a built-in puff of smoke. Returns the one that it used.
FlipbookId add_sprite(Document& document, FlipbookId flipbook, Sprite sprite);

}  // namespace diorama::editor
