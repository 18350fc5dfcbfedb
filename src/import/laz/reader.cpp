#include "import/laz/reader.hpp"

#include "base/optional_library.hpp"
#include "formats/helper/memory_file.hpp"
#include "formats/limits.hpp"
#include "formats/points/las.hpp"

namespace diorama::laz {
namespace {

/// A reader or a writer of LASzip's. Its header and its point stay opaque.
class Stream {
 public:
  explicit Stream(const OptionalLibrary& library) : library_(library) {
    if (library.call<int>("laszip_create", &handle) != 0) throw std::bad_alloc();
  }

  void check(int status) const {
    char* message = nullptr;
    if (status == 0 || library_.call<int>("laszip_get_error", handle, &message) != 0) return;
    fail("is truncated or damaged: LASzip failed at {}", message);
  }

  template <class... Arguments>
  void call(const char* name, Arguments... arguments) const {
    check(library_.call<int>(name, handle, arguments...));
  }

  void* handle = nullptr;  ///< It goes with the process.

 private:
  const OptionalLibrary& library_;
};

Bytes unpack(const OptionalLibrary& library, const Bytes& file) {
  const uint64_t count = las::count_points(file);
  check_vertex_count(count);
  const std::string unpacked = helper::name_in_memory({});
  const Stream reader(library);
  const Stream writer(library);
  int is_compressed = 0;
  void* header = nullptr;
  void* point = nullptr;
  reader.call("laszip_open_reader", helper::name_in_memory(file).c_str(), &is_compressed);
  reader.call("laszip_get_header_pointer", &header);
  reader.call("laszip_get_point_pointer", &point);
  writer.call("laszip_set_header", header);
  writer.call("laszip_open_writer", unpacked.c_str(), 0);

  // A file in memory escapes the helper's limit.
  if (count * las::record_size(file) > helper::memory_allowed(file.size())) throw std::bad_alloc();
  const auto read_point = library.function<int, void*>("laszip_read_point");
  const auto set_point = library.function<int, void*, void*>("laszip_set_point");
  const auto write_point = library.function<int, void*>("laszip_write_point");
  for (uint64_t i = 0; i < count; ++i) {
    reader.check(read_point(reader.handle));
    writer.check(set_point(writer.handle, point));
    writer.check(write_point(writer.handle));
  }
  writer.call("laszip_close_writer");
  return map_file(unpacked);
}

}  // namespace

helper::Imported read(const Bytes& file, bool ignore_up) {
  const OptionalLibrary library("liblaszip.so.8", "DIORAMA_LASZIP", "laz");
  if (!library) {
    fail(ErrorKind::unsupported,
         "is compressed as LAZ, which needs LASzip; run 'scripts/install-dependencies laz'");
  }
  helper::Imported imported{.scene = las::read_points(unpack(library, file), ignore_up),
                            .has_own_materials = true};
  imported.scene.source.format = "LAZ";
  return imported;
}

}  // namespace diorama::laz
