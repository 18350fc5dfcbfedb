#include <random>

#include "base/bytes.hpp"
#include "base/disk_cache.hpp"
#include "base/file.hpp"
#include "base/range_allocator.hpp"
#include "support/files.hpp"

namespace diorama {
namespace {

namespace fs = std::filesystem;

TEST(RangeAllocator, RandomRangesAreAlignedDisjointAndAllComeBack) {
  std::mt19937 random(3);
  RangeAllocator space;
  std::vector<Range> live;
  for (int step = 0; step < 3000; ++step) {
    if (live.size() > random() % 100) {
      std::swap(live[random() % live.size()], live.back());
      space.free(live.back());
      live.pop_back();
      continue;
    }
    const uint64_t alignment = 1 + random() % 44;
    const Range range = space.allocate(1 + random() % 500, alignment);
    ASSERT_EQ(range.offset % alignment, 0U);
    ASSERT_LE(range.end(), space.extent());
    for (const Range& other : live) {
      ASSERT_TRUE(other.end() <= range.offset || range.end() <= other.offset);
    }
    live.push_back(range);
  }
  EXPECT_LT(space.extent(), 100U * 500);
  for (const Range& range : live) space.free(range);
  EXPECT_EQ(space.extent(), 0U);
}

TEST(DiskCache, ReturnsWhatWasStoredAndNothingThatIsDamagedOrUnwritable) {
  const test::ScratchFolder folder;
  const fs::path entry = folder / "new/entry";
  EXPECT_FALSE(read_cache_entry(entry));
  write_cache_entry(entry, std::as_bytes(std::span("text", 4)));
  EXPECT_EQ(as_text(read_cache_entry(entry).value()), "text");

  std::string damaged(as_text(read_file(entry)));
  damaged[1] = 'a';
  EXPECT_FALSE(read_cache_entry(folder.write("new/entry", damaged)));
  write_cache_entry(entry / "under a file", {});
  EXPECT_FALSE(read_cache_entry(entry / "under a file"));
}

TEST(DiskCache, TrimmingRemovesTheLeastRecentlyUsed) {
  const test::ScratchFolder folder;
  const auto entry = [&](const std::string& name) { return folder / (name + "-0123456789abcdef"); };
  const std::vector<std::byte> bytes(100);
  auto time = fs::file_time_type::clock::now() - std::chrono::hours(10);
  for (const char* name : {"read again", "old", "new"}) {
    write_cache_entry(entry(name), bytes);
    fs::last_write_time(entry(name), time += std::chrono::hours(1));
  }
  read_cache_entry(entry("read again"));
  trim_cache_folder(folder.path(), 250);
  EXPECT_TRUE(fs::exists(entry("read again")));
  EXPECT_FALSE(fs::exists(entry("old")));
  EXPECT_TRUE(fs::exists(entry("new")));
}

TEST(DiskCache, TrimmingSparesWhatIsNotAnEntryByItsNameOrItsContents) {
  const test::ScratchFolder folder;
  write_cache_entry(folder / "0123456789abcdef", {});
  write_cache_entry(folder / "a copy", {});
  fs::create_symlink("a copy", folder / "1123456789abcdef");
  folder.write("2123456789abcdef", "somebody's notes");
  trim_cache_folder(folder.path(), 0);
  EXPECT_FALSE(fs::exists(folder / "0123456789abcdef"));
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 3);
}

}  // namespace
}  // namespace diorama
