#include "passes/small.hpp"

#include <cmath>
#include <cstring>
#include <span>

namespace xbin {
namespace {

constexpr auto kVector = static_cast<std::ptrdiff_t>(kVectorBytes);
/// Enough for a vector of bytes as Fixed.
constexpr std::ptrdiff_t kSparePitch = 2 * kVector;

std::ptrdiff_t roundedUp(std::ptrdiff_t bytes) {
  return padded<char>(std::max<std::ptrdiff_t>(bytes, 0));
}

}  // namespace

SmallPass::SmallPass(Arena& arena, const SmallTaps& taps, const ImageRows& image,
                     const RowLayout& layout, const Axis* normalized)
    : taps_(taps),
      kernel_(smallKernel(taps, image.plane().pixelBytes())),
      image_(image),
      step_(image.plane().pixelBytes()),
      margin_((taps.radiusAcross * step_ + 15) / 16 * 16),
      length_(layout.columns.size() * step_),
      first_(-image.offsetOf(layout.columns.begin)),
      last_(first_ + image.columns().size() * step_),
      spare_(arena.row<std::uint8_t>(std::max(length_, kSmallBatch * kSparePitch))) {
  if (image.hasConstantRows())
    constantRow_ =
        patternRow<std::uint8_t>(arena, last_ - first_, static_cast<int>(step_), layout.outside);
  const std::ptrdiff_t begin = roundedUp(first_ + margin_);
  std::ptrdiff_t end = last_ - margin_ >= length_ ? length_ : (last_ - margin_) / kVector * kVector;
  if (end < length_) end = std::min(end, length_ - kVector);
  if (end - begin < kVector) {
    addSpan(arena, 0, std::max(length_, kVector), layout, normalized);
    return;
  }
  // The middle goes first, and so brings the ends into the cache.
  addSpan(arena, begin, end, layout, normalized);
  if (begin > 0) addSpan(arena, 0, begin, layout, normalized);
  if (end < length_) addSpan(arena, end, length_, layout, normalized);
}

void SmallPass::addSpan(Arena& arena, std::ptrdiff_t begin, std::ptrdiff_t end,
                        const RowLayout& layout, const Axis* normalized) {
  Span& span = spans_.at(spanCount_++) = {
      begin, end, arena.array<char>(std::uint64_t{padded<char>(end - begin)} * taps_.depth())};
  if (begin - margin_ >= first_ && end + margin_ <= last_) return;
  prepareCopies(arena, span, layout);
  if (normalized == nullptr) return;
  span.gains = arena.row<Fixed>(end - begin);
  for (std::ptrdiff_t at = begin; at < std::min(end, length_); ++at) {
    const int column = layout.columns.begin + static_cast<int>(at / step_);
    // The axis's gains take an absorbed weight for lost where it came from just outside the image.
    const auto [distance, weight] = taps_.absorbed;
    const int regained = (column == distance) + (layout.extent.size - 1 - column == distance);
    const double gain =
        1 / (1 / normalized->gains[column - normalized->firstGain] + regained * weight);
    span.gains[at - begin] = asFactor<Fixed>(std::ldexp(gain - 1, kSmallGainBits) / kFixedOne);
  }
}

void SmallPass::prepareCopies(Arena& arena, Span& span, const RowLayout& layout) const {
  const std::ptrdiff_t lead = roundedUp(margin_);
  span.pitch = Arena::pitch<char>(lead + span.end - span.begin + margin_);
  span.copies = arena.array<std::uint8_t>(std::int64_t{span.pitch} * kSmallBatch) + lead;
  span.moves = arena.array<std::array<std::ptrdiff_t, 2>>(2 * (margin_ + step_));
  const Range columns = image_.columns();
  const Range reached = layout.columns.grown(taps_.radiusAcross);
  for (const Range side : {Range{reached.begin, columns.begin}, Range{columns.end, reached.end}}) {
    for (int column = side.begin; column < side.end; ++column) {
      const int source = layout.extent.sourceOf(column);
      for (std::ptrdiff_t byte = 0; byte < step_; ++byte) {
        const std::ptrdiff_t at = (column - layout.columns.begin) * step_ + byte;
        if (at < span.begin - margin_ || at >= span.end + margin_) continue;
        if (columns.contains(source)) {
          span.moves[span.moveCount++] = {at - span.begin, image_.offsetOf(source) + byte};
          continue;
        }
        for (int slot = 0; slot < kSmallBatch; ++slot)
          span.copies[slot * span.pitch + at - span.begin] =
              static_cast<std::uint8_t>(layout.outside(byte));
      }
    }
  }
}

void SmallPass::copy(const Span& span, const Sources& rows, int count) const {
  const std::ptrdiff_t from = std::max(span.begin - margin_, first_);
  const std::ptrdiff_t size = std::min(span.end + margin_, last_) - from;
  const std::ptrdiff_t pitch = span.pitch;
  std::uint8_t* const copies = span.copies;
  for (int i = 0; i < count; ++i)
    std::memcpy(copies + i * pitch + (from - span.begin), rows[i] + (from - first_), size);
  for (const auto [to, source] : std::span(span.moves, span.moveCount)) {
    for (int i = 0; i < count; ++i) copies[i * pitch + to] = rows[i][source];
  }
}

void SmallPass::start(Range rows) {
  firstRow_ = rows.begin - taps_.radiusDown;
  Targets unwanted;
  unwanted.fill(spare_);
  // Whole batches are the quickest, and rows that come too early leave no trace.
  const int end = rows.begin + taps_.radiusDown;
  forEachBlock({end - ceilDiv(2 * taps_.radiusDown, kSmallBatch) * kSmallBatch, end}, kSmallBatch,
               [&](Range block) { push(block, unwanted, 1); });
}

void SmallPass::push(Range rows, const Targets& out, std::ptrdiff_t scale) {
  const int count = rows.size();
  Sources in = {};
  const int early = std::max(firstRow_ - rows.begin, 0);
  image_.forEachRow(
      {rows.begin + early, rows.end},
      [next = in.data() + early, constant = constantRow_](const std::uint8_t* row) mutable {
        *next++ = row == nullptr ? constant : row;
      });
  std::fill_n(in.begin(), early, in[early]);
  const bool isShort = length_ < kVector;
  const auto run = [&](const Span& span) {
    SmallBatch batch;
    for (int i = 0; i < count; ++i) {
      batch.in[i] =
          span.copies == nullptr ? in[i] + (span.begin - first_) : span.copies + i * span.pitch;
      batch.out[i] = isShort ? spare_ + i * kSparePitch : out[i] + span.begin * scale;
    }
    batch.count = count;
    batch.length = span.end - span.begin;
    batch.step = step_;
    batch.state = span.state;
    batch.toFixed = scale == 2;
    batch.gains = span.gains;
    kernel_(taps_, batch);
  };
  const std::span spans = std::span(spans_).first(spanCount_);
  const bool hasMiddle = spans[0].copies == nullptr;
  if (hasMiddle) run(spans[0]);
  for (const Span& span : spans.subspan(hasMiddle)) copy(span, in, count);
  for (const Span& span : spans.subspan(hasMiddle)) run(span);
  for (int i = 0; isShort && i < count; ++i)
    std::memmove(out[i], spare_ + i * kSparePitch, length_ * scale);
}

}  // namespace xbin
