#include "vision/people/shot.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "vision/people/crops.hpp"
#include "vision/people/priors.hpp"

namespace xbin::vision::people {
namespace {

/// The seconds between searches for faces: while somebody may be about to appear, and otherwise.
constexpr double kAlertInterval = 0.15;
constexpr double kCalmInterval = 0.6;
/// The seconds for which a crop's values serve, if nothing seems to move.
constexpr double kLongestReuse = 0.4;
constexpr int kMostCrops = 3;
/// As shares of a person's longer side: the room around them, and how far from them a thing that
/// moves may be their hand.
constexpr double kPersonMargin = 0.04;
constexpr double kHandReach = 0.3;
/// A new crop has this much room to spare on each side, and stays until its area is so many times
/// what is needed. Each change of a crop makes the outline shiver.
constexpr double kCropSlack = 0.03;
constexpr double kLoosestCrop = 1.5;

Rect pixelsOf(const Area& cells) { return rectOf(cells).scaled(kCellSide, kCellSide); }

bool encloses(const Area& outer, const Area& inner) { return inner.clipped(outer) == inner; }

/// Whether the cell and its four neighbours are above 0, as far as the image has them.
bool isInterior(const GreyImage& image, int x, int y) {
  const std::uint8_t* row = image.row(y);
  return row[x] != 0 && row[std::max(x - 1, 0)] != 0 &&
         row[std::min(x + 1, image.width - 1)] != 0 && image.row(std::max(y - 1, 0))[x] != 0 &&
         image.row(std::min(y + 1, image.height - 1))[x] != 0;
}

void raiseTo(const GreyImage& part, const Area& area, GreyImage& whole) {
  for (int y = 0; y < part.height; ++y) {
    std::uint8_t* out = whole.row(area.rows.begin + y) + area.columns.begin;
    std::transform(part.row(y), part.row(y) + part.width, out, out,
                   [](std::uint8_t a, std::uint8_t b) { return std::max(a, b); });
  }
}

}  // namespace

Shot::Shot(Tools tools, Thumbnail first)
    : tools_(tools),
      scene_(std::move(first)),
      people_(scene_.thumbnail()),
      values_(
          GreyImage::black(people_.cells().width * kCellSide, people_.cells().height * kCellSide)),
      mask_(values_) {}

void Shot::advance(Thumbnail next, double seconds) {
  time_ += seconds;
  scene_.advance(std::move(next), seconds, people_.cells());
}

bool Shot::follow(const View& view, int level, bool hurried) {
  bool isNew = searchIsDue(view, hurried);
  if (isNew) {
    searchFaces(view);
    time_ == 0 ? lookOverFirstFrame(view, level) : lookForNewcomers(view, level);
  }
  // A crop that was only guessed from a face, or that cuts a person, is mended at once.
  const bool guesses = time_ == 0 || people_.all().empty();
  const int passes = hurried ? 1 : time_ == 0 ? 3 : 2;
  for (int pass = 0; pass < passes; ++pass) {
    planCrops();
    bool hasRun = false;
    for (Crop& crop : crops_) {
      if (!isStale(crop)) continue;
      segment(view, crop);
      hasRun = true;
    }
    if (!hasRun && (pass > 0 || !isNew)) break;
    isNew = true;
    choosePeople(level);
    const auto isCut = [&](const Person& person) { return isCutByCrop(person.blob.bounds); };
    if (!guesses && std::none_of(people_.all().begin(), people_.all().end(), isCut)) break;
  }
  return isNew;
}

Rect Shot::upright(const Rect& stored) const {
  return tools_.faces.orientation().upright(stored, mask_.width, mask_.height);
}

Rect Shot::stored(const Rect& upright) const {
  const Rect whole = this->upright(rectOf(mask_.area()));
  return tools_.faces.orientation().stored(upright, whole.width, whole.height);
}

Head Shot::headOf(const Face& found, const View& view) const {
  const Rect face =
      found.scaled(1.0 * mask_.width / view.frame.width, 1.0 * mask_.height / view.frame.height);
  const Rect up = upright(face);
  return {.face = face,
          .above = stored(up.moved(0, -1.5 * up.height)),
          .chest = stored(up.moved(0, 1.5 * up.height)),
          .trunk = stored({up.x - up.width / 2, up.y, 2 * up.width, 8 * up.height}),
          .score = found.score,
          .isFresh = true};
}

Area Shot::foregroundOutsideCrops() const {
  std::vector<Area> held;
  for (const Crop& crop : crops_) held.push_back(cellsUnder(crop.area));
  return scene_.foregroundOutside(held);
}

bool Shot::searchIsDue(const View& view, bool hurried) const {
  if (searchedAt_ < 0 || !tools_.faces.knows(view.orientation)) return true;
  const double waited = (time_ - searchedAt_) / (hurried ? 2 : 1);
  if (waited < kAlertInterval) return false;
  return waited >= kCalmInterval || people_.all().empty() || !foregroundOutsideCrops().empty();
}

void Shot::searchFaces(const View& view) {
  searchedAt_ = time_;
  const Orientation before = tools_.faces.orientation();
  const Faces faces = tools_.faces.search(view, !people_.all().empty());
  if (tools_.faces.orientation() != before) crops_.clear();

  // A face that has turned away still tells how large its owner is, and where the head is.
  for (Head& head : heads_) head.score = 0;
  for (const Face& found : faces) {
    const Head fresh = headOf(found, view);
    const Rect near = fresh.face.grown(fresh.face.longerSide());
    std::erase_if(heads_,
                  [&](const Head& old) { return !old.isFresh && !old.face.clipped(near).empty(); });
    heads_.push_back(fresh);
  }
}

void Shot::lookOverFirstFrame(const View& view, int level) {
  std::vector<Head> faint;
  for (const Face& found : tools_.faces.searchFaint(view)) faint.push_back(headOf(found, view));
  if (heads_.empty() && faint.empty()) return;
  segmentIntoValues(view, mask_.area());
  people_.admitFirst(values_, level, heads_, faint, scene_);
}

void Shot::lookForNewcomers(const View& view, int level) {
  const Area moving = foregroundOutsideCrops();
  if (moving.empty() || !scene_.cameraIsStill(people_.cells(), moving)) return;
  // What moves may be only a part of them.
  const Rect wanted = upright(pixelsOf(moving).grown(0.4 * std::min(mask_.width, mask_.height)));
  const Rect area = cropsFor({&wanted, 1}, {}, upright(rectOf(mask_.area())), 1).front();
  segmentIntoValues(view, pixelsUnder(stored(area), mask_.area()));
  people_.admitNewcomers(values_, level, scene_);
}

/// Upright.
std::vector<Rect> Shot::wantedBoxes() const {
  std::vector<Rect> wanted;
  for (const Person& person : people_.all()) {
    const Rect box = rectOf(person.blob.bounds);
    const double reach = kHandReach * box.longerSide();
    const double margin =
        isCutByCrop(person.blob.bounds) ? reach : kPersonMargin * box.longerSide();
    const Area near = cellsUnder(pixelsUnder(box.grown(reach), mask_.area()));
    const Rect hands = pixelsOf(scene_.foregroundIn(near, people_.cells()));
    wanted.push_back(upright(box.grown(margin).joined(hands)));
  }
  for (const Head& head : heads_) {
    if (head.isFresh && !people_.cover(head.face, 0.5))
      wanted.push_back(bodyAround(upright(head.face)));
  }
  return wanted;
}

void Shot::planCrops() {
  std::vector<Rect> faces;
  for (const Head& head : heads_) faces.push_back(upright(head.face));
  const std::vector plan =
      cropsFor(wantedBoxes(), faces, upright(rectOf(mask_.area())), kMostCrops);
  std::vector<Crop> old = std::exchange(crops_, {});
  for (const Rect& planned : plan) {
    const Rect needed = stored(planned);
    const auto serving = std::find_if(old.begin(), old.end(), [&](const Crop& crop) {
      return encloses(crop.area, pixelsUnder(needed, mask_.area())) &&
             rectOf(crop.area).area() <= kLoosestCrop * needed.area();
    });
    if (serving == old.end()) {
      crops_.push_back({pixelsUnder(needed.grown(kCropSlack * needed.longerSide()), mask_.area())});
    } else {
      crops_.push_back(std::move(*serving));
      old.erase(serving);
    }
  }
}

/// What moves within a person, such as the lips, leaves the mask as it is.
bool Shot::isStale(const Crop& crop) const {
  if (crop.madeAt < 0 || time_ - crop.madeAt >= kLongestReuse) return true;
  const GreyImage changes = scene_.thumbnail().changesSince(crop.shown, kNoiseLevels);
  const Area cells = cellsUnder(crop.area);
  for (int y = cells.rows.begin; y < cells.rows.end; ++y) {
    for (int x = cells.columns.begin; x < cells.columns.end; ++x) {
      if (changes.row(y)[x] > scene_.clutter().row(y)[x] && !isInterior(people_.cells(), x, y))
        return true;
    }
  }
  return false;
}

void Shot::segment(const View& view, Crop& crop) {
  crop.values = GreyImage::black(crop.area.columns.size(), crop.area.rows.size());
  tools_.segmenter.segment({view.frame, tools_.faces.orientation(), view.pixelAspect},
                           rectOf(crop.area).scaled(1.0 * view.frame.width / mask_.width,
                                                    1.0 * view.frame.height / mask_.height),
                           crop.values);
  crop.shown = scene_.thumbnail().colours();
  crop.madeAt = time_;
}

void Shot::segmentIntoValues(const View& view, const Area& area) {
  Crop crop = {area};
  segment(view, crop);
  std::fill(values_.pixels.begin(), values_.pixels.end(), 0);
  raiseTo(crop.values, area, values_);
}

void Shot::choosePeople(int level) {
  std::fill(values_.pixels.begin(), values_.pixels.end(), 0);
  for (const Crop& crop : crops_) raiseTo(crop.values, crop.area, values_);
  for (const Head& head : heads_) {
    if (head.score > 0) favourFace(head.face, values_);
  }
  if (time_ > 0 && scene_.cameraIsStill(people_.cells(), {})) favourCells(scene_.moving(), values_);
  const std::size_t before = people_.all().size();
  people_.update(values_, level, heads_, scene_, time_);

  std::fill(mask_.pixels.begin(), mask_.pixels.end(), 0);
  for (const Person& person : people_.all()) {
    for (const auto& [y, columns] : person.blob.runs)
      std::copy_n(values_.row(y) + columns.begin, columns.size(), mask_.row(y) + columns.begin);
  }
  // A head that has left its place is looked for on the next frame.
  const auto lost =
      std::erase_if(heads_, [&](const Head& head) { return !people_.cover(head.face, 0.25); });
  if ((lost > 0 || people_.all().empty()) && before > 0 && searchedAt_ != time_) searchedAt_ = -1;
  for (Head& head : heads_) head.isFresh = false;
}

/// Whether it reaches the edge of what the crops hold, where the frame goes on.

bool Shot::isCutByCrop(const Area& bounds) const {
  Area held;
  for (const Crop& crop : crops_) {
    if (!crop.area.clipped(bounds).empty()) held = held.joined(crop.area);
  }
  return !held.empty() && !encloses(held, bounds.grown(1).clipped(mask_.area()));
}

}  // namespace xbin::vision::people
