#pragma once

#include "batch_report.hpp"

namespace diorama::cli {

/// The results' pictures, which are `cell` pixels large, in rows with captions.
Image draw_contact_sheet(std::span<const ModelResult> results, glm::uvec2 cell, uint32_t columns);

}  // namespace diorama::cli
