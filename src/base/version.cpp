#include "diorama/version.hpp"

namespace diorama {

std::string_view version() { return DIORAMA_VERSION; }

}  // namespace diorama
