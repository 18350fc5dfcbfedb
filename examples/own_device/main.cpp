// Diorama draws its demo scene on this program's device, into its swapchain. The program adds a
// swarm of sparks among the surfaces, and Dear ImGui over the picture. An argument limits the
// number of frames.

#include <iostream>

#include <diorama/diorama.hpp>
#include <glm/ext/matrix_transform.hpp>
#include <imgui.h>

#include "interface.hpp"

namespace {

/// A compute pass moves the sparks, and a geometry pass draws them.
class Swarm {
 public:
  Swarm(Host& host, const diorama::Box& around) : host_(host), around_(around) {}

  std::vector<diorama::VulkanPass> passes() {
    return {{.name = "move sparks",
             .kind = diorama::VulkanPass::Kind::compute,
             .point = diorama::FramePoint::start,
             .buffers = {{places_.handle, VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT,
                          VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT}},
             .record = [this](const auto& context) { move(context); }},
            {.name = "draw sparks",
             .kind = diorama::VulkanPass::Kind::geometry,
             .point = diorama::FramePoint::opaque,
             .buffers = {{places_.handle, VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT,
                          VK_ACCESS_2_SHADER_STORAGE_READ_BIT}},
             .record = [this](const auto& context) { draw(context); }}};
  }

 private:
  static constexpr uint32_t count = 256;

  struct Constants {
    glm::mat4 clip_from_ring;
    VkDeviceAddress places;
    float time;
  };

  Constants constants(const diorama::VulkanView& view) const {
    const glm::mat4 placed =
        glm::translate(view.clip_from_offset, glm::vec3(around_.center() - view.origin));
    return {glm::scale(placed, glm::vec3(0.4 * around_.size().x)), places_.address,
            static_cast<float>(glfwGetTime())};
  }

  void move(const diorama::VulkanPassContext& context) const {
    host_.bind(context.commands, VK_PIPELINE_BIND_POINT_COMPUTE, moving_, constants(context.view));
    vkCmdDispatch(context.commands, count / 64, 1, 1);
  }

  void draw(const diorama::VulkanPassContext& context) {
    if (drawing_ == VK_NULL_HANDLE) {
      drawing_ = host_.make_pipeline(
#include "swarm.vert.inc"
          ,
#include "swarm.frag.inc"
          , {context.color.format, context.depth.format, context.samples});
    }
    host_.bind(context.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, drawing_,
               constants(context.view));
    vkCmdDraw(context.commands, 3, count, 0, 0);
  }

  Host& host_;
  diorama::Box around_;
  Buffer places_ = host_.make_buffer(count * sizeof(glm::vec3));
  VkPipeline moving_ = host_.make_pipeline(
#include "swarm.comp.inc"
  );
  VkPipeline drawing_ = VK_NULL_HANDLE;
};

void play(GLFWwindow* window, int frames) {
  Host host(window);
  diorama::VulkanRenderer renderer(host.vulkan);
  const diorama::Scene scene = diorama::demo_scene();
  diorama::Shot shot{host.size.width, host.size.height, diorama::frame(scene, 16.0 / 9)};
  Swarm swarm(host, diorama::bounds(scene));
  Interface interface(host, window);
  diorama::FrameStats stats;

  for (; frames > 0 && glfwWindowShouldClose(window) == GLFW_FALSE; --frames, glfwPollEvents()) {
    renderer.submit(scene, shot,
                    {.color = host.acquire(),
                     .waits = {host.acquired},
                     .signals = {host.drawn},
                     .passes = swarm.passes()});
    interface.begin_frame();
    ImGui::SetNextWindowPos({10, 10}, ImGuiCond_Once);
    ImGui::Begin("Diorama", nullptr, ImGuiWindowFlags_AlwaysAutoResize);
    ImGui::Text("%u objects", stats.objects_visible);
    ImGui::SliderFloat("Exposure", &shot.options.tone.exposure, -3, 3);
    ImGui::End();
    host.present([&](VkCommandBuffer commands) { interface.draw(commands); });
    stats = renderer.collect().stats;
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (glfwInit() == GLFW_FALSE) throw diorama::Error("there is no display");
  glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
  glfwWindowHint(GLFW_RESIZABLE, GLFW_FALSE);
  GLFWwindow* window = glfwCreateWindow(640, 360, "Diorama on our own device", nullptr, nullptr);
  if (window == nullptr) throw diorama::Error("cannot open a window");
  play(window, argc > 1 ? std::stoi(argv[1]) : INT32_MAX);
  glfwTerminate();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
