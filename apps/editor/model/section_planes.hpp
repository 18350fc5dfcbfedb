#pragma once

#include "diorama/inspection.hpp"
#include "diorama/overlay.hpp"

namespace diorama::editor {

/// Through the middle of `box`, across `axis`, so as to remove the half that is nearer to the eye.
Section section_through(const Box& box, const glm::dvec3& axis, const glm::dvec3& to_eye);

/// Two directions in the plane, and its normal.
glm::dmat3 axes_of(const Section& section);

/// The corners of a rectangle in the plane, in order, that is a little wider than `box`.
std::array<glm::dvec3, 4> outline_of(const Section& section, const Box& box);

/// How much of the box's depth is removed: from 0 where the plane touches it, to 1.
double depth_of(const Section& section, const Box& box);
void set_depth(Section& section, const Box& box, double depth);

/// What the sections leave of a line, if anything.
std::optional<Line> clip_line(Line line, std::span<const Section> sections);

}  // namespace diorama::editor
