// Implements the text form of routes, and their log.
#include "route/print.hpp"

#include "route/exact.hpp"
#include "route/paint.hpp"
#include "route/pixelate.hpp"
#include "route/route.hpp"

namespace xbin {
namespace {

/// The names are in the order of the enum.
template <class Enum>
std::string nameOf(Enum value, std::initializer_list<const char*> names) {
  return names.begin()[static_cast<int>(value)];
}

std::string nameOf(const SmallTaps& taps) {
  return "small " + std::to_string(2 * taps.radiusX + 1) + "x" +
         std::to_string(2 * taps.radiusY + 1) + (taps.usesAverages ? " with averages" : "");
}

std::string nameOf(const Stage& stage) {
  std::string steps;
  for (const Step& step : stage.steps) {
    const int size = step.factor > 1                      ? step.factor
                     : step.kind == Step::Kind::BoxFilter ? step.boxFilter.width
                                                          : step.size;
    steps += nameOf(step.kind, {"convolve ", "decimate ", "interpolate ", "box filter ", "recurse ",
                                "fold "}) +
             std::to_string(size) + " ";
  }
  return steps +
         nameOf(stage.kind,
                {"small", "in y and x", "matrices", "in y", "in y inside", "in y both ways", "in x",
                 "in x by segments", "in x transposed", "border", "crop", "shear", "unshear",
                 "on a lattice", "column gains", "row gains", "each plane in x"});
}

std::string nameOf(Precision precision) { return nameOf(precision, {"fixed", "float", "double"}); }

std::string nameOf(OutputMode output) {
  return nameOf(output, {" > rows", " > image", " > masked image"});
}

std::string nameOf(Protection protection) {
  return nameOf(protection,
                {"", "; saves shared rows", "; keeps a history", "; copies the source"});
}

}  // namespace

std::string describe(const Route& route) {
  std::string line =
      nameOf(route.precision) + ", " + route.budget->name + ": " +
      nameOf(route.input, {"rows", "image", "packed image", "products", "masked image", "mixture"});
  for (const Stage& stage : route.stages)
    line += " > " + (stage.kind == Stage::Kind::Small && route.small ? nameOf(*route.small)
                                                                     : nameOf(stage));
  if (route.source.isDivided())
    line += route.precise.empty() ? " > divide" : " > divide, low-weight pixels in floats";
  if (route.source.alphaChannel >= 0) line += " > unpremultiply";
  line += nameOf(route.postProcess, {"", " > sharpen", " > gradient", " > edges"});
  if (route.limitsOvershoot) line += " > limit";
  if (route.endsInBlend()) line += " > blend";
  return line + nameOf(route.output) + nameOf(route.protection);
}

std::string describe(const CopyRoute& route) {
  return route.clears ? "copy: colour > image" : "copy: image > image";
}

std::string describe(const ExactRoute& route) {
  return "whole numbers, exact: image > " + nameOf(route.taps) + " > image" +
         nameOf(route.protection);
}

std::string describe(const PaintRoute& route) {
  if (route.isFill) return describe(CopyRoute{.clears = true});
  return nameOf(route.precision) + ": rows > paint" + (route.blends ? " > blend" : "") +
         nameOf(route.output);
}

std::string describe(const PixelateRoute& route) {
  const char* const first = route.isWeighted ? "products" : route.sumsBytes ? "image" : "rows";
  std::string line = nameOf(route.meanPrecision) + ": " + first + " > means of squares";
  if (route.isWeighted) line += " > divide";
  line += route.copiesMeans() ? " > repeat" : " > repeat in " + nameOf(route.paintPrecision);
  if (route.keepsChannels) line += " > keep channels";
  if (route.blends) line += " > blend";
  return line + nameOf(route.output);
}

RouteLog*& RouteLog::current() {
  thread_local RouteLog* log = nullptr;
  return log;
}

void RouteLog::add(std::string line) {
  if (std::find(lines_.begin(), lines_.end(), line) == lines_.end())
    lines_.push_back(std::move(line));
}

}  // namespace xbin
