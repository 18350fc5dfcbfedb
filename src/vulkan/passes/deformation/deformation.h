// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_DEFORMATION_H
#define DIORAMA_RENDER_DEFORMATION_H

#include "shading/rig_data.h"
#include "vulkan/scene/cluster_data.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// Where a primitive begins in each of the shared buffers.
struct GeometryPlace {
  uint vertices;
  uint contents;
  uint clusters;
};

// Asks for one primitive of one node to be posed.
struct PoseJob {
  GeometryPlace source;
  GeometryPlace posed;
  VertexLayout at;
  uint rig;  // In the contents.
  uint vertex_count;
  uint first_joint;
  uint first_weight;
};
CHECK_SIZE(PoseJob, 64)
DECLARE_ADDRESS(PoseJob, 16)

// A group's worth of a job's vertices, or one of its clusters.
struct JobShare {
  uint job;
  uint first;
};
CHECK_SIZE(JobShare, 8)
DECLARE_ADDRESS(JobShare, 8)

struct Deform {
  ADDRESS(JobShare) shares;
  ADDRESS(PoseJob) jobs;
  ADDRESS(uint) vertices;
  ADDRESS(uint) contents;
  ADDRESS(ClusterData) clusters;
  ADDRESS(JointData) joints;
  ADDRESS(float) weights;
  uint share_count;
};

DIORAMA_SHARED_END

#endif
