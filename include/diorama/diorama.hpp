#pragma once

// The whole public API.

#include "diorama/demo.hpp"
#include "diorama/error.hpp"
#include "diorama/image.hpp"
#include "diorama/load.hpp"
#include "diorama/renderer.hpp"
#include "diorama/scene.hpp"
#include "diorama/version.hpp"
