#pragma once

#include <pxr/usd/usd/stage.h>

#include "formats/helper/protocol.hpp"

namespace diorama::usd {

/// Composes the model. From now on OpenUSD gets every file from `fetch`, and its complaints go to
/// `warnings`; both must outlive its use. Call it once in a process, before anything else of
/// OpenUSD.
pxr::UsdStageRefPtr open_stage(const std::string& name, const Bytes& model,
                               const helper::Fetch& fetch, Warnings& warnings);

/// A file that the stage names, which may lie in a package. Empty if there is none.
Bytes read_asset(const pxr::SdfAssetPath& path);

}  // namespace diorama::usd
