// Reads the SPIR-V that ships. A CPU driver forgives what these look for, and GPUs do not.

#include <map>
#include <set>
#include <vector>

#include <canvas_shaders.hpp>
#include <gmock/gmock.h>
#include <shaders.hpp>

#include "gpu/bindings.h"

namespace diorama::test {
namespace {

// The numbers are those of the SPIR-V specification, sections 3.20, 3.21 and 3.52.
enum Opcode : uint32_t {
  op_load = 61,
  op_access_chain = 65,
  op_in_bounds_access_chain = 66,
  op_decorate = 71,
  op_member_decorate = 72,
  op_copy_object = 83,
  op_image = 100,
};
enum Decoration : uint32_t {
  built_in = 11,
  invariant = 18,
  descriptor_set = 34,
  non_uniform = 5300
};
constexpr uint32_t position_built_in = 0;

struct Instruction {
  uint32_t opcode;
  std::span<const uint32_t> operands;
};

std::vector<Instruction> instructions_of(const gpu::Shader& shader) {
  constexpr size_t header_words = 5;
  std::vector<Instruction> instructions;
  for (auto rest = shader.code.subspan(header_words); !rest.empty();
       rest = rest.subspan(rest[0] >> 16)) {
    instructions.push_back({rest[0] & 0xFFFF, rest.subspan(1, (rest[0] >> 16) - 1)});
  }
  return instructions;
}

/// Whether each image or sampled image that comes from the bindless table is NonUniform.
std::vector<bool> table_reads_of(const gpu::Shader& shader) {
  std::set<uint32_t> from_table;
  std::set<uint32_t> decorated;
  std::vector<bool> reads;
  for (const auto& [opcode, operands] : instructions_of(shader)) {
    if (opcode == op_decorate && operands[1] == descriptor_set && operands[2] == gpu::table_set)
      from_table.insert(operands[0]);
    if (opcode == op_decorate && operands[1] == non_uniform) decorated.insert(operands[0]);
    const bool is_pointer = opcode == op_access_chain || opcode == op_in_bounds_access_chain;
    const bool is_handle = opcode == op_load || opcode == op_image || opcode == op_copy_object;
    if (!(is_pointer || is_handle) || !from_table.contains(operands[2])) continue;
    from_table.insert(operands[1]);
    if (is_handle) reads.push_back(decorated.contains(operands[1]));
  }
  return reads;
}

bool has_invariant_position(const gpu::Shader& shader) {
  std::set<std::pair<uint32_t, uint32_t>> invariants;
  std::pair<uint32_t, uint32_t> position;
  for (const auto& [opcode, operands] : instructions_of(shader)) {
    if (opcode != op_member_decorate) continue;
    if (operands[2] == invariant) invariants.emplace(operands[0], operands[1]);
    if (operands[2] == built_in && operands[3] == position_built_in)
      position = {operands[0], operands[1]};
  }
  return invariants.contains(position);
}

TEST(ShaderCode, EveryReadOfTheBindlessTableIsNonUniform) {
  std::vector<const gpu::Shader*> all(std::begin(shaders::all), std::end(shaders::all));
  std::ranges::copy(canvas_shaders::all, std::back_inserter(all));
  std::map<std::string, size_t> counts;
  for (const gpu::Shader* whole : all) {
    for (const gpu::Shader* shader = whole; shader != nullptr; shader = shader->lean) {
      const std::vector<bool> reads = table_reads_of(*shader);
      EXPECT_THAT(reads, testing::Each(true)) << shader->name;
      counts[shader->name] += reads.size();
    }
  }
  for (const char* reader : {"opaque.frag", "find_occlusion.frag", "trace_paths.comp"})
    EXPECT_GT(counts[reader], 0U) << reader;
}

TEST(ShaderCode, SurfacesGetEqualDepthsFromEveryPipeline) {
  EXPECT_TRUE(has_invariant_position(shaders::surface_vert));
  EXPECT_TRUE(has_invariant_position(shaders::surface_mesh));
  EXPECT_FALSE(has_invariant_position(shaders::full_screen_vert));
}

}  // namespace
}  // namespace diorama::test
