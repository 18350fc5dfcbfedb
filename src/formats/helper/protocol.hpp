#pragma once

#include <chrono>
#include <functional>
#include <optional>

#include "formats/classic/classic_material.hpp"

// Assimp, Open CASCADE and OpenUSD can crash or hang on a damaged file, so each has a helper
// process. A helper opens no files: it asks the library, whose path resolver finds and confines
// them.

namespace diorama::helper {

/// No reader of the helper knows the file.
class UnknownFormat : public Error {
 public:
  UnknownFormat() : Error("unknown format") {}
};

/// What the helper makes of a model.
struct Imported {
  Scene scene;
  std::vector<ClassicMaterial> materials;  ///< The scene has a blank material for each.
  bool has_own_materials = false;          ///< Or else the scene is complete.
};

std::vector<Bytes> encode(const Imported& imported);
/// The helper has read untrusted data, so this trusts it no more than it would a file.
Imported decode(const Bytes& bytes, Budget& budget);

/// The memory that the helper may use, once it has been sent this much.
constexpr uint64_t memory_allowed(uint64_t input_bytes) {
  return (uint64_t{1} << 30) + 400 * input_bytes;
}

enum class MessageKind : uint64_t {
  file,         ///< To the helper: the model, and then each file that it asks for.
  no_file,      ///< To the helper.
  request,      ///< From it: a file's name.
  imported,     ///< From it: the result.
  unknown,      ///< From it: the model is in no format that it reads.
  failure,      ///< From it: the reason.
  unsupported,  ///< Like `failure`, for a valid file.
};

struct Message {
  MessageKind kind{};
  Bytes payload;
};

/// The helper's end of the socket.
inline constexpr int helper_socket = 3;
/// What a helper is asked to do, apart from the model's bytes.
struct Job {
  std::string name;        ///< Of the model's file.
  bool ignore_up = false;  ///< It must leave out any turn for the declared up axis.
  double tessellation = 0;
};

/// Gets a file that the model names, or nothing if there is none.
using Fetch = std::function<std::optional<Bytes>(const std::string& name)>;

std::vector<std::string> to_arguments(const Job& job);
/// Nothing unless `to_arguments` made them.
std::optional<Job> from_arguments(std::span<char* const> arguments);

/// Messages over a socket that the channel does not own. A call fails if the other side has gone
/// or the deadline has passed.
class Channel {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Channel(int socket) : socket_(socket) {}

  bool send(MessageKind kind, std::span<const Bytes> pieces) const;
  bool send(MessageKind kind, std::string_view text) const;
  std::optional<Message> receive(uint64_t largest_payload) const;

  Clock::time_point deadline = Clock::time_point::max();

 private:
  bool wait_for(short event) const;
  bool write(std::span<const std::byte> bytes) const;
  bool read(std::span<std::byte> bytes) const;

  int socket_;
};

}  // namespace diorama::helper
