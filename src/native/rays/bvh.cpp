#include "native/rays/bvh.hpp"

#include <mutex>
#include <thread>

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include "base/fail.hpp"
#include "diorama/threads.hpp"

namespace diorama::render::native {
namespace {

void check(RTCDevice device) {
  const RTCError error = rtcGetDeviceError(device);
  if (error == RTC_ERROR_OUT_OF_MEMORY) throw std::bad_alloc();
  if (error != RTC_ERROR_NONE)
    fail(ErrorKind::unsupported, "Embree failed with error {}", static_cast<int>(error));
}

/// All hierarchies share one, for as long as there are any.
std::shared_ptr<RTCDeviceTy> shared_device() {
  static std::mutex mutex;
  static std::weak_ptr<RTCDeviceTy> last;
  const std::scoped_lock lock(mutex);
  if (auto device = last.lock()) return device;
  // Naming a number limits all of the process's TBB, so that is done only when it is limited
  // anyway.
  [[maybe_unused]] const bool is_limited = thread_count() < std::thread::hardware_concurrency();
#ifdef __SANITIZE_THREAD__
  // The sanitizer cannot see how the library's threads synchronise.
  const std::string settings = "threads=1";
#else
  const std::string settings = is_limited ? fmt::format("threads={}", thread_count()) : "";
#endif
  RTCDevice opened = rtcNewDevice(settings.c_str());
  check(opened);
  const std::shared_ptr<RTCDeviceTy> device(opened, rtcReleaseDevice);
  last = device;
  return device;
}

/// Takes a ray's own `RTCHit`, or a candidate's.
BvhHit to_hit(const RTCHit& hit, float distance) {
  const bool is_of_instance =
      hit.instID[0] != RTC_INVALID_GEOMETRY_ID && hit.instID[0] != Bvh::transparent_id;
  return {is_of_instance ? hit.instID[0] : hit.geomID,
          hit.primID,
          {hit.u, hit.v},
          distance,
          {hit.Ng_x, hit.Ng_y, hit.Ng_z},
          is_of_instance};
}

RTCRay to_ray(const HostRay& ray) {
  return {ray.origin.x,
          ray.origin.y,
          ray.origin.z,
          0,
          ray.direction.x,
          ray.direction.y,
          ray.direction.z,
          0,
          ray.far,
          ~0U,
          0,
          0};
}

#if RTC_VERSION_MAJOR >= 4
using Context = RTCRayQueryContext;
constexpr RTCSceneFlags calls_tests = RTC_SCENE_FLAG_FILTER_FUNCTION_IN_ARGUMENTS;
#else
using Context = RTCIntersectContext;
constexpr RTCSceneFlags calls_tests = RTC_SCENE_FLAG_CONTEXT_FILTER_FUNCTION;
#endif

struct Query : Context {
  const HitTest* test = nullptr;
};

/// Rays are traced one at a time, so there is one candidate.
void run_test(const RTCFilterFunctionNArguments* arguments) {
  const HitTest& test = *static_cast<const Query*>(arguments->context)->test;
  if (!test(to_hit(rtcGetHitFromHitN(arguments->hit, arguments->N, 0),
                   RTCRayN_tfar(arguments->ray, arguments->N, 0))))
    arguments->valid[0] = 0;
}

/// `function` is rtcIntersect1 or rtcOccluded1.
template <class Record, class Function>
void trace(Function function, RTCScene scene, Record& record, const HitTest* test) {
  Query query{{}, test};
#if RTC_VERSION_MAJOR >= 4
  rtcInitRayQueryContext(&query);
  std::conditional_t<std::is_same_v<Record, RTCRay>, RTCOccludedArguments, RTCIntersectArguments>
      arguments{
          test != nullptr ? RTC_RAY_QUERY_FLAG_INVOKE_ARGUMENT_FILTER : RTC_RAY_QUERY_FLAG_NONE,
          RTC_FEATURE_FLAG_ALL, &query, test != nullptr ? run_test : nullptr, nullptr};
  function(scene, &record, &arguments);
#else
  rtcInitIntersectContext(&query);
  if (test != nullptr) query.filter = run_test;
  function(scene, &query, &record);
#endif
}

/// Embree's results are undefined for any other.
bool is_valid(const HostRay& ray) {
  constexpr float farthest = 1e18F;
  return ray.far > 0 && glm::dot(ray.direction, ray.direction) > 0 &&
         glm::dot(glm::abs(ray.origin) + glm::abs(ray.direction), glm::vec3(1)) < farthest;
}

using OwnedGeometry = std::unique_ptr<RTCGeometryTy, decltype(&rtcReleaseGeometry)>;

}  // namespace

Bvh::Bvh(Effort effort) : device_(shared_device()) {
  RTCScene scene = rtcNewScene(device_.get());
  check(device_.get());
  scene_ = {scene, rtcReleaseScene};
  rtcSetSceneFlags(scene, calls_tests);
  if (effort == Effort::low) rtcSetSceneBuildQuality(scene, RTC_BUILD_QUALITY_LOW);
}

std::span<glm::vec3> Bvh::add_mesh(uint32_t id, size_t vertex_count,
                                   std::span<const glm::uvec3> triangles) {
  const OwnedGeometry mesh(rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_TRIANGLE),
                           rtcReleaseGeometry);
  check(device_.get());
  void* vertices = rtcSetNewGeometryBuffer(mesh.get(), RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                                           sizeof(glm::vec3), vertex_count);
  rtcSetSharedGeometryBuffer(mesh.get(), RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                             triangles.data(), 0, sizeof(glm::uvec3), triangles.size());
  rtcCommitGeometry(mesh.get());
  rtcAttachGeometryByID(scene_.get(), mesh.get(), id);
  check(device_.get());
  return {static_cast<glm::vec3*>(vertices), vertex_count};
}

void Bvh::add_instance(uint32_t id, const Bvh& meshes, const glm::mat4x3& placement) {
  const OwnedGeometry instance(rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_INSTANCE),
                               rtcReleaseGeometry);
  check(device_.get());
  rtcSetGeometryInstancedScene(instance.get(), meshes.scene_.get());
  rtcSetGeometryTransform(instance.get(), 0, RTC_FORMAT_FLOAT3X4_COLUMN_MAJOR, &placement);
  rtcCommitGeometry(instance.get());
  rtcAttachGeometryByID(scene_.get(), instance.get(), id);
  check(device_.get());
}

void Bvh::build() {
  rtcCommitScene(scene_.get());
  check(device_.get());
}

std::optional<BvhHit> Bvh::intersect(const HostRay& ray, const HitTest* test) const {
  if (!is_valid(ray)) return std::nullopt;
  RTCRayHit record{to_ray(ray),
                   {.geomID = RTC_INVALID_GEOMETRY_ID, .instID = {RTC_INVALID_GEOMETRY_ID}}};
  trace(rtcIntersect1, scene_.get(), record, test);
  if (record.hit.geomID == RTC_INVALID_GEOMETRY_ID) return std::nullopt;
  return to_hit(record.hit, record.ray.tfar);
}

bool Bvh::is_occluded(const HostRay& ray, const HitTest* test) const {
  if (!is_valid(ray)) return false;
  RTCRay record = to_ray(ray);
  trace(rtcOccluded1, scene_.get(), record, test);
  return record.tfar < 0;
}

}  // namespace diorama::render::native
