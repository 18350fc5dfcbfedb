#include "graph/executor.hpp"

#include "diorama/threads.hpp"
#include "support/matchers.hpp"

namespace diorama::graph {
namespace {

using testing::HasSubstr;

class ExecutorTest : public testing::Test {
 protected:
  /// A graph that fills a transient buffer with `word` and copies it to `result`.
  Graph fill_and_copy(uint32_t word, const gpu::OwnedBuffer& result) const {
    Graph graph;
    const BufferRef scratch = graph.create_buffer("scratch", 64);
    const BufferRef host = graph.import_buffer("host", result.id(), use::host_read);
    graph.add_transfer_pass("fill").use(scratch, use::copy_target).run([=](Commands& commands) {
      commands.fill(scratch, word);
    });
    graph.add_transfer_pass("copy")
        .use(scratch, use::copy_source)
        .use(host, use::copy_target)
        .run([=](Commands& commands) {
          const VkBufferCopy region{.size = 64};
          vkCmdCopyBuffer(commands.handle(), commands.buffer(scratch).handle,
                          commands.buffer(host).handle, 1, &region);
        });
    return graph;
  }
  gpu::OwnedBuffer host_buffer() {
    return context.resources.create_buffer("result", {64, gpu::Residence::readback});
  }
  std::string validation_messages() {
    return test::error_of([&] { context.instance.throw_validation_messages(); });
  }

  gpu::Context context{{.validate = true, .cache_folder = {}}};
  Executor executor{context};
};

TEST_F(ExecutorTest, FramesInFlightShareTransientsAndKeepTheirOwnResults) {
  std::vector<gpu::OwnedBuffer> results(5);
  for (gpu::OwnedBuffer& result : results) result = host_buffer();
  Submission last;
  for (uint32_t i = 0; i < results.size(); ++i)
    last = executor.submit(fill_and_copy(i + 7, results[i]));
  context.timeline.wait(last.ticket);

  for (uint32_t i = 0; i < results.size(); ++i) {
    EXPECT_EQ(load_unaligned<uint32_t>(results[i]->mapped + 60), i + 7);
  }
  ASSERT_EQ(last.timings->size(), 2U);
  EXPECT_EQ(last.timings->back().name, "copy");
  EXPECT_EQ(validation_messages(), "no error");
}

TEST_F(ExecutorTest, APassCannotReachWhatItDidNotDeclare) {
  const gpu::OwnedBuffer result = host_buffer();
  Graph graph = fill_and_copy(1, result);
  const BufferRef secret = graph.import_buffer("secret", result.id());
  graph.add_transfer_pass("sneak").use(BufferRef{1}, use::copy_target).run([=](Commands& commands) {
    commands.fill(secret, 0);
  });
  EXPECT_THROW(executor.submit(graph), std::logic_error);

  context.timeline.wait(executor.submit(fill_and_copy(9, result)).ticket);
  EXPECT_EQ(load_unaligned<uint32_t>(result->mapped), 9U);
  EXPECT_EQ(validation_messages(), "no error");
}

// Every rendering test relies on this: the same call turns a message into its failure.
TEST_F(ExecutorTest, ValidationCatchesAMissingBarrier) {
  const gpu::OwnedBuffer result = host_buffer();
  Graph graph;
  const BufferRef host = graph.import_buffer("host", result.id(), use::host_read);
  graph.add_transfer_pass("race").use(host, use::copy_target).run([=](Commands& commands) {
    commands.fill(host, 1);
    commands.fill(host, 2);
  });
  context.timeline.wait(executor.submit(graph).ticket);
  EXPECT_THAT(validation_messages(), testing::ContainsRegex("WRITE.AFTER.WRITE"));
}

TEST(Executor, ALargeFrameRunsInOrderThoughSeveralThreadsRecordIt) {
  gpu::Context context({.validate = true});
  Executor executor(context);
  const gpu::OwnedBuffer result =
      context.resources.create_buffer("result", {16, gpu::Residence::readback});
  Graph graph;
  BufferRef source = graph.create_buffer("link", 16);
  graph.add_transfer_pass("fill").use(source, use::copy_target).run([=](Commands& commands) {
    commands.fill(source, 7);
  });
  for (int i = 0; i <= 400; ++i) {
    const BufferRef target = i < 400 ? graph.create_buffer("link", 16)
                                     : graph.import_buffer("result", result.id(), use::host_read);
    graph.add_transfer_pass("copy")
        .use(source, use::copy_source)
        .use(target, use::copy_target)
        .run([=](Commands& commands) { commands.copy(source, target); });
    source = target;
  }
  const Submission submission = executor.submit(graph);
  context.timeline.wait(submission.ticket);
  context.instance.throw_validation_messages();
  EXPECT_EQ(submission.recording_threads, std::min<size_t>(thread_count(), 4));
  EXPECT_EQ(load_unaligned<uint32_t>(result->mapped), 7U);
  EXPECT_EQ(submission.timings->size(), 402U);
}

}  // namespace
}  // namespace diorama::graph
