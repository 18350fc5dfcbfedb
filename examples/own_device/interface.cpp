#include "interface.hpp"

#include <cstring>
#include <stdexcept>
#include <utility>

#include <imgui.h>

namespace {

constexpr size_t room_for_lists = 1 << 20;

struct Constants {
  VkDeviceAddress vertices;
  VkDeviceAddress font;
  glm::vec2 window_size;
  glm::ivec2 font_size;
};

}  // namespace

Interface::Interface(Host& host, GLFWwindow* window)
    : host_(host),
      window_(window),
      pipeline_(host.make_pipeline(
#include "interface.vert.inc"
          ,
#include "interface.frag.inc"
          , {host.format})),
      lists_(host.make_buffer(room_for_lists)) {
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  unsigned char* texels = nullptr;
  ImGui::GetIO().Fonts->GetTexDataAsRGBA32(&texels, &font_size_.x, &font_size_.y);
  const size_t size = sizeof(uint32_t) * font_size_.x * font_size_.y;
  font_ = host.make_buffer(size);
  std::memcpy(font_.mapped, texels, size);
}

Interface::~Interface() { ImGui::DestroyContext(); }

void Interface::begin_frame() {
  ImGuiIO& io = ImGui::GetIO();
  glm::dvec2 pointer{};
  glfwGetCursorPos(window_, &pointer.x, &pointer.y);
  io.MousePos = ImVec2(pointer.x, pointer.y);
  io.MouseDown[0] = glfwGetMouseButton(window_, GLFW_MOUSE_BUTTON_LEFT) == GLFW_PRESS;
  io.DisplaySize = ImVec2(host_.size.width, host_.size.height);
  ImGui::NewFrame();
}

void Interface::draw(VkCommandBuffer commands) {
  ImGui::Render();
  const ImDrawData& data = *ImGui::GetDrawData();
  const glm::vec2 size(host_.size.width, host_.size.height);
  size_t used = 0;
  const auto append = [&](const auto& items) {
    const size_t start = std::exchange(used, (used + items.size_in_bytes() + 15) & ~size_t{15});
    if (used > room_for_lists) throw std::length_error("the interface has too many vertices");
    std::memcpy(lists_.mapped + start, items.Data, items.size_in_bytes());
    return start;
  };
  for (int i = 0; i < data.CmdListsCount; ++i) {
    const ImDrawList& list = *data.CmdLists[i];
    host_.bind(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_,
               Constants{lists_.address + append(list.VtxBuffer), font_.address, size, font_size_});
    vkCmdBindIndexBuffer(commands, lists_.handle, append(list.IdxBuffer),
                         sizeof(ImDrawIdx) == 2 ? VK_INDEX_TYPE_UINT16 : VK_INDEX_TYPE_UINT32);
    for (const ImDrawCmd& part : list.CmdBuffer) {
      const glm::ivec2 low = glm::max(glm::vec2(part.ClipRect.x, part.ClipRect.y), 0.0F);
      const glm::uvec2 extent = glm::max(glm::ivec2(part.ClipRect.z, part.ClipRect.w) - low, 0);
      const VkRect2D scissor{{low.x, low.y}, {extent.x, extent.y}};
      vkCmdSetScissor(commands, 0, 1, &scissor);
      vkCmdDrawIndexed(commands, part.ElemCount, 1, part.IdxOffset, 0, 0);
    }
  }
}
