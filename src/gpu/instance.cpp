#include "gpu/instance.hpp"

#include <algorithm>
#include <cstdio>

#include <absl/strings/str_join.h>

#include "base/fail.hpp"

namespace diorama::gpu {
namespace {

constexpr const char* validation_layer = "VK_LAYER_KHRONOS_validation";

bool has_extension(std::string_view name) {
  open_loader();
  const auto extensions =
      enumerate<VkExtensionProperties>(vkEnumerateInstanceExtensionProperties, nullptr);
  return std::ranges::any_of(extensions, [&](auto& one) { return one.extensionName == name; });
}

}  // namespace

// Names and labels are always on, so that a capture in RenderDoc needs no special run.
Instance::Instance(bool validate, const WindowSurface* window)
    : has_debug_utils_(has_extension(VK_EXT_DEBUG_UTILS_EXTENSION_NAME)) {
  std::vector<const char*> extensions;
  if (window != nullptr) extensions = window->instance_extensions;
  if (has_debug_utils_) extensions.push_back(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
  // Without this, the loader hides drivers that are built on another API, such as MoltenVK.
  const bool lists_all = has_extension(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
  if (lists_all) extensions.push_back(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
  if (validate) extensions.push_back(VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME);

  const auto synchronization = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
  const VkValidationFeaturesEXT validation{.sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
                                           .enabledValidationFeatureCount = 1,
                                           .pEnabledValidationFeatures = &synchronization};
  const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                      .pEngineName = "Diorama",
                                      .apiVersion = VK_API_VERSION_1_3};
  const VkInstanceCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
      .pNext = validate ? &validation : nullptr,
      .flags =
          lists_all ? VkInstanceCreateFlags{VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR} : 0,
      .pApplicationInfo = &application,
      .enabledLayerCount = validate ? 1U : 0U,
      .ppEnabledLayerNames = &validation_layer,
      .enabledExtensionCount = static_cast<uint32_t>(extensions.size()),
      .ppEnabledExtensionNames = extensions.data()};
  VkInstance instance = VK_NULL_HANDLE;
  const VkResult result = vkCreateInstance(&info, nullptr, &instance);
  if (result == VK_ERROR_INCOMPATIBLE_DRIVER) check_room_for_driver("start Vulkan");
  if (result == VK_ERROR_INCOMPATIBLE_DRIVER)
    fail(ErrorKind::unsupported, "no Vulkan driver was found. {}", driver_advice);
  if (result == VK_ERROR_LAYER_NOT_PRESENT) {
    fail(ErrorKind::unsupported, "validation needs {}; install the package vulkan-validationlayers",
         validation_layer);
  }
  check(result, "start Vulkan");
  instance_ = {instance, [](VkInstance doomed) { vkDestroyInstance(doomed, nullptr); }};
  if (validate) listen();
  if (window == nullptr) return;
  surface_ = {window->create(instance),
              [instance](VkSurfaceKHR doomed) { vkDestroySurfaceKHR(instance, doomed, nullptr); }};
  if (surface() == VK_NULL_HANDLE) fail(ErrorKind::unsupported, "Vulkan cannot draw to the window");
}

// The loader gives no entry point of an extension that was not enabled.
Instance::Instance(VkInstance borrowed)
    : has_debug_utils_(true), instance_(borrowed, [](VkInstance /*borrowed*/) {}) {
  if (borrowed == VK_NULL_HANDLE) fail(ErrorKind::usage, "a Vulkan device needs its instance");
  open_loader();
}

Instance::~Instance() {
  for (const std::string& message : messages_) {
    std::fprintf(stderr, "Vulkan validation failed: %s\n", message.c_str());
  }
}

void Instance::listen() {
  if (!has_debug_utils_)
    fail(ErrorKind::unsupported, "validation needs {}", VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
  const VkDebugUtilsMessengerCreateInfoEXT info{
      .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
      .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                         VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
      // "General" messages are the loader's remarks about the machine, not about our calls.
      .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                     VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
      .pfnUserCallback = on_message,
      .pUserData = this};
  messenger_ = create(
      handle(),
      debug_function<PFN_vkCreateDebugUtilsMessengerEXT>("vkCreateDebugUtilsMessengerEXT"),
      debug_function<PFN_vkDestroyDebugUtilsMessengerEXT>("vkDestroyDebugUtilsMessengerEXT"), info);
}

VkBool32 Instance::on_message(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/,
                              VkDebugUtilsMessageTypeFlagsEXT /*type*/,
                              const VkDebugUtilsMessengerCallbackDataEXT* data, void* self) {
  constexpr size_t most_kept = 10;
  auto& instance = *static_cast<Instance*>(self);
  const std::scoped_lock lock(instance.mutex_);
  if (instance.messages_.size() < most_kept) instance.messages_.emplace_back(data->pMessage);
  return VK_FALSE;
}

void Instance::throw_validation_messages() {
  const std::scoped_lock lock(mutex_);
  if (messages_.empty()) return;
  fail(ErrorKind::usage, "Vulkan validation failed: {}",
       absl::StrJoin(std::exchange(messages_, {}), " | "));
}

}  // namespace diorama::gpu
