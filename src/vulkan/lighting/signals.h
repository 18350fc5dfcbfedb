// Shared between C++ and GLSL.
#ifndef DIORAMA_VULKAN_SIGNALS_H
#define DIORAMA_VULKAN_SIGNALS_H

#include "vulkan/lighting/slots.h"

DIORAMA_SHARED_BEGIN(render::vulkan)

// What rays find, each in an image of its own. A frame has the first one, two or three.
// The first two hold the light that comes from surfaces, and in alpha the share of the
// environment's that is not blocked: for the smoothest lobe, and for a matte one.
const uint glossy_signal = 0;
const uint matte_signal = 1;
const uint shadow_signal = 2;  // The share of the punctual lights' light that arrives.
const uint most_signals = 3;

DIORAMA_SHARED_END

#endif
