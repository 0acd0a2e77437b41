// A route records every decision about how one area of a source is filtered. The pure functions in
// this folder choose it, so that chains/ can build its streams without deciding anything.
#pragma once

#include <span>

#include "route/blur.hpp"

namespace xbin {

/// The number type in which a route computes. The values run from the quickest to the most precise.
enum class Precision { Fixed, Float, Double };

/// Says how pixels get into the first stage.
enum class InputMode {
  Rows,         ///< The pixels are converted into scratch rows.
  Image,        ///< The stage reads the image directly, without a copy.
  Packed,       ///< The stage directly reads a plane whose samples are every other byte.
  Products,     ///< The pixels are converted into scratch rows and multiplied by mask or alpha.
  MaskedImage,  ///< The stage, a decimation, reads both the image and the mask directly.
  Mixture,      ///< The pixels are converted into scratch rows, and their channels are summed.
};

enum class PostProcess { None, Sharpen, Gradient, Edges };

/// Says how the result gets into the destination.
enum class OutputMode {
  Rows,         ///< The result is stored from scratch rows.
  Image,        ///< The last stream's kernel writes the image.
  MaskedImage,  ///< One kernel runs the last stage, divides, blends and writes the image.
};

/// Says how the filter still gets the source's original pixels if the destination shares its
/// memory.
enum class Protection {
  None,
  /// A band saves the rows that it needs from outside itself. It is done with its own rows before
  /// it overwrites them.
  SharedRows,
  /// A band saves the rows that it needs from outside itself, and also each of its own rows before
  /// it overwrites that.
  History,
  Copy,  ///< Everything that the route reads is copied first.
};

/// What a job asks of routeOf().
struct Request {
  Area area;  ///< This call needs these pixels of the blur.
  /// Any call's `area` lies within this. Rounding depends on `whole`, never on `area`.
  Area whole;
  std::span<const Plane> destinations;  ///< They must not overlap a mask or a plane of alpha.
  const Budget* budget;                 ///< This is ignored if the source has a mask or alpha.
  Precision coarsest = Precision::Fixed;
  PostProcess postProcess = PostProcess::None;
  double magnification = 0;  ///< Post-processing multiplies an error of the blur by this factor.
  /// Post-processing also reads the source within one pixel of each output.
  bool limitsOvershoot = false;
  bool blends = false;  ///< The result is blended with the source, by weights other than the mask.
  bool mixesFirst = false;  ///< This asks for InputMode::Mixture.
  bool isAlone = true;      ///< No other route writes the destinations.
};

struct Route {
  Source source;
  Precision precision;
  const Budget* budget;
  Blur blur;
  InputMode input = InputMode::Rows;
  Stages stages = {};
  /// These are the taps of a Stage::Kind::Small, if there is one.
  std::optional<SmallTaps> small = {};
  /// These are the horizontal and the vertical matrix of a Stage::Kind::Matrices.
  std::array<std::shared_ptr<const Matrix>, 2> matrices = {};
  PostProcess postProcess = PostProcess::None;
  bool limitsOvershoot = false;
  bool blends = false;
  OutputMode output = OutputMode::Rows;
  /// With OutputMode::Image, the last kernel writes these rows itself. Any others need a gain, and
  /// so go through scratch rows.
  Range directRows = {};

  /// A blur in Fixed that is divided by its blurred weights is too coarse for low-weight pixels.
  /// Those are the pixels at which
  ///
  ///     blur(weight) < lowWeightFraction * weight
  double lowWeightFraction = 0;
  /// These routes compute the same blur in floats, for the low-weight pixels. Each covers a range
  /// of the columns.
  std::vector<Route> precise = {};
  /// If the source interleaves the two planes of a packed format, these are their own routes.
  std::vector<Route> planes = {};

  Protection protection = Protection::None;
  Area read = {};  ///< The route reads this part of the image.
  /// The route and its precise routes read this many rows above and below an output.
  int radius = 0;

  bool isSmallInFloats() const {
    return !stages.empty() && stages[0].kind == Stage::Kind::SmallFloats;
  }
  bool isWeighted() const {
    return input == InputMode::Products || input == InputMode::MaskedImage;
  }
  /// Returns whether the chain ends by blending its result over other pixels.
  bool endsInBlend() const { return blends || source.blendWeights(); }
  const Area& area() const { return blur.area; }
};

Route routeOf(AxisCache& cache, const Source& source, const Request& request);

/// Returns how a chain that ends in a blend writes these columns of the destination.
OutputMode outputModeOfBlend(Precision precision, const Plane& destination, Range columns);

// routeOf() uses these two functions, which are defined in precision.cpp.
Precision precisionFor(const Source& source, const Blur& blur, const Request& request);
double lowWeightFractionOf(const Blur& blur);

/// Returns the quickest precision that holds every sample of this depth.
inline Precision quickestPrecisionFor(Depth depth) {
  if (depth == Depth::U8) return Precision::Fixed;
  return depth == Depth::F64 ? Precision::Double : Precision::Float;
}

/// Returns the error budget for blurring and sharpening, as opposed to edges and gradients.
inline const Budget& usualBudget(const Source& source) {
  return source.plane.format.depth == Depth::U8 ? kBytes : kFine;
}

/// Plans the blur of the whole source, for callers that need to know its radius.
inline Blur wholeBlurOf(AxisCache& cache, const Source& source) {
  const Area& whole = source.plane.area;
  return {cache, source, source.hasAlpha() ? kLongTails : usualBudget(source), whole, whole};
}

/// Returns the error budget for an area that extends past the image. Just outside a normalized
/// border, all the weight comes from the filter kernel's tail, which must therefore be long.
inline const Budget& budgetAround(const Source& source) {
  return source.params.border == Border::Normalize ? kLongTails : kFine;
}

/// Calls visit(T{}), where T is the precision's number type.
template <class Visit>
auto withPrecision(Precision precision, const Visit& visit) {
  if (precision == Precision::Fixed) return visit(Fixed{});
  return precision == Precision::Float ? visit(float{}) : visit(double{});
}

}  // namespace xbin
