#include <map>
#include <numeric>
#include <random>
#include <string>

#include "diorama/shared_array.hpp"
#include "diorama/table.hpp"
#include "support/matchers.hpp"

namespace diorama::test {
namespace {

using testing::ElementsAre, testing::IsEmpty, testing::Optional;

std::optional<std::vector<uint32_t>> read(const ChangeLog& log, ChangeLog::Cursor& cursor) {
  const auto slots = log.read(cursor);
  if (!slots) return std::nullopt;
  return std::vector(slots->begin(), slots->end());
}

TEST(Table, AnErasedIdStaysDeadWhenItsSlotIsReused) {
  Table<int> table;
  const Id<int> old_id = table.add(1);
  table.erase(old_id);
  const Id<int> new_id = table.add(2);
  EXPECT_EQ(new_id.slot, old_id.slot);
  EXPECT_FALSE(table.contains(old_id));
  EXPECT_EQ(table.find(old_id), nullptr);
  EXPECT_THROW(table[old_id], Error);
  EXPECT_THROW(table.edit(old_id), Error);
  EXPECT_THROW(table.erase(old_id), Error);
  EXPECT_EQ(table[new_id], 2);
}

TEST(Table, NullAndForeignIdsNameNothing) {
  Table<int> table;
  table.erase(table.add(1));
  for (const Id<int> id : {Id<int>{}, Id<int>{0, 2}, Id<int>{7, 1}})
    EXPECT_FALSE(table.contains(id));
}

TEST(Table, ErasingReleasesWhatTheRowHeld) {
  Table<std::shared_ptr<int>> table;
  const auto value = std::make_shared<int>();
  table.erase(table.add(value));
  EXPECT_EQ(value.use_count(), 1);
}

TEST(Table, ARowCanBeAddedFromTheTableItself) {
  Table<std::string> table;
  const auto first = table.add(std::string(100, 'a'));
  for (int i = 0; i < 100; ++i) EXPECT_EQ(table[table.add(table[first])], std::string(100, 'a'));
}

TEST(Table, RandomEditsAgreeWithAMapAndWithAMirrorFedByTheLog) {
  std::mt19937 random(1);
  Table<int> table;
  std::map<Id<int>, int> expected;
  std::map<uint32_t, int> mirror;
  ChangeLog::Cursor cursor;
  table.changes().read(cursor);
  for (int step = 0; step < 5000; ++step) {
    const unsigned action = expected.empty() ? 0 : random() % 3;
    if (action == 0) {
      ASSERT_TRUE(expected.emplace(table.add(step), step).second);
    } else if (const auto row = std::next(expected.begin(), random() % expected.size());
               action == 1) {
      table.edit(row->first) = row->second = step;
    } else {
      table.erase(row->first);
      expected.erase(row);
    }
    if (step % 50 != 0) continue;

    const std::vector<uint32_t> changed = read(table.changes(), cursor).value();
    for (const uint32_t slot : changed) {
      mirror.erase(slot);
      if (const Id<int> id = table.id_at(slot)) mirror[slot] = table[id];
    }
    std::map<Id<int>, int> actual;
    for (const auto& [slot, value] : mirror) actual[table.id_at(slot)] = value;
    ASSERT_EQ(actual, expected);
    ASSERT_EQ(table.size(), expected.size());
    ASSERT_EQ(table.ids().size(), expected.size());
  }
}

TEST(ChangeLog, EachReaderGetsWhatHappenedSinceItsLastRead) {
  ChangeLog log;
  ChangeLog::Cursor early;
  ChangeLog::Cursor late;
  EXPECT_EQ(read(log, early), std::nullopt);
  log.record(3, 10);
  EXPECT_EQ(read(log, late), std::nullopt);
  log.record(5, 10);
  EXPECT_THAT(read(log, early), Optional(ElementsAre(3, 5)));
  EXPECT_THAT(read(log, late), Optional(ElementsAre(5)));
  EXPECT_THAT(read(log, late), Optional(IsEmpty()));
}

TEST(ChangeLog, OnlyAReaderThatFellFarBehindMustStartOver) {
  ChangeLog log;
  ChangeLog::Cursor idle;
  ChangeLog::Cursor busy;
  log.read(idle);
  log.read(busy);
  for (uint32_t round = 0; round < 10'000; ++round) {
    log.record(round % 10, 10);
    ASSERT_THAT(read(log, busy), Optional(ElementsAre(round % 10)));
  }
  EXPECT_EQ(read(log, idle), std::nullopt);
  EXPECT_THAT(read(log, idle), Optional(IsEmpty()));
}

TEST(ChangeLog, NoCursorCarriesOverToACopyOrAcrossAnAssignment) {
  ChangeLog log;
  ChangeLog::Cursor cursor;
  log.read(cursor);
  ChangeLog::Cursor same = cursor;
  EXPECT_EQ(read(ChangeLog(log), same), std::nullopt);
  log = ChangeLog();
  EXPECT_EQ(read(log, cursor), std::nullopt);
}

TEST(SharedArray, TakesAVectorsStorageAndCopiesShareIt) {
  std::vector<int> source = {1, 2, 3};
  const int* storage = source.data();
  const SharedArray<int> array(std::move(source));
  EXPECT_EQ(SharedArray<int>(array).data(), storage);
}

TEST(SharedArray, ASliceKeepsTheStorageAlive) {
  std::weak_ptr<const void> storage;
  SharedArray<int> slice;
  {
    const SharedArray<int> whole = {1, 2, 3, 4};
    storage = whole.owner();
    slice = whole.slice(1, 2);
  }
  EXPECT_FALSE(storage.expired());
  EXPECT_THAT(slice, ElementsAre(2, 3));
  slice = {};
  EXPECT_TRUE(storage.expired());
}

TEST(SharedArray, ComparesByElements) {
  const SharedArray<int> array = {1, 2, 1, 2};
  EXPECT_EQ(array.slice(0, 2), array.slice(2, 2));
  EXPECT_NE(array.slice(0, 2), array.slice(1, 2));
  EXPECT_NE(array.slice(0, 2), array);
  EXPECT_EQ(array.slice(4, 0), SharedArray<int>());
}

TEST(SharedArray, BuildsArraysOnEitherSideOfAHugePage) {
  for (const size_t size : {0, 1, 262'143, 262'144, 524'289, 800'000}) {
    const auto array = SharedArray<uint32_t>::build(
        size, [](std::span<uint32_t> out) { std::iota(out.begin(), out.end(), 1); });
    EXPECT_EQ(std::accumulate(array.begin(), array.end(), size_t{0}), size * (size + 1) / 2);
  }
}

TEST(SharedArray, ASizeThatOverflowsThrows) {
  EXPECT_THROW(SharedArray<uint64_t>::build(SIZE_MAX / 8 + 2, [](auto) {}), std::bad_alloc);
}

}  // namespace
}  // namespace diorama::test
