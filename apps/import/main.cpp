// The helper process that reads the formats which could crash the library. See
// src/formats/helper/protocol.hpp.

#include "formats/points/las.hpp"
#include "import/3mf/reader.hpp"
#include "import/assimp/reader.hpp"
#include "import/laz/reader.hpp"
#include "serve.hpp"

int main(int argc, char** argv) {
  using namespace diorama;
  const auto read = [](const helper::Job& job, const Bytes& model, const helper::Fetch& fetch) {
    if (las::is_compressed(model)) return laz::read(model, job.ignore_up);
    return threemf::recognises(model) ? threemf::read(model, job.ignore_up)
                                      : assimp::read(job.name, model, job.ignore_up, fetch);
  };
  return helper::serve({argv, argv + argc}, read);
}
