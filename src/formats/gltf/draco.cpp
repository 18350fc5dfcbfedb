#include "formats/gltf/draco.hpp"

#include <draco/compression/decode.h>

#include "base/parallel.hpp"
#include "base/progress_counter.hpp"

namespace diorama::gltf {
namespace {

ComponentType component_type_of(draco::DataType type) {
  switch (type) {
    case draco::DT_INT8: return ComponentType::int8;
    case draco::DT_UINT8: return ComponentType::uint8;
    case draco::DT_INT16: return ComponentType::int16;
    case draco::DT_UINT16: return ComponentType::uint16;
    case draco::DT_INT32: return ComponentType::int32;
    case draco::DT_UINT32: return ComponentType::uint32;
    case draco::DT_FLOAT32: return ComponentType::float32;
    default: fail("its Draco data has an attribute of a type that glTF lacks");
  }
}

std::unique_ptr<draco::PointCloud> decode_geometry(const Bytes& bytes) try {
  draco::DecoderBuffer buffer;
  buffer.Init(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  auto decoded = draco::Decoder().DecodePointCloudFromBuffer(&buffer);
  if (!decoded.ok()) fail("its Draco data is damaged: {}", decoded.status().error_msg_string());
  return std::move(decoded).value();
} catch (const std::length_error&) {
  fail("its Draco data is damaged: it claims an impossible size");
}

SharedArray<uint32_t> read_faces(const draco::PointCloud& geometry, Budget& budget) {
  const auto* mesh = dynamic_cast<const draco::Mesh*>(&geometry);
  if (mesh == nullptr) return {};
  const size_t count = size_t{3} * mesh->num_faces();
  budget.visit(count * sizeof(uint32_t));
  return SharedArray<uint32_t>::build(count, [&](std::span<uint32_t> out) {
    for (size_t i = 0; i < count; ++i) out[i] = mesh->face(draco::FaceIndex(i / 3))[i % 3].value();
  });
}

StoredElements read_values(const draco::PointCloud& geometry, const Json& id, Budget& budget) {
  const draco::PointAttribute* attribute =
      geometry.GetAttributeByUniqueId(static_cast<uint32_t>(id.integer()));
  if (attribute == nullptr) fail("its Draco data has no attribute {}", id.integer());
  const ElementFormat format{component_type_of(attribute->data_type()),
                             attribute->num_components()};
  const size_t size = format.size();
  const size_t count = geometry.num_points();
  const bool maps_every_point =
      attribute->is_mapping_identity() || attribute->indices_map_size() >= count;
  if (!maps_every_point || attribute->buffer() == nullptr || size == 0) {
    fail("its Draco data has an incomplete attribute");
  }

  budget.visit(count * size);
  const Bytes bytes = Bytes::build(count * size, [&](std::span<std::byte> out) {
    for (uint32_t point = 0; point < count; ++point) {
      const size_t offset = attribute->mapped_index(draco::PointIndex(point)).value() * size;
      if (offset + size > attribute->buffer()->data_size()) fail("its Draco data is damaged");
      std::memcpy(&out[point * size], attribute->buffer()->data() + offset, size);
    }
  });
  return {bytes, size, count, format};
}

/// One buffer view and the primitives that use it.
struct DracoStream {
  std::vector<Json> primitives;
  SharedArray<uint32_t> indices;
  std::map<size_t, StoredElements> accessors;

  void decode(const Document& document, const Buffers& buffers) {
    Budget& budget = document.context.budget;
    const Bytes bytes =
        buffers.view(primitives.front().extension(draco_extension)["bufferView"]).bytes;
    budget.visit(bytes.size());
    const std::unique_ptr<draco::PointCloud> geometry = decode_geometry(bytes);
    indices = read_faces(*geometry, budget);
    for (const Json& primitive : primitives) {
      const Json ids = primitive.extension(draco_extension)["attributes"];
      for (const std::string_view name : ids.keys()) {
        const auto accessor = document.accessors.optional_index_of(primitive["attributes"][name]);
        if (!accessor || accessors.contains(*accessor)) continue;
        accessors[*accessor] = read_values(*geometry, ids[name], budget);
      }
    }
  }
};

}  // namespace

DracoIndices decode_draco(const Document& document, const Buffers& buffers, Accessors& accessors) {
  std::map<size_t, DracoStream> by_view;
  document.meshes.for_each([&](const Json& mesh) {
    JsonArray(mesh["primitives"], "primitive").for_each([&](const Json& primitive) {
      const Json extension = primitive.extension(draco_extension);
      if (!extension) return;
      by_view[document.buffer_views.index_of(extension["bufferView"])].primitives.push_back(
          primitive);
    });
  });
  std::vector<std::pair<size_t, DracoStream>> streams(by_view.begin(), by_view.end());

  ProgressCounter progress(document.context.options.progress, "decoding Draco", streams.size());
  parallel_for(streams.size(), [&](size_t index) {
    DracoStream& stream = streams[index].second;
    with_context_of(stream.primitives.front(), [&] { stream.decode(document, buffers); });
    progress.advance();
  });

  DracoIndices indices;
  for (const auto& [view, stream] : streams) {
    indices[view] = stream.indices;
    for (const auto& [accessor, elements] : stream.accessors) accessors.supply(accessor, elements);
  }
  return indices;
}

}  // namespace diorama::gltf
