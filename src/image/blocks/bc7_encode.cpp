// Every block starts in mode 6, which is one line through all of its colours. Costlier modes are
// then tried in stages, each only on the blocks that are still poor, gathered into full vectors.
// The modes of three subsets are never written: they gain little for their long search.

#include <algorithm>
#include <array>
#include <cstring>
#include <limits>
#include <vector>

#include "base/parallel.hpp"
#include "image/blocks/bc7_fit.hpp"
#include "image/blocks/bc7_pack.hpp"
#include "image/blocks/blocks.hpp"

namespace diorama::bc7 {
namespace {

constexpr size_t alpha = 3;
constexpr size_t blocks_per_task = 256;

/// The squared error of a block at this root-mean-square error in each of three channels.
constexpr float error_at(float levels) { return 16 * 3 * levels * levels; }

/// One block of the image, and its best encoding so far.
struct Job {
  std::array<Rgba8, 16> texels;
  bool opaque = true;
  float error = std::numeric_limits<float>::max();
  Block block = 0;
};

/// A job for each lane. A batch that is not full repeats its last job.
struct Batch {
  explicit Batch(std::span<Job* const> some) {
    for (size_t lane = 0; lane < lane_count; ++lane) {
      jobs[lane] = some[std::min(lane, some.size() - 1)];
    }
    for (size_t texel = 0; texel < 16; ++texel) {
      Ints words;
      for (size_t lane = 0; lane < lane_count; ++lane) {
        words[lane] = std::bit_cast<int32_t>(jobs[lane]->texels[texel]);
      }
      for (int c = 0; c < 4; ++c) planes[c][texel] = to_floats(words >> (8 * c) & 255);
    }
  }

  /// Gives each job the block `fields_of(lane)`, where that is better than the one it has.
  template <int Number, class FieldsOf>
  void offer(Floats error, const FieldsOf& fields_of) const {
    for (size_t lane = 0; lane < lane_count; ++lane) {
      if (error[lane] >= jobs[lane]->error) continue;
      jobs[lane]->error = error[lane];
      jobs[lane]->block = pack<Number>(fields_of(lane));
    }
  }

  std::array<Job*, lane_count> jobs;
  std::array<Plane, 4> planes;
};

constexpr Plane whole_block = [] {
  Plane share{};
  share.fill(all(1));
  return share;
}();

/// The indices of each lane as `Fields` holds them.
std::array<uint64_t, lane_count> pack_indices(const Plane& indices, int bits) {
  std::array<Words, 2> halves{};
  for (int texel = 0; texel < 16; ++texel) {
    halves[texel / 8] |= std::bit_cast<Words>(to_ints(indices[texel])) << (texel % 8 * bits);
  }
  std::array<uint64_t, lane_count> packed{};
  for (size_t lane = 0; lane < lane_count; ++lane) {
    packed[lane] = halves[0][lane] | uint64_t{halves[1][lane]} << (8 * bits);
  }
  return packed;
}

template <size_t N>
void copy_ends(const Fit<N>& fit, size_t lane, std::array<EndpointCodes, 2>& ends,
               size_t first_channel = 0) {
  for (size_t end = 0; end < 2; ++end) {
    for (size_t c = 0; c < N; ++c)
      ends[end].channels[first_channel + c] = fit.ends[end].code[c][lane];
    ends[end].parity = fit.ends[end].parity[lane];
  }
}

template <Precision precision, size_t N>
Fit<N> refine_and_fit(Planes<N> planes, const Plane& share, const Segment<N>& segment) {
  const float last = low_bits(precision.index_bits);
  return fit_segment<precision>(planes, share, refine(planes, share, segment, last));
}

constexpr Precision precision_of(int number) {
  const bptc::Mode mode = bptc::bc7_modes[number];
  return {mode.color_bits, mode.parity, mode.index_bits};
}

[[gnu::flatten]] void try_one_line(const Batch& batch) {
  constexpr Precision precision = precision_of(6);
  const Planes<4> planes(batch.planes);
  const auto fit =
      refine_and_fit<precision>(planes, whole_block, principal_segment(planes, whole_block));
  const auto indices = pack_indices(fit.indices, precision.index_bits);
  batch.offer<6>(fit.error, [&](size_t lane) {
    Fields fields{.indices = {indices[lane]}};
    copy_ends(fit, lane, fields.ends[0]);
    return fields;
  });
}

/// Tries each of the modes `Numbers` on the first `N` channels, with the most promising partition.
template <size_t N, int... Numbers>
[[gnu::flatten]] void try_two_lines(const Batch& batch) {
  const Planes<N> planes(batch.planes.data(), N);
  const Ints partition = best_partition(planes);
  std::array<Plane, 2> shares;
  for (size_t texel = 0; texel < 16; ++texel) {
    Ints subset;
    for (size_t lane = 0; lane < lane_count; ++lane) {
      subset[lane] = bptc::halves[partition[lane]].subset[texel];
    }
    shares[1][texel] = to_floats(subset);
    shares[0][texel] = 1.0F - shares[1][texel];
  }
  const std::array segments = {principal_segment(planes, shares[0]),
                               principal_segment(planes, shares[1])};
  const auto try_mode = [&]<int Number>() {
    constexpr Precision precision = precision_of(Number);
    const Fit<N> first = refine_and_fit<precision>(planes, shares[0], segments[0]);
    const Fit<N> second = refine_and_fit<precision>(planes, shares[1], segments[1]);
    Plane merged;
    for (size_t texel = 0; texel < 16; ++texel) {
      merged[texel] = shares[0][texel] > 0.0F ? first.indices[texel] : second.indices[texel];
    }
    const auto indices = pack_indices(merged, precision.index_bits);
    batch.offer<Number>(first.error + second.error, [&](size_t lane) {
      Fields fields{.partition = static_cast<uint32_t>(partition[lane]),
                    .indices = {indices[lane]}};
      copy_ends(first, lane, fields.ends[0]);
      copy_ends(second, lane, fields.ends[1]);
      return fields;
    });
  };
  (try_mode.template operator()<Numbers>(), ...);
}

/// The channel that most needs indices of its own: alpha, unless the block is opaque, and then
/// the one without which the other two lie nearest to a line.
Ints loneliest_channel(const Batch& batch) {
  Moments<3> moments;
  for (size_t texel = 0; texel < 16; ++texel) {
    moments.add(std::span(batch.planes).first<3>(), texel, all(1));
  }
  Ints best{};
  Floats least = all(std::numeric_limits<float>::max());
  for (int channel = 0; channel < 3; ++channel) {
    const size_t a = (channel + 1) % 3;
    const size_t b = (channel + 2) % 3;
    const Floats aa = moments.scatter(a, a, all(1.0F / 16));
    const Floats bb = moments.scatter(b, b, all(1.0F / 16));
    const Floats ab = moments.scatter(a, b, all(1.0F / 16));
    const Floats distance = aa + bb - sqrt((aa - bb) * (aa - bb) + 4.0F * ab * ab);
    best = distance < least ? Ints{} + channel : best;
    least = min(distance, least);
  }
  for (size_t lane = 0; lane < lane_count; ++lane) {
    if (!batch.jobs[lane]->opaque) best[lane] = alpha;
  }
  return best;
}

/// Tries modes 4 and 5, in which one channel has its own indices. Alpha gets its extremes as its
/// ends, which keeps 0 and 255 exact; so this stage can encode any block.
[[gnu::flatten]] void try_two_planes(const Batch& batch) {
  const Ints lone_channel = loneliest_channel(batch);
  std::array<Plane, 4> planes = batch.planes;
  Segment<1> extremes = {Color<1>{all(255)}, Color<1>{all(0)}};
  for (size_t texel = 0; texel < 16; ++texel) {
    for (int c = 0; c < 3; ++c) {
      const Ints trades = lone_channel == c;
      planes[alpha][texel] = trades ? batch.planes[c][texel] : planes[alpha][texel];
      planes[c][texel] = trades ? batch.planes[alpha][texel] : planes[c][texel];
    }
    extremes[0][0] = min(extremes[0][0], planes[alpha][texel]);
    extremes[1][0] = max(extremes[1][0], planes[alpha][texel]);
  }
  const Planes<3> rest = std::span(planes).first<3>();
  const Planes<1> lone = std::span(planes).last<1>();
  const Segment<3> segment = principal_segment(rest, whole_block);

  const auto try_mode = [&]<int Number, uint32_t Selection>() {
    constexpr bptc::Mode mode = bptc::bc7_modes[Number];
    constexpr std::array index_bits = {mode.index_bits, mode.second_index_bits};
    constexpr Precision rest_precision{mode.color_bits, mode.parity, index_bits[Selection]};
    constexpr Precision lone_precision{mode.alpha_bits, mode.parity, index_bits[1 - Selection]};
    Segment<1> range = refine(lone, whole_block, extremes, low_bits(lone_precision.index_bits));
    for (size_t end = 0; end < 2; ++end) {
      range[end][0] = lone_channel == int{alpha} ? extremes[end][0] : range[end][0];
    }
    const Fit<3> rest_fit = refine_and_fit<rest_precision>(rest, whole_block, segment);
    const Fit<1> lone_fit = fit_segment<lone_precision>(lone, whole_block, range);
    const auto rest_indices = pack_indices(rest_fit.indices, rest_precision.index_bits);
    const auto lone_indices = pack_indices(lone_fit.indices, lone_precision.index_bits);
    batch.offer<Number>(rest_fit.error + lone_fit.error, [&](size_t lane) {
      Fields fields{.rotation = (lone_channel[lane] + 1U) % 4, .selection = Selection};
      fields.indices[Selection] = rest_indices[lane];
      fields.indices[1 - Selection] = lone_indices[lane];
      copy_ends(rest_fit, lane, fields.ends[0]);
      copy_ends(lone_fit, lane, fields.ends[0], alpha);
      return fields;
    });
  };
  try_mode.operator()<5, 0>();
  try_mode.operator()<4, 0>();
  try_mode.operator()<4, 1>();
}

/// Mode 5 reaches every byte exactly, a third of the way between two neighbouring 7-bit ends.
Block flat_block(Rgba8 color) {
  static constexpr auto ends_by_value = [] {
    std::array<std::array<uint8_t, 2>, 256> table{};
    const auto widen = [](int code) { return code << 1 | code >> 6; };
    constexpr int weight = bptc::weight(1, 2);
    for (int first = 0; first < 128; ++first) {
      for (int second = std::max(first - 1, 0); second <= std::min(first + 1, 127); ++second) {
        const int value = (widen(first) * (64 - weight) + widen(second) * weight + 32) / 64;
        table[value] = {static_cast<uint8_t>(first), static_cast<uint8_t>(second)};
      }
    }
    return table;
  }();
  Fields fields{.indices = {0x55555555, 0}};
  for (size_t end = 0; end < 2; ++end) {
    fields.ends[0][end].channels = {ends_by_value[color.r][end], ends_by_value[color.g][end],
                                    ends_by_value[color.b][end], color.a};
  }
  return pack<5>(fields);
}

/// Texels past the image's edge repeat the nearest pixel.
Job start_job(const Image& image, size_t left, size_t top) {
  Job job;
  for (size_t y = 0; y < block_side; ++y) {
    const Rgba8* const row =
        &pixels_of<Rgba8>(image)[std::min<size_t>(top + y, image.height - 1) * image.width];
    if (left + block_side <= image.width) {
      std::memcpy(&job.texels[block_side * y], row + left, block_side * sizeof(Rgba8));
      continue;
    }
    for (size_t x = 0; x < block_side; ++x) {
      job.texels[block_side * y + x] = row[std::min<size_t>(left + x, image.width - 1)];
    }
  }
  uint32_t always = ~0U;
  uint32_t ever = 0;
  for (const uint32_t word : std::bit_cast<std::array<uint32_t, 16>>(job.texels)) {
    always &= word;
    ever |= word;
  }
  job.opaque = always >> 24 == 255;
  if (always == ever) {
    job.error = 0.0F;
    job.block = flat_block(job.texels[0]);
  }
  return job;
}

struct Stage {
  void (*attempt)(const Batch& batch);
  /// The errors up to which an opaque block, and any other, is good enough to skip the stage.
  float opaque_tolerance;
  float other_tolerance;
};

constexpr float never = std::numeric_limits<float>::infinity();
constexpr std::array stages = {
    Stage{try_one_line, 0.0F, 0.0F},
    Stage{try_two_lines<3, 1, 3>, error_at(1.6F), never},
    Stage{try_two_planes, error_at(2.5F), error_at(1.0F)},
    Stage{try_two_lines<4, 7>, never, error_at(3.0F)},
};

void encode_range(const Image& image, size_t first, std::span<Block> blocks) {
  const size_t columns = divide_up(image.width, block_side);
  std::vector<Job> jobs;
  jobs.reserve(blocks.size());
  for (size_t i = first; i < first + blocks.size(); ++i) {
    jobs.push_back(start_job(image, i % columns * block_side, i / columns * block_side));
  }
  std::vector<Job*> poor;
  poor.reserve(jobs.size());
  for (const Stage& stage : stages) {
    poor.clear();
    for (Job& job : jobs) {
      const float tolerance = job.opaque ? stage.opaque_tolerance : stage.other_tolerance;
      if (job.error > tolerance) poor.push_back(&job);
    }
    for (size_t i = 0; i < poor.size(); i += lane_count) {
      stage.attempt(Batch(std::span(poor).subspan(i)));
    }
  }
  std::ranges::transform(jobs, blocks.begin(), &Job::block);
}

}  // namespace
}  // namespace diorama::bc7

namespace diorama {

Image encode_bc7(const Image& image) {
  const auto fill = [&](std::span<std::byte> bytes) {
    const std::span<bc7::Block> blocks = writable_as<bc7::Block>(bytes);
    parallel_chunks(blocks.size(), bc7::blocks_per_task, [&](size_t begin, size_t end) {
      bc7::encode_range(image, begin, blocks.subspan(begin, end - begin));
    });
  };
  const size_t size = image_size_in_bytes(PixelFormat::bc7, image.width, image.height);
  return {image.width, image.height, PixelFormat::bc7, build_pixels(size, fill)};
}

}  // namespace diorama
