#include "commands.hpp"
#include "heap.hpp"
#include "out_of_memory.hpp"

int main(int argc, char** argv) {
  using namespace diorama::cli;
  tune_heap();
  report_exhaustion();
  try {
    if (argc > 1 && argv[1] == std::string_view("view")) start_editor(argv + 1);
    const std::variant<Request, int> parsed = parse_command_line(argc, argv);
    if (const int* status = std::get_if<int>(&parsed)) return *status;
    const auto& request = std::get<Request>(parsed);
    Console console(request.verbosity, request.strict);
    std::visit([&](const auto& command) { run(command, console); }, request.command);
    return 0;
  } catch (const std::exception& error) {
    print_error(message_of(error));
  }
  return exit_failure;
}
