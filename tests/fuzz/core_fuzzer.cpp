// This fuzzer passes arbitrary sizes, strides, parameters and masks to xbin::Filter. A call must
// either be rejected and write nothing, or give the same bytes in place and on threads as it does
// alone.
#include <fuzzer/FuzzedDataProvider.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <functional>
#include <stdexcept>

#include <xbinomial/filter.hpp>

#include "require.hpp"
#include "support/buffer.hpp"

namespace xbin::test {
namespace {

class Backwards final : public Executor {
 public:
  int concurrency() const override { return 3; }
  void run(int count, const std::function<void(int)>& task) override {
    for (int i = count - 1; i >= 0; --i) task(i);
  }
};

class Choices : public FuzzedDataProvider {
 public:
  using FuzzedDataProvider::FuzzedDataProvider;

  int whole(int lowest, int highest) { return ConsumeIntegralInRange(lowest, highest); }
  bool rarely() { return whole(0, 15) == 15; }

  /// Returns a number that is mostly up to `usual`, and sometimes has any bits at all.
  double real(double usual) {
    if (!rarely()) return usual * std::pow(ConsumeIntegral<std::uint16_t>() / 65535.0, 3);
    const auto bits = ConsumeIntegral<std::uint64_t>();
    double value = 0;
    std::memcpy(&value, &bits, sizeof(value));
    return value;
  }

  Layout layout() { return {whole(0, 40), whole(0, 15), ConsumeBool()}; }

  Params params() {
    Params params = {real(60),
                     real(60),
                     ConsumeBool() ? real(360) : 0,
                     static_cast<Method>(whole(0, 5)),
                     whole(0, 9),
                     static_cast<Border>(whole(0, 6)),
                     ConsumeBool()};
    if (rarely()) params.sigmaX = kMaxSigma;
    if (rarely()) params.sigmaY = real(kMaxSigma);
    // The time of this method grows with sigma, and a rotated kernel is never folded down to the
    // image's size.
    if (params.method == Method::Direct && std::max(params.sigmaX, params.sigmaY) > 100)
      params.angle = 0;
    return params;
  }
};

bool sameBits(const Samples& a, const Samples& b) {
  return std::equal(a.values.begin(), a.values.end(), b.values.begin(), b.values.end(),
                    [](double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); });
}

void fuzz(Choices& choose) {
  const auto depth = static_cast<Depth>(choose.whole(0, 4));
  const int longest = choose.rarely() ? 400 : 70;
  Random random(choose.ConsumeIntegral<std::uint8_t>());
  const int width = choose.whole(1, longest);
  const int height = choose.whole(1, longest);
  Samples image =
      random.harshPattern(width, height, choose.whole(1, 5), lowestOf(depth), highestOf(depth));
  if (isFloat(depth) && choose.rarely())
    image.values[image.values.size() / 2] = choose.real(1) / 1e270;
  Buffer source(image, depth, choose.layout());

  // The view is a part of the image, and the rest are its margins.
  Margins margins;
  if (choose.ConsumeBool())
    margins = {choose.whole(0, width - 1), choose.whole(0, height - 1), 0, 0};
  if (choose.ConsumeBool()) {
    margins.right = choose.whole(0, width - 1 - margins.left);
    margins.bottom = choose.whole(0, height - 1 - margins.top);
  }
  const auto inner = [&](ImageView view) {
    const std::ptrdiff_t sample = bytesOf(view.depth);
    view.data = static_cast<char*>(view.data) + margins.top * view.stride +
                sample * margins.left * view.channels;
    view.width -= margins.left + margins.right;
    view.height -= margins.top + margins.bottom;
    return view;
  };
  ConstImageView src = asConst(inner(source.view()));
  src.margins = margins;

  const auto maskDepth = static_cast<Depth>(choose.whole(0, 4));
  Buffer maskBuffer(random.harshPattern(width, height, 1, 0, isFloat(maskDepth) ? 1 : 255),
                    maskDepth, choose.layout());
  const ConstImageView mask =
      choose.ConsumeBool() ? asConst(inner(maskBuffer.view())) : ConstImageView{};
  const Params params = choose.params();
  const Sharpening sharpening = {choose.real(30), choose.real(300), choose.real(1.1)};
  const SizedKernel kernel = {choose.whole(-1, 60), choose.whole(-1, 60), choose.real(30),
                              choose.real(30)};
  const auto mode = static_cast<EdgeMode>(choose.whole(0, 3));
  const int filter = choose.whole(0, 6);
  const double scale = choose.real(2);

  const Depth outDepth = filter == 4 && depth != Depth::F64 ? Depth::F32 : depth;
  const bool oneChannel = filter == 3 && mode != EdgeMode::Channels;
  Buffer result(oneChannel ? image.channel(0) : image, outDepth, choose.layout());
  Buffer second = result;
  const auto call = [&](Filter& with, const ImageView& dst) {
    if (filter == 0) with.blur(src, dst, params, mask);
    if (filter == 1) with.gaussianBlur(src, dst, kernel, params.border);
    if (filter == 2) with.sharpen(src, dst, params, sharpening, mask);
    if (filter == 3) with.edges(src, dst, params, sharpening.amount, mode);
    if (filter == 4) with.gradient(src, dst, inner(second.view()), params);
    if (filter == 5) with.variableBlur(src, dst, mask, scale, params.border);
    if (filter == 6) with.sharpen(src, dst, params, sharpening, mask, scale);
  };

  const Samples before = result.samples();
  try {
    Filter alone;
    call(alone, inner(result.view()));
  } catch (const std::invalid_argument&) {
    return require(sameBits(result.samples(), before), "a rejected call writes nothing");
  }
  require(result.guardsHold() && second.guardsHold(), "only pixels are written");
  if (outDepth != depth || (oneChannel && image.channels > 1)) return;
  static Backwards threads;
  static Filter reused(&threads);
  call(reused, inner(source.view()));
  require(source.guardsHold() && sameBits(source.samples(), result.samples()),
          "in place gives the same");
}

}  // namespace
}  // namespace xbin::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  xbin::test::Choices choose(data, size);
  xbin::test::fuzz(choose);
  return 0;
}
