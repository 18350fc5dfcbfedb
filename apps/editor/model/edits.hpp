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

void erase_selection(Document& document);
void duplicate_selection(Document& document);
void toggle_selection_visibility(Document& document);

/// The nodes stay where they are in the world. A null `parent` makes them roots.
void reparent_selection(Document& document, NodeId parent);

/// Under each selected node, or with no selection in the whole scene.
void merge_selection(Document& document);

/// These select what they add.
void add_node(Document& document, const glm::dvec3& position);
void add_model(Document& document, const Scene& model, const std::string& name);
/// It stands above `target`, and is bright enough to show on something of `size` there.
void add_light(Document& document, LightType type, const glm::dvec3& target, double size);

/// With a null `flipbook`, it adds a built-in puff of smoke. Returns the one that it used.
FlipbookId add_sprite(Document& document, FlipbookId flipbook, Sprite sprite);

}  // namespace diorama::editor
