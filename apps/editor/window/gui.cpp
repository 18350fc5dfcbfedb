#include "window/gui.hpp"

#include <algorithm>
#include <cstring>

#include <GLFW/glfw3.h>

#include "window/lettering.hpp"
#include "window/theme.hpp"

namespace diorama::editor {
namespace {

constexpr std::pair<int, ImGuiKey> gui_keys[] = {{GLFW_KEY_TAB, ImGuiKey_Tab},
                                                 {GLFW_KEY_LEFT, ImGuiKey_LeftArrow},
                                                 {GLFW_KEY_RIGHT, ImGuiKey_RightArrow},
                                                 {GLFW_KEY_UP, ImGuiKey_UpArrow},
                                                 {GLFW_KEY_DOWN, ImGuiKey_DownArrow},
                                                 {GLFW_KEY_HOME, ImGuiKey_Home},
                                                 {GLFW_KEY_END, ImGuiKey_End},
                                                 {GLFW_KEY_DELETE, ImGuiKey_Delete},
                                                 {GLFW_KEY_ENTER, ImGuiKey_Enter},
                                                 {GLFW_KEY_BACKSPACE, ImGuiKey_Backspace},
                                                 {GLFW_KEY_ESCAPE, ImGuiKey_Escape},
                                                 {GLFW_KEY_A, ImGuiKey_A},
                                                 {GLFW_KEY_C, ImGuiKey_C},
                                                 {GLFW_KEY_V, ImGuiKey_V},
                                                 {GLFW_KEY_X, ImGuiKey_X},
                                                 {GLFW_KEY_Y, ImGuiKey_Y},
                                                 {GLFW_KEY_Z, ImGuiKey_Z}};

/// The modifiers that are down after an event. GLFW gives those from before it.
int modifiers_after(const event::Key& key) {
  int own = 0;
  if (key.chord.key == GLFW_KEY_LEFT_CONTROL || key.chord.key == GLFW_KEY_RIGHT_CONTROL)
    own = GLFW_MOD_CONTROL;
  if (key.chord.key == GLFW_KEY_LEFT_SHIFT || key.chord.key == GLFW_KEY_RIGHT_SHIFT)
    own = GLFW_MOD_SHIFT;
  return key.is_down ? key.chord.modifiers | own : key.chord.modifiers & ~own;
}

// Debian 12 has Dear ImGui 1.86, whose input is state, and Debian 13 has 1.90, whose is events.
#if IMGUI_VERSION_NUM >= 18900
void prepare_input(ImGuiIO& io) { io.ConfigInputTrickleEventQueue = false; }
void feed(ImGuiIO& io, const event::Move& move) { io.AddMousePosEvent(move.place.x, move.place.y); }
void feed(ImGuiIO& io, const event::Button& one) {
  io.AddMouseButtonEvent(one.button, one.is_down);
}
void feed(ImGuiIO& io, const event::Wheel& wheel) {
  io.AddMouseWheelEvent(wheel.turn.x, wheel.turn.y);
}
void feed(ImGuiIO& io, const event::Key& key) {
  io.AddKeyEvent(ImGuiMod_Ctrl, (modifiers_after(key) & GLFW_MOD_CONTROL) != 0);
  io.AddKeyEvent(ImGuiMod_Shift, (modifiers_after(key) & GLFW_MOD_SHIFT) != 0);
  for (const auto& [ours, theirs] : gui_keys) {
    if (ours == key.chord.key) io.AddKeyEvent(theirs, key.is_down);
  }
}
#else
void prepare_input(ImGuiIO& io) {
  for (const auto& [ours, theirs] : gui_keys) io.KeyMap[theirs] = ours;
}
void feed(ImGuiIO& io, const event::Move& move) { io.MousePos = {move.place.x, move.place.y}; }
void feed(ImGuiIO& io, const event::Button& one) { io.MouseDown[one.button] = one.is_down; }
void feed(ImGuiIO& io, const event::Wheel& wheel) { io.MouseWheel += wheel.turn.y; }
void feed(ImGuiIO& io, const event::Key& key) {
  io.KeyCtrl = (modifiers_after(key) & GLFW_MOD_CONTROL) != 0;
  io.KeyShift = (modifiers_after(key) & GLFW_MOD_SHIFT) != 0;
  io.KeysDown[key.chord.key] = key.is_down;
}
#endif
void feed(ImGuiIO& io, const event::Text& text) {
  need_letter(text.character);
  io.AddInputCharacter(text.character);
}
void feed(ImGuiIO& /*io*/, const auto& /*other*/) {}

Drawing to_drawing(const ImDrawData& data) {
  const ImVec4 panel = ImGui::ColorConvertU32ToFloat4(color::panel);
  Drawing drawing{.background = {panel.x, panel.y, panel.z}};
  for (int number = 0; number < data.CmdListsCount; ++number) {
    const ImDrawList& list = *data.CmdLists[number];
    const auto first_vertex = static_cast<uint32_t>(drawing.vertices.size());
    for (const ImDrawVert& vertex : list.VtxBuffer)
      drawing.vertices.push_back(
          {{vertex.pos.x, vertex.pos.y}, {vertex.uv.x, vertex.uv.y}, vertex.col});
    for (const ImDrawCmd& command : list.CmdBuffer) {
      const ImVec4& clip = command.ClipRect;
      drawing.batches.push_back({static_cast<uint32_t>(drawing.indices.size()),
                                 command.ElemCount,
                                 std::bit_cast<CanvasImageId>(command.GetTexID()),
                                 {clip.x, clip.y},
                                 {clip.z, clip.w}});
      for (const ImDrawIdx index :
           std::span(list.IdxBuffer.Data + command.IdxOffset, command.ElemCount))
        drawing.indices.push_back(first_vertex + command.VtxOffset + index);
    }
  }
  return drawing;
}

int cursor_for(ImGuiMouseCursor cursor) {
  if (cursor == ImGuiMouseCursor_TextInput) return GLFW_IBEAM_CURSOR;
  if (cursor == ImGuiMouseCursor_ResizeEW) return GLFW_HRESIZE_CURSOR;
  return cursor == ImGuiMouseCursor_Hand ? GLFW_HAND_CURSOR : GLFW_ARROW_CURSOR;
}

}  // namespace

Gui::Gui(Window& window, Canvas& canvas, float scale)
    : window_(window), canvas_(canvas), wanted_scale_(scale) {
  ImGui::CreateContext();
  ImGuiIO& io = ImGui::GetIO();
  io.IniFilename = nullptr;
  io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
  io.ConfigInputTextCursorBlink = false;  // It would be the only reason to draw.
  io.ConfigDragClickToInputText = true;
  io.SetClipboardTextFn = [](void* /*user*/, const char* text) {
    glfwSetClipboardString(nullptr, text);
  };
  io.GetClipboardTextFn = [](void* /*user*/) { return glfwGetClipboardString(nullptr); };
  prepare_input(io);
}

void Gui::refresh_theme() {
  const float scale = std::clamp(wanted_scale_ > 0 ? wanted_scale_ : window_.scale(), 0.5F, 4.0F);
  if (std::exchange(scale_, scale) == scale && !has_letters_to_load()) return;
  apply_theme(scale);
  load_fonts(scale);
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  unsigned char* pixels = nullptr;
  glm::ivec2 size{};
  atlas.GetTexDataAsRGBA32(&pixels, &size.x, &size.y);
  canvas_.erase(font_);
  font_ =
      canvas_.add({static_cast<uint32_t>(size.x), static_cast<uint32_t>(size.y), PixelFormat::rgba8,
                   Bytes::copy_of(std::as_bytes(std::span(pixels, size_t{4} * size.x * size.y)))});
  atlas.SetTexID(texture_of(font_));
}

// A button or a key must be seen down for a frame, and where the pointer was at that time.
void Gui::take_events(FrameInput& input) {
  for (bool has_moved = false; !window_.events.empty(); window_.events.pop_front()) {
    const Event& next = window_.events.front();
    const auto* key = std::get_if<event::Key>(&next);
    const bool is_button = std::holds_alternative<event::Button>(next);
    if (is_button && has_moved) return;
    has_moved |= std::holds_alternative<event::Move>(next);
    std::visit([](const auto& one) { feed(ImGui::GetIO(), one); }, next);
    if (key != nullptr && key->is_down) input.pressed.push_back(key->chord);
    if (const auto* drop = std::get_if<event::Drop>(&next)) input.dropped = drop->files;
    input.asks_to_close |= std::holds_alternative<event::Close>(next);
    if (std::holds_alternative<event::Redraw>(next)) shown_.reset();
    if (key == nullptr && !is_button) continue;
    ++events_taken_;
    return window_.events.pop_front();
  }
}

FrameInput Gui::begin_frame() {
  refresh_theme();
  FrameInput input;
  take_events(input);
  ImGuiIO& io = ImGui::GetIO();
  const glm::vec2 size = glm::max(window_.size(), 1U);
  io.DisplaySize = {size.x, size.y};
  const double time = glfwGetTime();
  io.DeltaTime = static_cast<float>(std::max(time - std::exchange(last_frame_, time), 1e-4));
  ImGui::NewFrame();
  return input;
}

void Gui::end_frame(bool may_wait) {
  ImGui::Render();
  window_.set_cursor(cursor_for(ImGui::GetMouseCursor()));
  Drawing drawing = to_drawing(*ImGui::GetDrawData());
  if (shown_ == drawing) return;
  shown_.reset();
  // Showing takes longer than all else, so a queue of events is worked off first.
  if ((may_wait || !window_.events.empty()) && glfwGetTime() - last_shown_ < 0.07) return;
  if (canvas_.present(window_.size(), drawing)) shown_ = std::move(drawing);
  last_shown_ = glfwGetTime();
  ++frames_shown_;
}

}  // namespace diorama::editor
