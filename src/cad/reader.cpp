#include "cad/reader.hpp"

#include <IGESCAFControl_Reader.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <Standard_Failure.hxx>
#include <XCAFApp_Application.hxx>
#include <sys/resource.h>

#include "cad/assembly.hpp"
#include "formats/helper/memory_file.hpp"
#include "formats/helper/reader.hpp"
#include "formats/up_axis.hpp"

namespace diorama::cad {
namespace {

/// A STEP assembly may name any file for its parts, and the library would open it unasked.
class OpeningForbidden {
 public:
  OpeningForbidden() {
    getrlimit(RLIMIT_NOFILE, &earlier_);
    const rlimit none{0, earlier_.rlim_max};
    setrlimit(RLIMIT_NOFILE, &none);
  }
  ~OpeningForbidden() { setrlimit(RLIMIT_NOFILE, &earlier_); }
  OpeningForbidden(const OpeningForbidden&) = delete;
  OpeningForbidden& operator=(const OpeningForbidden&) = delete;

 private:
  rlimit earlier_{};
};

template <class Reader>
void transfer(Reader& reader, const Bytes& file, Handle(TDocStd_Document) & document) {
  reader.SetColorMode(true);
  reader.SetNameMode(true);
  if (reader.ReadFile(helper::name_in_memory(file).c_str()) != IFSelect_RetDone)
    fail("is truncated or damaged: its syntax is wrong");
  const OpeningForbidden guard;
  if (!reader.Transfer(document)) fail("is damaged, or holds no shape");
}

}  // namespace

helper::Imported read(const Bytes& file, const helper::Job& job) try {
  helper::Imported imported;
  Scene& scene = imported.scene;
  scene.source.format = helper::cad_format_of(file);
  Handle(TDocStd_Document) document;
  XCAFApp_Application::GetApplication()->NewDocument("BinXCAF", document);
  if (scene.source.format == "STEP") {
    STEPCAFControl_Reader reader;
    transfer(reader, file, document);
    if (const int count = reader.ExternFiles().Size(); count > 0)
      scene.source.warnings.push_back(
          fmt::format("leaving out {} parts that are in other files", count));
  } else {
    IGESCAFControl_Reader reader;
    transfer(reader, file, document);
  }
  add_assemblies(document, job.tessellation, imported);
  if (!job.ignore_up) stand_upright(scene, Axis::positive_z);
  return imported;
} catch (const Standard_Failure& failure) {
  fail("is probably damaged: {}", failure.GetMessageString());
}

}  // namespace diorama::cad
