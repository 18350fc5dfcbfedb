#include "formats/splats/splat_file.hpp"

#include <glm/ext/vector_uint4_sized.hpp>

#include "base/bytes.hpp"
#include "formats/splats/splat_cloud.hpp"

namespace diorama::splat_file {
namespace {

struct Record {
  glm::vec3 position;
  glm::vec3 scale;
  glm::u8vec4 color;
  glm::u8vec4 rotation;  // w, x, y, z, with 0 at 128.
};
static_assert(sizeof(Record) == record_size);

}  // namespace

Scene read(const Bytes& file, LoadContext& context) {
  if (file.size() % record_size != 0)
    fail("is truncated, or is no .splat file: its size is not a multiple of {}", record_size);
  SplatCloud cloud(file.size() / record_size, 0, context);
  for (size_t i = 0; i < cloud.size(); ++i) {
    const auto record = load_unaligned<Record>(&file[i * record_size]);
    const glm::vec4 turn = glm::vec4(record.rotation) - 128.0F;
    cloud.set(i, {record.position,
                  record.scale,
                  {turn[1], turn[2], turn[3], turn[0]},
                  glm::vec4(record.color) / 255.0F});
  }
  return cloud.make_scene("splat");
}

}  // namespace diorama::splat_file
