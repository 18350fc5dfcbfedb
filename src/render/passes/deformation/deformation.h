// Shared between C++ and GLSL.
#ifndef DIORAMA_RENDER_DEFORMATION_H
#define DIORAMA_RENDER_DEFORMATION_H

#include "render/scene/rig_data.h"

DIORAMA_SHARED_BEGIN(render)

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
