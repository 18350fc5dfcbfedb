#include "usd/stage.hpp"

#include <pxr/base/plug/registry.h>
#include <pxr/base/tf/diagnosticMgr.h>
#include <pxr/base/tf/errorMark.h>
#include <pxr/base/work/threadLimits.h>
#include <pxr/usd/ar/defineResolver.h>
#include <pxr/usd/ar/inMemoryAsset.h>
#include <pxr/usd/ar/resolver.h>
#include <pxr/usd/usd/schemaRegistry.h>

#include "base/bytes.hpp"
#include "formats/helper/memory_file.hpp"
#include "formats/helper/reader.hpp"
#include "formats/text.hpp"

namespace diorama::usd {
namespace {

std::optional<Bytes> read_own_file(const std::string& name) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(name, ignored) ? std::optional(read_file(name))
                                                         : std::nullopt;
}

/// The files that have been asked for, by their names relative to the model's folder.
struct Files {
  std::optional<Bytes> operator[](const std::string& name) {
    const std::scoped_lock lock(mutex);
    const auto [found, is_new] = known.try_emplace(name);
    if (is_new) found->second = fetch != nullptr ? (*fetch)(name) : read_own_file(name);
    return found->second;
  }

  const helper::Fetch* fetch = nullptr;  ///< Null while OpenUSD reads the files that it came with.
  std::mutex mutex;
  std::map<std::string, std::optional<Bytes>> known;
};

Files files;  // OpenUSD constructs the resolver itself, and hands it nothing.

std::string plain_message(const pxr::TfDiagnosticBase& diagnostic) {
  std::string text = diagnostic.GetCommentary();
  // The rest names a stage by its address.
  text.resize(std::min({text.size(), text.find(" (instantiating stage"), text.find(" (recomposing"),
                        text.find('\n'), size_t{300}}));
  return text;
}

class Complaints : public pxr::TfDiagnosticMgr::Delegate {
 public:
  explicit Complaints(Warnings& warnings) : warnings_(warnings) {}
  void IssueError(const pxr::TfError& error) override { note(error); }
  void IssueWarning(const pxr::TfWarning& warning) override { note(warning); }
  void IssueStatus(const pxr::TfStatus& /*status*/) override {}
  void IssueFatalError(const pxr::TfCallContext& /*context*/,
                       const std::string& /*message*/) override {
    std::abort();
  }

 private:
  void note(const pxr::TfDiagnosticBase& what) { warnings_.add("{}", plain_message(what)); }

  Warnings& warnings_;
};

/// OpenUSD chooses a layer's reader by the ending of its name.
std::string layer_name(const std::string& name, const Bytes& model) {
  const std::string_view ending = helper::usd_ending_of(model);
  const bool fits = name.ends_with(ending) || (name.ends_with(".usd") && ending != ".usdz");
  return fits && name.find('[') == name.npos ? name : fmt::format("(model){}", ending);
}

}  // namespace

/// Takes the place of the file system.
class Resolver : public pxr::ArResolver {
 protected:
  std::string _CreateIdentifier(const std::string& path,
                                const pxr::ArResolvedPath& anchor) const override {
    if (path.empty() || path.find(':') != path.npos) return path;
    return (std::filesystem::path(anchor.GetPathString()).parent_path() / path).lexically_normal();
  }
  pxr::ArResolvedPath _Resolve(const std::string& path) const override {
    return pxr::ArResolvedPath(!path.empty() && files[path] ? path : "");
  }
  std::shared_ptr<pxr::ArAsset> _OpenAsset(const pxr::ArResolvedPath& path) const override {
    std::optional<Bytes> file = files[path];
    if (!file) return nullptr;
    if (const std::string_view text = as_text(*file); helper::usd_ending_of(*file) == ".usda")
      file = file->slice(text.find("#usda"), skip_leading_blanks(text).size());
    return pxr::ArInMemoryAsset::FromBuffer(
        {file->owner(), reinterpret_cast<const char*>(file->data())}, file->size());
  }
  std::string _CreateIdentifierForNewAsset(const std::string& /*path*/,
                                           const pxr::ArResolvedPath& /*anchor*/) const override {
    return {};
  }
  pxr::ArResolvedPath _ResolveForNewAsset(const std::string& /*path*/) const override { return {}; }
  std::shared_ptr<pxr::ArWritableAsset> _OpenAssetForWrite(const pxr::ArResolvedPath& /*path*/,
                                                           WriteMode /*mode*/) const override {
    return nullptr;
  }
};

pxr::UsdStageRefPtr open_stage(const std::string& name, const Bytes& model,
                               const helper::Fetch& fetch, Warnings& warnings) {
  constexpr unsigned most_threads = 8;  // Their stacks count against the helper's memory.
  pxr::WorkSetConcurrencyLimit(std::min(pxr::WorkGetPhysicalConcurrencyLimit(), most_threads));
  static Complaints complaints(warnings);
  pxr::TfDiagnosticMgr::GetInstance().AddDelegate(&complaints);

  // A resolver has to be a plug-in. One with no library's path lies in the program.
  constexpr std::string_view plug_in = R"({"Plugins": [{"Name": "diorama", "Type": "library",
    "LibraryPath": "", "Info": {"Types": {"diorama::usd::Resolver": {"bases": ["ArResolver"]}}}}]})";
  pxr::PlugRegistry::GetInstance().RegisterPlugins(
      helper::name_in_memory(std::as_bytes(std::span(plug_in))));
  pxr::Ar_DefineResolver<Resolver, pxr::ArResolver>();
  pxr::ArSetPreferredResolver("diorama::usd::Resolver");
  if (dynamic_cast<Resolver*>(&pxr::ArGetUnderlyingResolver()) == nullptr)
    fail(ErrorKind::unsupported, "cannot be read: this OpenUSD would open files by itself");

  const std::string root = layer_name(name, model);
  pxr::UsdSchemaRegistry::GetInstance();
  files.fetch = &fetch;
  files.known = {{root, model}};
  const pxr::TfErrorMark errors;
  if (pxr::UsdStageRefPtr stage = pxr::UsdStage::Open(root)) return stage;
  fail("is truncated or damaged: {}",
       errors.IsClean() ? "it cannot be opened" : plain_message(*errors.begin()));
}

Bytes read_asset(const pxr::SdfAssetPath& path) {
  if (path.GetResolvedPath().empty()) return {};
  const auto asset = pxr::ArGetResolver().OpenAsset(pxr::ArResolvedPath(path.GetResolvedPath()));
  const std::shared_ptr<const char> buffer = asset ? asset->GetBuffer() : nullptr;
  return buffer ? Bytes::copy_of(std::as_bytes(std::span(buffer.get(), asset->GetSize())))
                : Bytes();
}

}  // namespace diorama::usd
