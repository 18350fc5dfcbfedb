#include <algorithm>
#include <atomic>
#include <csignal>

#include <sys/resource.h>
#include <sys/stat.h>

#include "base/bytes.hpp"
#include "base/cpu_quota.hpp"
#include "base/fail.hpp"
#include "base/file.hpp"
#include "base/hash.hpp"
#include "base/parallel.hpp"
#include "base/progress_counter.hpp"
#include "base/warnings.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

namespace fs = std::filesystem;
using testing::Each, testing::ElementsAre, testing::HasSubstr, testing::IsEmpty;

class Files : public testing::Test {
 protected:
  std::string read(std::string_view name) const {
    return std::string(as_text(read_file(folder / name).span()));
  }
  void write(std::string_view name, std::string_view text) const {
    write_file(folder / name, std::as_bytes(std::span(text)));
  }
  auto file_count() const { return std::distance(fs::directory_iterator(folder.path()), {}); }

  ScratchFolder folder;
};

/// Makes writes fail past a size, as a full disk would.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit limit{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FileSizeLimit() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }
  FileSizeLimit(const FileSizeLimit&) = delete;
  FileSizeLimit& operator=(const FileSizeLimit&) = delete;

 private:
  void (*handler_)(int);
  rlimit before_{};
};

TEST_F(Files, ALargeFileReportsItsProgressAndIsWhole) {
  const std::string first(20 << 20, 'a');
  const std::string second = std::string(50 << 20, 'b') + "c";
  const auto bytes_of = [](std::string_view text) {
    const std::span bytes = std::as_bytes(std::span(text));
    return Bytes(std::vector(bytes.begin(), bytes.end()));
  };
  const std::array pieces{bytes_of(first), Bytes(), bytes_of(second)};
  std::vector<uint64_t> steps;
  write_file(folder / "large", pieces, [&](const Progress& now) { steps.push_back(now.done); });
  EXPECT_THAT(steps, testing::ElementsAre(0, 1, 2));
  EXPECT_TRUE(read("large") == first + second);
}

TEST_F(Files, WhatIsWrittenIsReadBackAndNothingElseIsLeft) {
  for (const std::string& text :
       {std::string(3'000'000, 'x'), std::string("a\0b", 3), std::string()}) {
    write("a", text);
    EXPECT_TRUE(read("a") == text);
  }
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Files, ErrorsNameTheFileAndTheCause) {
  fs::create_directory(folder / "folder");
  ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
  EXPECT_THAT(error_of([&] { read("gone"); }), HasSubstr("gone: cannot open: No such file"));
  EXPECT_THAT(error_of([&] { read("folder"); }), HasSubstr("folder: is a folder"));
  EXPECT_THAT(error_of([&] { read("pipe"); }), HasSubstr("pipe: is not a regular file"));
  EXPECT_THAT(error_of([&] { write("gone/a", ""); }), HasSubstr("gone/a: cannot write: No such"));
  EXPECT_THAT(error_of([&] { write("folder", ""); }), HasSubstr("folder: cannot write"));
}

TEST_F(Files, AFailedWriteLeavesTheEarlierFileWhole) {
  write("a", "earlier");
  const std::string error = error_of([&] {
    const FileSizeLimit limit(100);
    write("a", std::string(1000, 'x'));
  });
  EXPECT_THAT(error, HasSubstr("a: cannot write"));
  EXPECT_EQ(read("a"), "earlier");
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Files, RewritingKeepsPermissions) {
  write("a", "earlier");
  fs::permissions(folder / "a", fs::perms::owner_all);
  write("a", "later");
  EXPECT_EQ(fs::status(folder / "a").permissions(), fs::perms::owner_all);
}

TEST_F(Files, WritingFollowsALinkWhetherOrNotItsTargetExists) {
  fs::create_symlink("target", folder / "link");
  for (const char* text : {"created", "replaced"}) {
    write("link", text);
    EXPECT_TRUE(fs::is_symlink(folder / "link"));
    EXPECT_EQ(read("target"), text);
  }
}

TEST_F(Files, WritingToALoopOfLinksFails) {
  fs::create_symlink("loop", folder / "loop");
  EXPECT_THAT(error_of([&] { write("loop", ""); }), HasSubstr("loop: cannot write"));
}

TEST(Hash, IsXxh3) {
  EXPECT_EQ(hash_bytes({}), 0x2D06800538D394C2U);  // xxHash's published value for no input.
  EXPECT_NE(hash_bytes(bytes_of(1), 0), hash_bytes(bytes_of(1), 1));
}

TEST(Parallel, NestedLoopsVisitEachItemOnce) {
  std::vector<std::atomic<int>> visits(100 * 37);
  parallel_for(100, [&](size_t i) { parallel_for(37, [&](size_t j) { ++visits[i * 37 + j]; }); });
  EXPECT_TRUE(std::ranges::all_of(visits, [](int count) { return count == 1; }));
}

TEST(Parallel, ChunksCoverTheRangeExactly) {
  for (const size_t count : {0, 1, 9, 10, 11, 1005}) {
    std::vector<int> visits(count);
    parallel_chunks(count, 10, [&](size_t begin, size_t end) {
      EXPECT_EQ(begin % 10, 0U);
      for (size_t i = begin; i < end; ++i) ++visits.at(i);
    });
    EXPECT_THAT(visits, Each(1));
  }
}

TEST(Parallel, TheEarliestFailureIsTheOneReported) {
  const auto work = [](size_t index) {
    if (index >= 4321) fail("item {}", index);
  };
  for (int round = 0; round < 50; ++round) {
    ASSERT_EQ(error_of([&] { parallel_for(10'000, work); }), "item 4321");
  }
}

TEST(ProgressCounter, CountsUpInOrderFromManyThreads) {
  std::vector<size_t> reports;
  const ProgressCallback callback = [&](const Progress& progress) {
    reports.push_back(progress.done);
  };
  ProgressCounter counter(callback, "working", 1000);
  parallel_for(1000, [&](size_t) { counter.advance(); });
  EXPECT_EQ(reports.size(), 1001U);
  EXPECT_TRUE(std::ranges::is_sorted(reports));
}

TEST(Warnings, ComeOutSortedAndOnce) {
  Warnings warnings;
  parallel_for(1000, [&](size_t index) { warnings.add("fault {}", 2 - index % 3); });
  EXPECT_THAT(warnings.take(), ElementsAre("fault 0", "fault 1", "fault 2"));
  EXPECT_THAT(warnings.take(), IsEmpty());
}

TEST(Warnings, AFloodEndsInACount) {
  Warnings warnings;
  for (int i = 0; i < 250; ++i) warnings.add("fault {}", i);
  const std::vector<std::string> messages = warnings.take();
  EXPECT_EQ(messages.size(), 101U);
  EXPECT_EQ(messages.back(), "and 150 more warnings");
}

TEST(Errors, ContextGoesBeforeTheMessageOutermostFirst) {
  const auto read_part = [] { with_context("part 3", [] { fail("{} is too many", 7); }); };
  EXPECT_EQ(error_of([&] { with_context("a.glb", read_part); }), "a.glb: part 3: 7 is too many");
}

TEST(CpuQuota, IsTheLeastOfAGroupAndItsAncestorsRoundedUp) {
  const ScratchFolder mounts;
  EXPECT_EQ(cpu_quota("0::/pod/job\n", mounts.path()), std::nullopt);
  mounts.write("pod/job/cpu.max", "max 100000\n");
  EXPECT_EQ(cpu_quota("0::/pod/job\n", mounts.path()), std::nullopt);
  mounts.write("cpu.max", "800000 100000\n");
  mounts.write("pod/cpu.max", "250000 100000\n");
  EXPECT_EQ(cpu_quota("0::/pod/job\n", mounts.path()), 3U);
  EXPECT_EQ(cpu_quota("0::/\n", mounts.path()), 8U);
}

TEST(CpuQuota, IsReadFromVersionOneToo) {
  const ScratchFolder mounts;
  const char* membership = "5:cpuset:/box\n4:cpu,cpuacct:/box\n";
  mounts.write("cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  mounts.write("cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(cpu_quota(membership, mounts.path()), std::nullopt);
  mounts.write("cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  EXPECT_EQ(cpu_quota(membership, mounts.path()), 1U);
}

}  // namespace
}  // namespace diorama::test
