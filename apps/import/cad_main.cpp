// The helper process that reads STEP and IGES.

#include "cad/reader.hpp"
#include "serve.hpp"

int main(int argc, char** argv) {
  using namespace diorama;
  const auto read = [](const helper::Job& job, const Bytes& model, const helper::Fetch& /*fetch*/) {
    return cad::read(model, job);
  };
  return helper::serve({argv, argv + argc}, read);
}
