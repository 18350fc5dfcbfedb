#pragma once

#include <filesystem>

#include "base/warnings.hpp"
#include "formats/archive/zip_archive.hpp"

namespace diorama {

/// The model within a ZIP download, and the files that it names there.
class ArchivedModel {
 public:
  /// Takes the entry `wanted`, or if that is empty the largest model of the richest format. Throws
  /// `Error` if there is none.
  ArchivedModel(std::unique_ptr<ZipArchive> archive, const std::string& wanted, Warnings& warnings);

  const ZipArchive::Entry& model() const { return *model_; }
  /// By the name that `resolve` gave.
  const ZipArchive::Entry& entry(std::string_view name) const { return *archive_->find(name); }
  Bytes read(const ZipArchive::Entry& entry) { return archive_->read(entry); }

  /// The entry that `name` means in the entry `named_in`, or else in the model. It may guess, and
  /// then warns. Throws `Error` if nothing fits.
  const ZipArchive::Entry& resolve(std::string_view name, const std::filesystem::path& named_in,
                                   Warnings& warnings) const;

 private:
  std::vector<const ZipArchive::Entry*> list_models() const;
  const ZipArchive::Entry* guess(std::string_view name) const;

  std::unique_ptr<ZipArchive> archive_;
  const ZipArchive::Entry* model_ = nullptr;
  std::multimap<std::string, const ZipArchive::Entry*> by_stem_;  // Folded.
};

}  // namespace diorama
