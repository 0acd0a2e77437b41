// Implements SmallBlur: how it cuts rows into segments, and how it feeds them to the kernel.
#include "passes/small.hpp"

#include <cstring>
#include <span>

namespace xbin {
namespace {

constexpr auto kVector = static_cast<std::ptrdiff_t>(kVectorBytes);

}  // namespace

SmallBlur::SmallBlur(Arena& arena, const SmallTaps& taps, const ImageRows& image,
                     const RowLayout& layout, const AxisPlan* normalized)
    : Stream<Fixed>(layout.length(), kSmallBatch),
      taps_(taps),
      image_(image),
      layout_(layout),
      pixelStride_(image.plane().pixelBytes() / image.plane().sampleStride),
      kernel_(smallKernel(taps, pixelStride_)),
      margin_((taps.radiusX * pixelStride_ + 15) / 16 * 16),
      length_(layout.columns.size() * pixelStride_),
      readableBegin_((image.columns().begin - layout.columns.begin) * pixelStride_),
      readableEnd_(readableBegin_ + image.columns().size() * pixelStride_) {
  if (normalized != nullptr)
    gains_ = &arena.make<RowOfGains<Fixed>>(arena, *normalized, layout.columns, layout.channels);
  const bool keepsRows = gains_ != nullptr || length_ < kVector;
  const std::size_t bytes = sizeof(Fixed) * std::max(length_, kVector);
  for (int i = 0; i < kSmallBatch; ++i)
    spare_[i] = i == 0 || keepsRows ? arena.row<std::uint8_t>(bytes) : spare_[0];
  if (image.plane().sampleStride == 2) {
    unpacked_ = arena.rows<std::uint8_t>(kSmallBatch, readableEnd_ - readableBegin_);
    toPack_ = arena.rows<std::uint8_t>(kSmallBatch, length_);
  }
  if (image.hasConstantRows())
    constantRow_ = patternRow<std::uint8_t>(arena, readableEnd_ - readableBegin_,
                                            static_cast<int>(pixelStride_), layout.outside);
  const std::ptrdiff_t begin = padded<char>(std::max<std::ptrdiff_t>(readableBegin_ + margin_, 0));
  std::ptrdiff_t end =
      readableEnd_ - margin_ >= length_ ? length_ : (readableEnd_ - margin_) / kVector * kVector;
  if (end < length_) end = std::min(end, length_ - kVector);
  if (end - begin < kVector) {
    addSegment(arena, 0, std::max(length_, kVector));
    return;
  }
  // The middle goes first, and so brings the ends into the cache.
  addSegment(arena, begin, end);
  if (begin > 0) addSegment(arena, 0, begin);
  if (end < length_) addSegment(arena, end, length_);
}

void SmallBlur::addSegment(Arena& arena, std::ptrdiff_t begin, std::ptrdiff_t end) {
  RowSegment& segment = segments_.at(segmentCount_++) = {
      begin, end,
      arena.array<char>(std::uint64_t{padded<char>(end - begin)} * taps_.stateBytesPerByte())};
  if (begin - margin_ >= readableBegin_ && end + margin_ <= readableEnd_) return;
  const Range bytes = {static_cast<int>(begin - margin_), static_cast<int>(end + margin_)};
  const Range loaded =
      coarsened(bytes, static_cast<int>(pixelStride_)).moved(layout_.columns.begin);
  segment.columns = loaded.clipped(layout_.columns.grown(taps_.radiusX));
  segment.copies = &arena.make<PaddedRows<std::uint8_t>>(
      arena, kSmallBatch,
      RowLayout{layout_.borderedAxis, loaded, static_cast<int>(pixelStride_), layout_.outside});
}

void SmallBlur::start(Range rows) {
  firstRow_ = rows.begin - taps_.radiusY;
  // Primes the kernel's state in whole batches, which are quickest. Extra rows affect no output.
  const int end = rows.begin + taps_.radiusY;
  forEachBlock({end - ceilDiv(2 * taps_.radiusY, kSmallBatch) * kSmallBatch, end}, kSmallBatch,
               [&](Range block) { push(block, spare_, 1); });
}

void SmallBlur::readInto(Range rows, const Plane& image) {
  const std::array out = rowsOf<std::uint8_t>(image, rows);
  if (image.sampleStride == 1) {
    outAhead_ = image.ahead(kSmallBatch);
    return make(rows, out.data());
  }
  forEachBlock(rows, kSmallBatch, [&](Range block) {
    make(block, toPack_);
    for (int y = block.begin; y < block.end; ++y)
      byteKernels().pack(toPack_[y - block.begin], out[y - rows.begin], length_);
  });
}

SmallBlur::Sources SmallBlur::sourcesOf(Range rows) const {
  Sources in = {};
  const int early = std::max(firstRow_ - rows.begin, 0);
  image_.forEachRow(
      {rows.begin + early, rows.end},
      [next = in.data() + early, constant = constantRow_](const std::uint8_t* row) mutable {
        *next++ = row == nullptr ? constant : row;
      });
  for (int i = early; unpacked_ != nullptr && i < rows.size(); ++i) {
    if (in[i] == constantRow_) continue;
    byteKernels().unpack(in[i], unpacked_[i], readableEnd_ - readableBegin_, image_.plane().stride);
    in[i] = unpacked_[i];
  }
  std::fill_n(in.begin(), early, in[early]);
  return in;
}

void SmallBlur::push(Range rows, const Targets& out, std::ptrdiff_t scale) {
  const int count = rows.size();
  const Sources in = sourcesOf(rows);
  const std::span segments = std::span(segments_).first(segmentCount_);
  for (const RowSegment& segment : segments) {
    if (segment.copies == nullptr) run(segment, in, count, out, scale);
  }
  // Make all copies before reading any, since loading bytes that were just stored would stall.
  for (const RowSegment& segment : segments) {
    if (segment.copies != nullptr)
      segment.copies->take(in.data(), count, image_.columns(), segment.columns);
  }
  const bool direct = gains_ == nullptr && length_ >= kVector;
  const std::ptrdiff_t endScale = gains_ == nullptr ? scale : sizeof(Fixed);
  for (const RowSegment& segment : segments) {
    if (segment.copies != nullptr) run(segment, in, count, direct ? out : spare_, endScale);
  }
  for (int i = 0; !direct && out != spare_ && i < count; ++i) {
    if (gains_ != nullptr) gains_->apply(reinterpret_cast<Fixed*>(spare_[i]));
    for (const RowSegment& segment : segments) {
      if (segment.copies == nullptr) continue;
      const std::uint8_t* from = spare_[i] + segment.begin * endScale;
      std::uint8_t* to = out[i] + segment.begin * scale;
      const std::size_t length = std::min(segment.end, length_) - segment.begin;
      if (scale == endScale) {
        std::memcpy(to, from, length * scale);
      } else {
        byteKernels().narrow(reinterpret_cast<const Fixed*>(from), to, 1, length, 0);
      }
    }
  }
}

void SmallBlur::run(const RowSegment& segment, const Sources& in, int count, const Targets& out,
                    std::ptrdiff_t scale) const {
  SmallBatch batch;
  for (int i = 0; i < count; ++i) {
    batch.in[i] =
        segment.begin + (segment.copies == nullptr ? in[i] - readableBegin_
                                                   : segment.copies->at(layout_.columns.begin, i));
    batch.out[i] = out[i] + segment.begin * scale;
  }
  batch.count = count;
  batch.length = segment.end - segment.begin;
  const bool readsImage = segment.copies == nullptr && unpacked_ == nullptr;
  // The prefetch begins a vector earlier, because the kernel also reads bytes before a segment.
  batch.inAhead = readsImage ? image_.plane().ahead(kSmallBatch) - kVector : 0;
  batch.outAhead = outAhead_;
  batch.pixelStride = pixelStride_;
  batch.state = segment.state;
  batch.toFixed = scale == sizeof(Fixed);
  kernel_(taps_, batch);
}

}  // namespace xbin
