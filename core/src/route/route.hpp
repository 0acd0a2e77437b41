// A route records every decision about how one area of a source is filtered. The pure functions in
// this folder choose it, so that chains/ can build its streams without deciding anything.
#pragma once

#include <span>

#include "route/blur.hpp"

namespace xbin {

/// From the quickest to the most precise.
enum class Precision { Fixed, Float, Double };

/// How pixels get into the first stage.
enum class InputMode {
  Rows,         ///< They are converted into scratch rows.
  Image,        ///< The stage reads the image where it lies.
  Packed,       ///< As Image, for a plane whose samples are every other byte.
  Products,     ///< Rows, which are multiplied by their mask or alpha.
  MaskedImage,  ///< The stage, a decimation, reads both the image and the mask where they lie.
  Mixture,      ///< Rows, whose channels are mixed into one.
};

enum class PostProcess { None, Sharpen, Gradient, Edges };

/// How the result gets into the destination.
enum class OutputMode {
  Rows,         ///< From scratch rows.
  Image,        ///< The last stream's kernel writes the image.
  MaskedImage,  ///< One kernel takes the last stage, divides, blends and writes.
};

/// How a source stays unchanged for the filter, if the destination shares its memory.
enum class Protection {
  None,
  SharedRows,  ///< A band saves the rows it needs from outside itself, and reads its own in time.
  History,     ///< As SharedRows, and a band also saves its own rows before it overwrites them.
  Copy,        ///< All that is read is copied first.
};

struct Request {
  Area area;   ///< The pixels of the blur that this call needs.
  Area whole;  ///< All that any call could ask for. Rounding depends on this, never on `area`.
  std::span<const Plane> destinations;  ///< They must not overlap a mask or a plane of alpha.
  const Budget* budget;                 ///< Ignored if the source has a mask or alpha.
  Precision coarsest = Precision::Fixed;
  PostProcess postProcess = PostProcess::None;
  double magnification = 0;      ///< How many times the finish shows an error of the blur.
  bool limitsOvershoot = false;  ///< The finish also reads the source one pixel around each output.
  bool blends = false;  ///< The result is mixed with the source, by weights other than the mask.
  bool mixesFirst = false;  ///< Asks for InputMode::Mixture.
  bool isAlone = true;      ///< No other route writes the destinations.
};

struct Route {
  Source source;
  Precision precision;
  const Budget* budget;
  Blur blur;
  InputMode input = InputMode::Rows;
  Stages stages = {};
  std::optional<SmallTaps> small = {};  ///< The taps of a Stage::Kind::Small, if there is one.
  std::array<std::shared_ptr<const Matrix>, 2> matrices =
      {};  ///< Those of a Stage::Kind::Matrices: across and down.
  PostProcess postProcess = PostProcess::None;
  bool limitsOvershoot = false;
  bool blends = false;
  OutputMode output = OutputMode::Rows;
  Range directRows = {};  ///< The rows that OutputMode::Image writes. Others need gains applied.

  /// For Fixed numbers that are divided. A pixel is thin if its blurred weight is under this share
  /// of its own.
  double lowWeightFraction = 0;
  std::vector<Route> precise = {};  ///< The same blur in floats for those, cut into columns.

  Protection protection = Protection::None;
  Area read = {};  ///< The part of the image that the route reads.
  int radius = 0;  ///< How many rows up or down this route and its precise routes read.

  bool isSmallInFloats() const {
    return !stages.empty() && stages[0].kind == Stage::Kind::SmallFloats;
  }
  bool isWeighted() const {
    return input == InputMode::Products || input == InputMode::MaskedImage;
  }
  /// Whether the chain ends by blending its result over other pixels.
  bool endsInBlend() const { return blends || source.blendWeights(); }
  const Area& area() const { return blur.area; }
};

Route routeOf(AxisCache& cache, const Source& source, const Request& request);

/// How a chain that ends in a blend writes these columns of the destination.
OutputMode outputModeOfBlend(Precision precision, const Plane& destination, Range columns);

// routeOf() uses these three, which are defined in precision.cpp.
Precision precisionFor(const Source& source, const Blur& blur, const Request& request);
double lowWeightFractionOf(const Blur& blur);

/// The quickest numbers that hold every sample of this depth.
inline Precision quickestPrecisionFor(Depth depth) {
  if (depth == Depth::U8) return Precision::Fixed;
  return depth == Depth::F64 ? Precision::Double : Precision::Float;
}

/// The error budget for blurring and sharpening, as opposed to edges and gradients.
inline const Budget& usualBudget(const Source& source) {
  return source.plane.format.depth == Depth::U8 ? kBytes : kFine;
}

/// For finding out how far a source's blur reaches.
inline Blur wholeBlurOf(AxisCache& cache, const Source& source) {
  const Area& whole = source.plane.area;
  return {cache, source, source.hasAlpha() ? kLongTails : usualBudget(source), whole, whole};
}

/// For an area that reaches past the image. Just outside a normalized border, all the weight comes
/// from the kernel's tail.
inline const Budget& budgetAround(const Source& source) {
  return source.params.border == Border::Normalize ? kLongTails : kFine;
}

/// Calls visit with a value of the type.
template <class Visit>
auto withPrecision(Precision precision, const Visit& visit) {
  if (precision == Precision::Fixed) return visit(Fixed{});
  return precision == Precision::Float ? visit(float{}) : visit(double{});
}

}  // namespace xbin
