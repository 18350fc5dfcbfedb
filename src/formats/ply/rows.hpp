#pragma once

#include <span>

#include "formats/ply/header.hpp"

namespace diorama::ply {

/// Reads the body of a file one row at a time, whatever its encoding.
class RowReader {
 public:
  /// `scanner` stands on the header's last line.
  RowReader(Encoding encoding, const TextScanner& scanner)
      : encoding_(encoding), scanner_(scanner), bytes_(scanner.remaining()) {}

  /// Throws unless what is left of the file could hold all rows of `element`.
  void check_room(const Element& element) const;

  void read_row(const Element& element);

  /// Of the last row, by the position of the property. A list has no value, and the reverse.
  double value(size_t property) const { return values_[property]; }
  std::span<const double> list(size_t property) const { return lists_[property]; }

 private:
  double read_value(Type type);
  template <class T>
  double read_binary();

  Encoding encoding_;
  TextScanner scanner_;
  std::string_view bytes_;
  std::vector<double> values_;
  std::vector<std::vector<double>> lists_;
};

}  // namespace diorama::ply
