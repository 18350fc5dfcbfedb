#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <absl/cleanup/cleanup.h>

#include "base/bytes.hpp"
#include "gpu/pipeline_desc.hpp"
#include "graph/use.hpp"

namespace diorama::graph {

inline constexpr uint32_t no_resource = UINT32_MAX;

/// Names a resource within one graph.
template <class Kind>
struct Ref {
  uint32_t index = no_resource;

  explicit operator bool() const { return index != no_resource; }
};
using BufferRef = Ref<gpu::Buffer>;
using ImageRef = Ref<gpu::Image>;

struct Resource {
  enum class Origin : uint8_t {
    transient,  ///< Lives for part of the frame, in memory that others use before and after.
    imported,   ///< Outlives the frame, so passes that write it are never dropped.
    host_data,  ///< Bytes from the host, for this frame only. Read-only.
  };

  std::string name;
  Origin origin = Origin::transient;
  std::variant<gpu::BufferDesc, gpu::ImageDesc> desc;
  gpu::BufferId buffer;
  gpu::ImageId image;
  Use resting;  ///< How an imported resource is found, and how it is left.
  std::vector<std::byte> data;

  bool is_image() const { return std::holds_alternative<gpu::ImageDesc>(desc); }
};

/// What a pass does with an attachment's earlier contents.
struct Load {
  VkAttachmentLoadOp op = VK_ATTACHMENT_LOAD_OP_LOAD;
  VkClearValue value{};
};
inline constexpr Load keep{};
/// To zero: transparent black, or the far plane.
inline constexpr Load clear{VK_ATTACHMENT_LOAD_OP_CLEAR};
/// For a pass that writes every pixel.
inline constexpr Load overwrite{VK_ATTACHMENT_LOAD_OP_DONT_CARE};

class Commands;

/// A pass as declared. `PassBuilder` fills it in.
struct Pass {
  struct Access {
    uint32_t resource;
    Use use;
  };
  struct Attachment {
    ImageRef image;
    Load load;
    ImageRef resolved;
  };
  struct Binding {
    uint32_t binding;
    uint32_t resource;
    gpu::SamplerDesc sampler;
  };

  const Use* use_of(uint32_t resource) const;

  std::string name;
  std::vector<Access> accesses;  ///< At most one a resource.
  std::vector<Attachment> colors;
  Attachment depth;
  ImageRef rates;
  std::vector<Binding> bindings;
  std::vector<gpu::PipelineDesc> pipelines;
  std::function<void(Commands&)> record;
  bool ends_submission = false;
  bool asks_for_compute_queue = false;
  bool is_foreign = false;
};

class Graph;

/// Declares everything that one pass touches. While it records, a pass can reach nothing else.
class PassBuilder {
 public:
  PassBuilder(const Graph& graph, Pass& pass, VkPipelineStageFlags2 shader_stages)
      : graph_(graph), pass_(pass), shader_stages_(shader_stages) {}

  template <class Kind>
  PassBuilder& use(Ref<Kind> resource, const Use& role) {
    return use(resource.index, role);
  }

  /// Buffers that shaders reach by address. `writes` replaces the contents; `updates` keeps them.
  PassBuilder& reads(std::initializer_list<BufferRef> buffers);
  PassBuilder& writes(std::initializer_list<BufferRef> buffers);
  PassBuilder& updates(std::initializer_list<BufferRef> buffers);

  /// A list that the device made, whose size is the pass's indirect dispatch and shaders may read.
  PassBuilder& over(BufferRef list_size) {
    return reads({list_size}).use(list_size, use::indirect);
  }

  /// These bind to GLSL's UNIFORMS(slot), STORED(slot) and SAMPLED(slot).
  PassBuilder& uniforms(uint32_t slot, BufferRef buffer);
  PassBuilder& stores(uint32_t slot, ImageRef image);
  PassBuilder& samples(uint32_t slot, ImageRef image, const gpu::SamplerDesc& sampler = {});
  /// For an image that has an entry in the texture table.
  PassBuilder& samples_through_table(ImageRef image) {
    return use(image, use::sampled(shader_stages_));
  }
  /// For `texelFetch`, which suits formats that cannot be filtered.
  PassBuilder& fetches(uint32_t slot, ImageRef image) {
    return samples(slot, image, {VK_FILTER_NEAREST, VK_FILTER_NEAREST});
  }

  /// Adds the next colour attachment. If `resolved` is given, it gets the samples' average.
  PassBuilder& color(ImageRef image, Load load, ImageRef resolved = {});
  PassBuilder& depth(ImageRef image, Load load);
  PassBuilder& depth_test(ImageRef image);
  /// A shading-rate attachment, with texels of the size that the device's capabilities give.
  PassBuilder& shading_rates(ImageRef image);

  /// Adds the next pipeline, for `Commands::bind_pipeline`. The first is bound from the start.
  /// A graphics pipeline takes its targets from the attachments declared before it.
  PassBuilder& pipeline(const gpu::Shader& compute, gpu::Constants constants = {});
  PassBuilder& pipeline(gpu::GraphicsPipelineDesc desc);

  /// For a slow pass: later ones go to the device apart from it, so that no watchdog trips.
  PassBuilder& ends_submission() {
    pass_.ends_submission = true;
    return *this;
  }

  /// For a user's code, which may bind anything and have effects that it does not declare. Such a
  /// pass is never dropped, and is recorded on the calling thread.
  PassBuilder& foreign() {
    pass_.is_foreign = true;
    return *this;
  }

  /// `record` runs later, on any thread, and only if the frame needs the pass.
  void run(std::function<void(Commands&)> record) { pass_.record = std::move(record); }

 private:
  PassBuilder& use(uint32_t resource, Use role);

  const Graph& graph_;
  Pass& pass_;
  VkPipelineStageFlags2 shader_stages_;
};

/// One frame's resources and passes, in the order in which they run. It is a description only:
/// building one makes no Vulkan call. Misuse is a bug, and throws `std::logic_error`.
class Graph {
 public:
  /// The graph adds the usage flags that the passes need. Contents start out undefined.
  ImageRef create_image(std::string name, const gpu::ImageDesc& desc);
  BufferRef create_buffer(std::string name, VkDeviceSize size);
  template <class Element>
  BufferRef create_array(std::string name, size_t count) {
    return create_buffer(std::move(name), count * sizeof(Element));
  }

  ImageRef import_image(std::string name, gpu::ImageId image, const gpu::ImageDesc& desc,
                        const Use& resting = use::any_read);
  ImageRef import_image(std::string name, const gpu::OwnedImage& image) {
    return import_image(std::move(name), image.id(), image->desc);
  }
  BufferRef import_buffer(std::string name, gpu::BufferId buffer,
                          const Use& resting = use::any_read);

  /// Stands for a buffer that only foreign passes can reach, so that they get their barriers.
  BufferRef import_foreign_buffer(std::string name) {
    return import_buffer(std::move(name), {}, use::anything());
  }
  /// Copies `bytes` into a buffer that passes may read.
  BufferRef add_data(std::string name, std::span<const std::byte> bytes);

  /// Returns `add_passes()`. The compute and transfer passes that it adds ask for the compute
  /// queue, where they run beside the others. That pays only if those have work which does not
  /// depend on them.
  template <class AddPasses>
  decltype(auto) on_compute_queue(const AddPasses& add_passes) {
    const absl::Cleanup restore = [this, earlier = std::exchange(is_async_, true)] {
      is_async_ = earlier;
    };
    return add_passes();
  }

  PassBuilder add_compute_pass(std::string name);
  /// Rendering begins on the attachments, with a viewport over them and no face culling.
  PassBuilder add_raster_pass(std::string name);
  /// A raster pass that may also use mesh shaders.
  PassBuilder add_mesh_pass(std::string name);
  PassBuilder add_transfer_pass(std::string name);

  const gpu::ImageDesc& desc(ImageRef image) const;
  const std::vector<Resource>& resources() const { return resources_; }
  const std::deque<Pass>& passes() const { return passes_; }

 private:
  uint32_t add(Resource resource);
  PassBuilder add_pass(std::string name, VkPipelineStageFlags2 shader_stages);

  std::vector<Resource> resources_;
  std::deque<Pass> passes_;
  bool is_async_ = false;
};

}  // namespace diorama::graph
