// This file draws the random trials of the core's tests, runs them, and computes their error
// bounds.
#include "core/trial.hpp"

#include "kernels/lanes/targets.hpp"
#include "kernels/pixels/pixel_kernels.hpp"

#include <hwy/targets.h>

#include <cmath>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <thread>

namespace xbin::test {
namespace {

class Threads final : public Executor {
 public:
  explicit Threads(int count) : count_(count) {}

  int concurrency() const override { return count_; }

  void run(int count, const std::function<void(int)>& task) override {
    EXPECT_LE(count, count_);
    std::vector<std::thread> threads;
    threads.reserve(count);
    for (int i = 0; i < count; ++i) threads.emplace_back(task, i);
    for (std::thread& thread : threads) thread.join();
  }

 private:
  int count_;
};

}  // namespace

Trial Trial::any(Random& random, int longestSide, double largestSigma) {
  const auto side = [&] {
    return random.oneIn(5) ? random.between(1, 9) : random.between(1, longestSide);
  };
  const auto sigma = [&] { return random.oneIn(10) ? 0 : random.scale(0.2, largestSigma); };
  Trial trial;
  trial.depth = random.oneIn(3) ? Depth::U8 : random.pick(kDepths);
  const int width = side();
  const int height = side();
  trial.image = Buffer(random.harshPattern(width, height, random.pick({1, 1, 2, 3, 3, 4, 5}),
                                           lowestOf(trial.depth), highestOf(trial.depth)),
                       trial.depth)
                    .samples();
  trial.params.sigmaX = sigma();
  trial.params.sigmaY = random.oneIn(2) ? trial.params.sigmaX : sigma();
  trial.params.method =
      random.pick({Method::Auto, Method::Auto, Method::Direct, Method::Downsample});
  trial.params.degree = random.between(1, kMaxDegree);
  trial.params.border = random.pick(kBorders);
  trial.sourceLayout = Layout::any(random);
  trial.destinationLayout = Layout::any(random);
  trial.inPlace = random.oneIn(3);
  trial.threads = random.between(1, 3);
  if (longestSide >= 100 && trial.params.method == Method::Auto && random.oneIn(5)) {
    trial.params.sigmaX = random.oneIn(4) ? trial.params.sigmaX : random.scale(129, 600);
    trial.params.sigmaY = random.oneIn(4) ? trial.params.sigmaY : random.scale(129, 600);
  }
  return trial;
}

Trial Trial::anyRotated(Random& random) {
  Trial trial = any(random, 48);
  trial.params.sigmaX = random.scale(2, 14);
  trial.params.sigmaY = random.scale(2, 5);
  trial.params.angle = random.real(-180, 180);
  return trial;
}

Samples Trial::run(const Call& call, int outputChannels) const {
  // One filter serves many calls, as it does for users, so stale scratch memory would show.
  static Threads executor(1);
  static Filter filter(&executor);
  executor = Threads(threads);

  Buffer source(image, depth, sourceLayout);
  if (outputChannels == 0) outputChannels = image.channels;
  if (inPlace && outputChannels == image.channels) {
    call(filter, source.source(), source.view());
    EXPECT_TRUE(source.guardsHold());
    return source.samples();
  }
  Buffer result(Samples(image.width, image.height, outputChannels, 77), depth, destinationLayout);
  const Samples before = source.samples();
  call(filter, source.source(), result.view());
  EXPECT_TRUE(result.guardsHold());
  EXPECT_EQ(std::memcmp(source.samples().values.data(), before.values.data(),
                        before.values.size() * sizeof(double)),
            0);
  return result.samples();
}

Samples Trial::blur(const ConstImageView& mask) const {
  return run([&](Filter& filter, auto& src, auto& dst) { filter.blur(src, dst, params, mask); });
}

Samples Trial::sharpen(const Sharpening& how, const ConstImageView& mask) const {
  return run(
      [&](Filter& filter, auto& src, auto& dst) { filter.sharpen(src, dst, params, how, mask); });
}

Samples Trial::sharpen(const Sharpening& how, const ConstImageView& mask, double overshoot) const {
  return run([&](Filter& filter, auto& src, auto& dst) {
    filter.sharpen(src, dst, params, how, mask, overshoot);
  });
}

Samples Trial::variableBlur(const ConstImageView& sigmas, double scale) const {
  return run([&](Filter& filter, auto& src, auto& dst) {
    filter.variableBlur(src, dst, sigmas, scale, params.border);
  });
}

Samples Trial::edges(double gain, EdgeMode mode) const {
  return run(
      [&](Filter& filter, auto& src, auto& dst) { filter.edges(src, dst, params, gain, mode); },
      mode == EdgeMode::Channels ? 0 : 1);
}

Samples Trial::gradient(bool down) const {
  Buffer wanted(image, depth == Depth::F64 ? depth : Depth::F32, destinationLayout);
  Buffer other = wanted;
  run([&](Filter& filter, auto& src, auto& dst) {
    // A floating-point image can receive the other derivative in the trial's own destination, which
    // may be the source.
    const ImageView spare = isFloat(depth) ? dst : other.view();
    filter.gradient(src, down ? spare : wanted.view(), down ? wanted.view() : spare, params);
  });
  EXPECT_TRUE(wanted.guardsHold() && other.guardsHold());
  return wanted.samples();
}

double Trial::blurError() const {
  if (depth == Depth::U8) return 0.5;
  const bool zero = params.border == Border::Constant;
  return 2e-4 * ((zero ? std::max(image.highest(), 0.0) : image.highest()) -
                 (zero ? std::min(image.lowest(), 0.0) : image.lowest()));
}

double Trial::rounding() const {
  if (!isFloat(depth)) return 0.5;
  const double epsilon = depth == Depth::F32 ? std::numeric_limits<float>::epsilon()
                                             : std::numeric_limits<double>::epsilon();
  return 8 * epsilon * std::max(std::abs(image.lowest()), std::abs(image.highest()));
}

std::ostream& operator<<(std::ostream& out, const Trial& trial) {
  const Params& params = trial.params;
  return out << trial.image.width << "x" << trial.image.height << "x" << trial.image.channels
             << " depth " << static_cast<int>(trial.depth) << " sigma " << params.sigmaX << ","
             << params.sigmaY << " angle " << params.angle << " method "
             << static_cast<int>(params.method) << " degree " << params.degree << " border "
             << static_cast<int>(params.border) << (trial.inPlace ? " in place" : "") << " threads "
             << trial.threads;
}

reference::Kernel kernelOf(Method method, double sigma, int degree, int radius) {
  Samples impulse(2 * radius + 1, 1);
  impulse.at(radius, 0) = 1;
  return Trial{impulse, Depth::F64, {sigma, 0, 0, method, degree, Border::Constant}}.blur().values;
}

void forEachTarget(const std::function<void(const char* name)>& visit) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    SCOPED_TRACE(instructionSet());
    visit(instructionSet());
  }
  hwy::SetSupportedTargetsForTest(0);
}

int trialsFor(int count) {
  const char* factor = std::getenv("XBINOMIAL_TRIALS");
  return factor == nullptr ? count
                           : static_cast<int>(std::ceil(count * std::strtod(factor, nullptr)));
}

void forEachTrial(int count, const std::function<void(Random& random)>& visit) {
  forEachTarget([&](const char*) {
    for (int seed = 0; seed < trialsFor(count); ++seed) {
      SCOPED_TRACE(seed);
      Random random(seed);
      visit(random);
    }
  });
}

}  // namespace xbin::test
