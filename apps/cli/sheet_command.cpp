#include <cmath>
#include <cstdlib>

#include <absl/cleanup/cleanup.h>
#include <fmt/core.h>

#include "batch.hpp"
#include "commands.hpp"
#include "contact_sheet.hpp"
#include "stage.hpp"

namespace diorama::cli {
namespace {

constexpr size_t models_per_sheet = 100;

std::filesystem::path make_scratch_folder() {
  std::string name = std::filesystem::temp_directory_path() / "diorama-sheet-XXXXXX";
  if (mkdtemp(name.data()) == nullptr)
    throw Error(ErrorKind::io, fmt::format("{}: cannot make it: {}", name,
                                           std::generic_category().message(errno)));
  return name;
}

std::vector<std::filesystem::path> page_names(const std::filesystem::path& first, size_t models) {
  std::vector pages{first};
  while (pages.size() * models_per_sheet < models) {
    pages.push_back(first.parent_path() / fmt::format("{}-{}{}", first.stem().string(),
                                                      pages.size() + 1,
                                                      first.extension().string()));
  }
  return pages;
}

}  // namespace

// It is a batch into a scratch folder, so that a model which crashes the renderer costs only its
// cell.
void run(SheetRequest request, Console& console) {
  check_output_folder(request.output);
  const std::filesystem::path scratch = make_scratch_folder();
  const absl::Cleanup remove_scratch = [&] {
    std::error_code ignored;
    remove_all(scratch, ignored);
  };
  BatchRequest& batch = request.batch;
  batch.render.outputs.color = scratch / "{model}.png";
  batch.report = no_report;
  batch.flags = "sheet";
  BatchPlan plan = plan_batch(batch);
  const size_t count = plan.own.size() + plan.faults.size();
  const std::vector<std::filesystem::path> pages = page_names(request.output, count);
  const size_t most = std::min(count, models_per_sheet);
  const size_t usual =
      std::min({static_cast<size_t>(std::ceil(std::sqrt(1.5 * static_cast<double>(most)))), most,
                size_t{10}});
  const Shot& shot = batch.render.draw.shot;
  run_batch(batch, std::move(plan), console, pages, [&](std::span<const ModelResult> results) {
    for (const std::filesystem::path& page : pages) {
      const std::span some = results.first(std::min(results.size(), models_per_sheet));
      write_image(draw_contact_sheet(some, {shot.width, shot.height},
                                     request.columns > 0 ? request.columns : usual),
                  page);
      console.note("wrote " + page.string());
      results = results.subspan(some.size());
    }
  });
}

}  // namespace diorama::cli
