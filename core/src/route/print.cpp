#include "route/print.hpp"

#include "route/route.hpp"

namespace xbin {
namespace {

/// The names are in the order of the enum.
template <class Enum>
std::string nameOf(Enum value, std::initializer_list<const char*> names) {
  return names.begin()[static_cast<int>(value)];
}

std::string nameOf(const SmallTaps& taps) {
  return "small " + std::to_string(2 * taps.radiusAcross + 1) + "x" +
         std::to_string(2 * taps.radiusDown + 1) + (taps.usesAverages ? " lean" : "");
}

std::string nameOf(const Stage& stage) {
  std::string steps;
  for (const Step& step : stage.steps) {
    const int size = step.factor > 1                      ? step.factor
                     : step.kind == Step::Kind::BoxFilter ? step.boxFilter.width
                                                          : step.size;
    steps +=
        nameOf(step.kind, {"convolve ", "decimate ", "interpolate ", "box ", "recurse ", "fold "}) +
        std::to_string(size) + " ";
  }
  return steps +
         nameOf(stage.kind, {"small", "down and along", "matrices", "down", "down inside",
                             "down and up", "along", "in segments", "transposed", "border", "crop",
                             "shear", "unshear", "slanted", "column gains", "row gains"});
}

std::string nameOf(Protection protection) {
  return nameOf(protection,
                {"", "; saves shared rows", "; keeps a history", "; copies the source"});
}

}  // namespace

std::string describe(const Route& route) {
  std::string line =
      nameOf(route.precision, {"fixed, ", "float, ", "double, "}) + route.budget->name + ": " +
      nameOf(route.first, {"rows", "image", "woven image", "products", "masked image", "mixture"});
  for (const Stage& stage : route.stages)
    line += " > " + (stage.kind == Stage::Kind::Small && route.small ? nameOf(*route.small)
                                                                     : nameOf(stage));
  if (route.source.isDivided())
    line += route.precise.empty() ? " > divide" : " > divide, thin pixels in floats";
  if (route.source.alphaChannel >= 0) line += " > unpremultiply";
  line += nameOf(route.postProcess, {"", " > sharpen", " > gradient", " > edges"});
  if (route.limitsOvershoot) line += " > limit";
  if (route.blends || route.source.blendWeights()) line += " > blend";
  return line + nameOf(route.last, {" > rows", " > image", " > masked image"}) +
         nameOf(route.protection);
}

std::string describe(const SmallTaps& exact, Protection protection) {
  return "whole numbers, exact: image > " + nameOf(exact) + " > image" + nameOf(protection);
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
