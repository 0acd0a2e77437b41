// Implements the joining of two planes' routes.
#include "route/packed.hpp"

namespace xbin {
namespace {

bool isVertical(const Stage& stage) {
  return stage.kind == Stage::Kind::Vertical || stage.kind == Stage::Kind::RowGains;
}

/// Returns the indices of the horizontal stages from `begin` up to the next vertical one.
Range horizontalStagesFrom(const Stages& stages, int begin) {
  const auto end = std::find_if(stages.begin() + begin, stages.end(), isVertical);
  return {begin, static_cast<int>(end - stages.begin())};
}

}  // namespace

bool suitsJoining(const Plane& even, const Plane& odd) {
  // In shorter rows, joining the routes takes longer than it saves.
  constexpr std::size_t kShortestRow = 512;
  const std::size_t length = even.samplesIn(even.area.columns);
  return length >= kShortestRow && odd.samplesIn(odd.area.columns) == length &&
         even.sampleStride == 2 && odd.sampleStride == 2 && odd.data == even.data + 1 &&
         odd.stride == even.stride && odd.area.rows == even.area.rows;
}

std::optional<Route> joinedRouteOf(const Route& even, const Route& odd) {
  if (even.input != InputMode::Packed || odd.input != InputMode::Packed ||
      even.blur.y != odd.blur.y)
    return {};
  // A smaller factor leaves so many rows to split and interleave that nothing is gained.
  constexpr int kSmallestFactor = 6;
  if (even.stages[0].steps[0].factor < kSmallestFactor) return {};
  // This starts from luma's route, since the joined plane has one pixel for each luma sample.
  Route route = even.source.plane.channels == 1 ? even : odd;
  route.source.plane = interleaved(even.source.plane, odd.source.plane);
  route.source.black = {{even.source.black(0), odd.source.black(0)}};
  route.input = InputMode::Image;
  route.planes = {even, odd};
  route.stages.clear();
  // Both routes have the same vertical stages, and end in one of them.
  for (std::array next = {0, 0}; next[0] < std::ssize(even.stages);) {
    const std::array horizontal = {horizontalStagesFrom(even.stages, next[0]),
                                   horizontalStagesFrom(odd.stages, next[1])};
    if (!horizontal[0].empty() || !horizontal[1].empty())
      route.stages.push_back({.kind = Stage::Kind::EachPlane, .stagesOfPlanes = horizontal});
    route.stages.push_back(even.stages.at(horizontal[0].end));
    next = {horizontal[0].end + 1, horizontal[1].end + 1};
  }
  return route;
}

}  // namespace xbin
