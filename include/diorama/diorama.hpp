#pragma once

// The whole public API, apart from vulkan.hpp.

#include "diorama/animation.hpp"
#include "diorama/bake.hpp"
#include "diorama/cache.hpp"
#include "diorama/data_set.hpp"
#include "diorama/demo.hpp"
#include "diorama/error.hpp"
#include "diorama/files.hpp"
#include "diorama/image.hpp"
#include "diorama/inspection.hpp"
#include "diorama/load.hpp"
#include "diorama/patch.hpp"
#include "diorama/ragdoll.hpp"
#include "diorama/renderer.hpp"
#include "diorama/save.hpp"
#include "diorama/scene.hpp"
#include "diorama/source_stamp.hpp"
#include "diorama/srgb.hpp"
#include "diorama/threads.hpp"
#include "diorama/version.hpp"
