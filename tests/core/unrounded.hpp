// This header lets a test read the result of an 8-bit blur before its last rounding.
#pragma once

#include "chains/blur.hpp"
#include "route/print.hpp"
#include "support/samples.hpp"

namespace xbin::test {

/// This blurs an image of one channel. The image's bytes may change between reads.
class UnroundedBlur {
 public:
  UnroundedBlur(std::vector<std::uint8_t>& bytes, int width, const Params& params, const Area& area,
                Precision coarsest = Precision::Fixed)
      : source_{{bytes.data(), width, {{0, width}, {0, static_cast<int>(bytes.size()) / width}}},
                params},
        route_(routeOf(
            cache_, source_,
            {area, source_.plane.area, {&elsewhere_, 1}, &usualBudget(source_), coarsest})) {}

  const Route& route() const { return route_; }

  /// Returns the result in levels, row by row.
  std::vector<double> read() {
    std::vector<double> levels;
    arena_.reset();
    const Range rows = route_.area().rows;
    Band band(arena_, rows);
    withPrecision(route_.precision, [&]<class T>(T) {
      Ring<T> blur(arena_, blurred<T>({band, route_, rows}));
      blur.start(rows);
      for (int y = rows.begin; y < rows.end; ++y) {
        for (const T value : std::span(blur.row(y), blur.length()))
          levels.push_back(1.0 * value / kLevel<T>);
      }
    });
    return levels;
  }

 private:
  std::uint8_t byte_ = 0;
  Plane elsewhere_ = {&byte_, 1, {{0, 1}, {0, 1}}};
  AxisCache cache_;
  Arena arena_;
  Source source_;
  Route route_;
};

}  // namespace xbin::test
