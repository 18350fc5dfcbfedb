// Each folder of tests/inputs is a kind of file that users report. Its case.json names the model,
// and either `error`, words that the refusal must contain, or `pixels`: [x, y, colour] with x and
// y from 0 to 1. `warning` holds words that a success must print. The camera looks down -Z at the
// square from -1 to 1, unless `framed` asks for the automatic one. `flags` are passed on.

#include <algorithm>

#include <absl/strings/ascii.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "base/bytes.hpp"
#include "base/file.hpp"
#include "diorama/image.hpp"
#include "program.hpp"

namespace diorama::test {
namespace {

std::vector<std::string> case_names() {
  std::vector<std::string> names;
  std::error_code ignored;
  for (const auto& entry :
       std::filesystem::directory_iterator(source_folder() / "tests/inputs", ignored)) {
    names.push_back(entry.path().filename());
  }
  std::ranges::sort(names);
  return names;
}

bool looks(glm::vec4 pixel, const std::string& color) {
  if (color == "empty") return pixel.a < 0.04;
  if (color == "solid") return pixel.a > 0.96;
  const float strongest =
      std::exchange(pixel[static_cast<int>(std::string_view("rgb").find(color[0]))], 0);
  return pixel.a > 0.4 && strongest > std::max({pixel.r, pixel.g, pixel.b}) + 0.06;
}

class Inputs : public ProgramTest, public testing::WithParamInterface<std::string> {};

TEST_P(Inputs, GiveTheRightResult) {
  const std::filesystem::path source = source_folder() / "tests/inputs" / GetParam();
  const nlohmann::json expected = nlohmann::json::parse(as_text(read_file(source / "case.json")));
  std::filesystem::copy(source, folder / "in", std::filesystem::copy_options::recursive);
  const std::string front =
      " --camera-position=0,0,3 --camera-focal-point=0,0,0 --camera-view-angle=45";
  std::string flags;
  for (const std::string flag : expected.value("flags", nlohmann::json::array()))
    flags += " " + flag;
  const Run result =
      run("render in/" + expected["model"].get<std::string>() + " -o out.png --resolution=96,96 " +
          "--no-background --validate" + flags + (expected.contains("framed") ? "" : front));

  if (result.errors.find("install-dependencies usd") != std::string::npos)
    GTEST_SKIP() << "OpenUSD is not installed";
  const bool is_refused = expected.contains("error");
  ASSERT_EQ(result.status, is_refused ? 1 : 0) << result.errors;
  for (const std::string word :
       expected.value(is_refused ? "error" : "warning", nlohmann::json::array())) {
    EXPECT_THAT(absl::AsciiStrToLower(result.errors),
                testing::HasSubstr(absl::AsciiStrToLower(word)));
  }
  ASSERT_NE(std::filesystem::exists(folder / "out.png"), is_refused);
  if (is_refused) return;
  const Image image = read_image(folder / "out.png");
  for (const auto& [x, y, color] :
       expected["pixels"].get<std::vector<std::tuple<double, double, std::string>>>()) {
    EXPECT_TRUE(looks(image.pixel(x * image.width, y * image.height), color))
        << x << "," << y << " is not " << color;
  }
}

INSTANTIATE_TEST_SUITE_P(Reported, Inputs, testing::ValuesIn(case_names()), [](const auto& one) {
  std::string name = one.param;
  std::ranges::replace(name, '-', '_');
  return name;
});

}  // namespace
}  // namespace diorama::test
