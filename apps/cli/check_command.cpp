#include <fstream>

#include <fmt/core.h>

#include "check_cases.hpp"
#include "commands.hpp"
#include "diorama/error.hpp"
#include "json.hpp"

namespace diorama::cli {
namespace {

namespace fs = std::filesystem;

struct Timed {
  Image image;
  double first_milliseconds = 0.0;  ///< With compiling and uploading.
  double milliseconds = 0.0;
};

Timed draw_twice(Renderer& renderer, const CheckCase& one) {
  const Stopwatch first;
  renderer.render(*one.scene, one.shot);
  const double cold = first.milliseconds();
  const Stopwatch second;
  Image image = renderer.render(*one.scene, one.shot).image;
  return {std::move(image), cold, second.milliseconds()};
}

std::vector<uint32_t> read_spirv(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  std::vector<uint32_t> words;
  for (uint32_t word = 0; file.read(reinterpret_cast<char*>(&word), sizeof(word));)
    words.push_back(word);
  if (words.empty())
    throw Error(ErrorKind::io, fmt::format("{}: cannot be read, or is empty", path.string()));
  return words;
}

/// Without a name, the best Vulkan device, though it be a CPU.
Renderer open_vulkan(const CheckRequest& request) {
  DeviceSettings settings = request.device;
  if (settings.device.empty()) {
    std::vector<DeviceInfo> devices = list_devices();
    devices.pop_back();
    require_suitable_device(devices);
    const auto rank = [](const DeviceInfo& one) { return std::pair(!one.suitable(), one.type); };
    settings.device = std::to_string(std::ranges::min_element(devices, {}, rank) - devices.begin());
  }
  Renderer renderer(settings);
  for (const auto& [name, file] : request.shaders) renderer.replace_shader(name, read_spirv(file));
  return renderer;
}

std::vector<CheckCase> choose_cases(std::span<const std::string> wanted) {
  std::vector<CheckCase> cases = check_cases();
  for (const std::string& name : wanted) {
    if (std::ranges::count(cases, name, &CheckCase::name) > 0) continue;
    std::string known;
    for (const CheckCase& one : cases) known += " " + one.name;
    throw Error(ErrorKind::usage, fmt::format("there is no case '{}'; there are:{}", name, known));
  }
  std::erase_if(cases, [&](const CheckCase& one) {
    return !wanted.empty() && std::ranges::count(wanted, one.name) == 0;
  });
  return cases;
}

Json run_case(const CheckCase& one, Renderer& tested, Renderer& native, const fs::path& folder) {
  Json row{{"name", one.name}, {"result", "skipped"}};
  const Options& options = one.shot.options;
  if ((options.rays.enabled || options.trace.enabled) && !tested.device().has_ray_queries) {
    row["reason"] = "the device has no ray queries";
    return row;
  }
  Timed found;
  try {
    found = draw_twice(tested, one);
  } catch (const Error& error) {
    const bool is_optional =
        options.geometry.path == GeometryPath::mesh || options.wireframe.mode != WireframeMode::off;
    if (error.kind() != ErrorKind::unsupported || !is_optional) row["result"] = "failed";
    row["reason"] = error.what();
    return row;
  }
  const Timed expected = draw_twice(native, one);
  const ImageDifference difference = compare_images(found.image, expected.image);
  write_image(found.image, folder / (one.name + ".png"));
  write_image(expected.image, folder / (one.name + ".native.png"));
  write_image(difference.picture, folder / (one.name + ".diff.png"));
  row.update({{"result", difference.rms <= one.most_rms ? "passed" : "failed"},
              {"rms", difference.rms},
              {"most_rms", one.most_rms},
              {"first_ms", found.first_milliseconds},
              {"ms", found.milliseconds},
              {"native_ms", expected.milliseconds}});
  return row;
}

std::string summary_of(const Json& row) {
  const std::string start =
      fmt::format("{:<13}{:<8}", row["name"].get<std::string>(), row["result"].get<std::string>());
  if (row.contains("reason")) return start + row["reason"].get<std::string>();
  return start + fmt::format("RMS {:5.2f} of {:<3} {:7.1f} ms, native {:.1f} ms",
                             row["rms"].get<double>(), row["most_rms"].get<double>(),
                             row["ms"].get<double>(), row["native_ms"].get<double>());
}

std::string as_html(std::string_view text) {
  std::string html;
  for (const char c : text)
    html += c == '<' || c == '&' ? fmt::format("&#{};", int{c}) : std::string(1, c);
  return html;
}

std::string make_page(const std::string& title, const Json& rows) {
  std::string page = fmt::format(
      "<!doctype html>\n<meta charset=utf-8>\n<title>diorama check</title>\n<h1>{}</h1>\n"
      "<p>Each row shows the device's picture, the native one, and four times their difference.\n",
      as_html(title));
  for (const Json& row : rows) {
    page += fmt::format("<pre>{}</pre>\n", as_html(summary_of(row)));
    if (!row.contains("rms")) continue;
    for (const char* ending : {"", ".native", ".diff"})
      page += fmt::format("<img src={}{}.png>\n", row["name"].get<std::string>(), ending);
  }
  return page;
}

}  // namespace

void run(const CheckRequest& request, Console& console) {
  const std::vector<CheckCase> cases = choose_cases(request.cases);
  Renderer tested = open_vulkan(request);
  Renderer native(
      {.device = std::string(native_device_name), .cache_folder = request.device.cache_folder});
  fs::create_directories(request.folder);
  const DeviceInfo device = tested.device();
  const std::string title = fmt::format("{} ({})", device.name, device.driver);
  console.result(title + "\n");
  Json rows = Json::array();
  for (const CheckCase& one : cases) {
    rows.push_back(run_case(one, tested, native, request.folder));
    console.result(summary_of(rows.back()) + "\n");
  }
  const fs::path page = request.folder / "index.html";
  console.write(request.folder / "report.json", to_text({{"device", device.name},
                                                         {"driver", device.driver},
                                                         {"vulkan", device.vulkan_version},
                                                         {"cases", rows}}));
  console.write(page, make_page(title, rows));
  const auto failures =
      std::ranges::count_if(rows, [](const Json& row) { return row["result"] == "failed"; });
  if (failures > 0)
    throw Error(fmt::format("{} of {} cases failed; see {}", failures, rows.size(), page.string()));
  console.result(fmt::format("The report is {}\n", page.string()));
}

}  // namespace diorama::cli
