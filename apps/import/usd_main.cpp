// The helper process that reads USD.

#include "serve.hpp"
#include "usd/reader.hpp"

int main(int argc, char** argv) {
  return diorama::helper::serve({argv, argv + argc}, diorama::usd::read);
}
