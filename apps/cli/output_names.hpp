#pragma once

#include "input_files.hpp"
#include "timeline.hpp"

// From the patterns of a command line to the files of each frame.

namespace diorama::cli {

/// `pattern` with `frame` in place of each {frame} or {frame:DIGITS}.
std::filesystem::path frame_path(const std::filesystem::path& pattern, uint32_t frame);

/// What the names of the outputs and the flags ask for. Throws `Error` if they disagree.
Playback playback_for(const RenderRequest& request);

/// Those that one frame is written to.
std::vector<std::filesystem::path> files_of_frame(const Outputs& outputs, uint32_t frame);

/// The same, with the one that a failed picture test adds.
std::vector<std::filesystem::path> files_at_risk(const Outputs& outputs, uint32_t frame);

/// Those that describe all frames.
std::vector<std::filesystem::path> files_of_run(const Outputs& outputs);

/// Every path of `outputs` but the reference, empty or not.
std::vector<std::filesystem::path*> patterns_of(Outputs& outputs);

/// Whether no frame can be drawn without all the others.
bool needs_all_frames(const Outputs& outputs);

/// Where the names of the nodes or the materials go, beside their ids.
std::filesystem::path names_file(std::filesystem::path ids);

/// Where a failed picture test shows the difference.
std::filesystem::path difference_file(const Outputs& outputs, uint32_t frame);

/// Adds the references of the first `frame_count` frames, and of all that follow without a gap.
void add_references(InputFiles& inputs, const Outputs& outputs, uint32_t frame_count);

}  // namespace diorama::cli
