#pragma once

#include "diorama/bake.hpp"
#include "diorama/device.hpp"
#include "diorama/load.hpp"

#pragma GCC visibility push(default)
namespace diorama {

/// In bytes: $DIORAMA_CACHE_LIMIT, if that is a whole number of MiB, or else 8 GiB.
uint64_t default_cache_limit();

struct CacheOptions {
  /// Bakes are kept in its subfolder "bakes". Processes may share it.
  std::filesystem::path folder = default_cache_folder();
  /// The least recently used bakes are removed to stay within this.
  uint64_t max_bytes = default_cache_limit();
  BakeOptions bake;
};

/// The same scene as `bake(load_scene(path, load), cache.bake)`, from the cache if it holds a
/// whole bake of these very files with these settings. A bake that cannot be stored is a warning.
/// A file that is a baked scene already is just loaded.
Scene load_cached(const std::filesystem::path& path, const LoadOptions& load = {},
                  const CacheOptions& cache = {});

/// The same, but nothing if the cache holds no such bake. It never bakes.
std::optional<Scene> find_cached(const std::filesystem::path& path, const LoadOptions& load = {},
                                 const CacheOptions& cache = {});

}  // namespace diorama
#pragma GCC visibility pop
