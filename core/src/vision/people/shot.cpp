// Decides when to detect faces, which crops to segment, and when a crop's values can be reused.
#include "vision/people/shot.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "vision/people/crops.hpp"
#include "vision/people/priors.hpp"

namespace xbin::vision::people {
namespace {

/// These are the seconds between detections of faces: while somebody may be about to appear, while
/// too much moves to tell, and otherwise.
constexpr double kAlertInterval = 0.15;
constexpr double kBusyInterval = 0.3;
constexpr double kCalmInterval = 1;
/// A crop's values are reused for this many seconds, if nothing seems to move.
constexpr double kLongestReuse = 0.4;
constexpr int kMostCrops = 3;
/// These are fractions of a person's longer side: the margin around them, and how far from them a
/// thing that moves may be their hand.
constexpr double kPersonMargin = 0.04;
constexpr double kHandRadius = 0.3;
/// A new crop has kCropSlack of its longer side to spare on each side, and is kept until its area
/// is kLoosestCrop times what is needed. Each change of a crop makes the outline flicker.
constexpr double kCropSlack = 0.03;
constexpr double kLoosestCrop = 1.5;

Rect pixelsOf(const Area& cells) { return rectOf(cells).scaled(kCellSide, kCellSide); }

bool encloses(const Area& outer, const Area& inner) { return inner.clipped(outer) == inner; }

/// Returns whether the cell and its four neighbours are above 0, as far as the image has them.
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
      model_(std::move(first)),
      people_(model_.thumbnail()),
      values_(GreyImage::black(people_.cells().width * kCellSide,
                               people_.cells().height * kCellSide)) {}

void Shot::advance(Thumbnail next, double seconds) {
  time_ += seconds;
  model_.advance(std::move(next), seconds, people_.cells());
}

void Shot::follow(const View& view, int level, bool hurried) {
  choseBefore_ = choseAt_;
  const int passes = hurried ? 1 : time_ == 0 ? 3 : 2;
  if (detectionIsDue(view, hurried)) detect(view, level);
  segmentCrops(view, level, passes);
  // Someone has been lost, and may be elsewhere after frames that were dropped.
  if (detectedAt_ < 0) {
    detect(view, level);
    segmentCrops(view, level, passes);
  }
}

GreyImage Shot::mask(const LookupTable& table) const {
  GreyImage result = GreyImage::black(values_.width, values_.height);
  for (const Person& person : people_.all()) {
    for (const auto& [y, columns] : person.blob.runs) {
      const std::uint8_t* in = values_.row(y) + columns.begin;
      std::transform(in, in + columns.size(), result.row(y) + columns.begin,
                     [&](std::uint8_t value) { return table[value]; });
    }
  }
  return result;
}

void Shot::detect(const View& view, int level) {
  detectHeads(view);
  time_ == 0 ? segmentFirstFrame(view, level) : lookForNewcomers(view, level);
}

/// A crop that was only guessed from a face, or that cuts a person, is corrected in a further pass.
void Shot::segmentCrops(const View& view, int level, int passes) {
  const bool guesses = time_ == 0 || people_.all().empty();
  for (int pass = 0; pass < passes; ++pass) {
    planCrops();
    bool hasNews = pass == 0 && detectedAt_ == time_;
    for (Crop& crop : crops_) {
      if (!isStale(crop)) continue;
      segment(view, crop);
      hasNews = true;
    }
    if (!hasNews) break;
    choosePeople(level);
    const auto isCut = [&](const Person& person) { return isCutByCrop(person.blob.bounds); };
    if (!guesses && std::none_of(people_.all().begin(), people_.all().end(), isCut)) break;
  }
}

Rect Shot::upright(const Rect& stored) const {
  return tools_.faces.orientation().upright(stored, values_.width, values_.height);
}

Rect Shot::stored(const Rect& upright) const {
  const Rect whole = this->upright(rectOf(values_.area()));
  return tools_.faces.orientation().stored(upright, whole.width, whole.height);
}

Head Shot::headOf(const Face& found, const View& view) const {
  const Rect face = found.scaled(1.0 * values_.width / view.frame.width,
                                 1.0 * values_.height / view.frame.height);
  const Rect up = upright(face);
  return {.face = face,
          .above = stored(up.moved(0, -1.5 * up.height)),
          .chest = stored(up.moved(0, 1.5 * up.height)),
          .trunk = stored({up.x - up.width / 2, up.y, 2 * up.width, 8 * up.height}),
          .score = found.score,
          .isFresh = true};
}

Area Shot::foregroundOutsideCrops() const {
  std::vector<Area> cropped;
  for (const Crop& crop : crops_) cropped.push_back(cellsUnder(crop.area));
  return model_.foregroundOutside(cropped);
}

bool Shot::detectionIsDue(const View& view, bool hurried) const {
  if (detectedAt_ < 0 || !tools_.faces.knows(view.orientation)) return true;
  const double waited = (time_ - detectedAt_) / (hurried ? 2 : 1);
  if (waited < kAlertInterval) return false;
  const std::vector<std::uint8_t>& clutter = model_.clutter().pixels;
  const bool isBusy = 10 * std::count(clutter.begin(), clutter.end(), 1) > std::ssize(clutter);
  return waited >= (isBusy ? kBusyInterval : kCalmInterval) || people_.all().empty() ||
         !foregroundOutsideCrops().empty();
}

void Shot::detectHeads(const View& view) {
  detectedAt_ = time_;
  const Orientation before = tools_.faces.orientation();
  const Faces faces = tools_.faces.detect(view, !people_.all().empty());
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

void Shot::segmentFirstFrame(const View& view, int level) {
  std::vector<Head> faint;
  for (const Face& found : tools_.faces.detectFaint(view)) faint.push_back(headOf(found, view));
  if (heads_.empty() && faint.empty()) return;
  segmentIntoValues(view, values_.area());
  people_.admitFirst(values_, level, heads_, faint, model_);
}

void Shot::lookForNewcomers(const View& view, int level) {
  const Area moving = foregroundOutsideCrops();
  if (moving.empty() || !model_.cameraIsStill(people_.cells(), moving)) return;
  // What moves may be only a part of the newcomer.
  const Rect wanted =
      upright(pixelsOf(moving).grown(0.4 * std::min(values_.width, values_.height)));
  const Rect area = cropsFor({&wanted, 1}, {}, upright(rectOf(values_.area())), 1).front();
  segmentIntoValues(view, pixelsUnder(stored(area), values_.area()));
  people_.admitNewcomers(values_, level, model_);
}

/// Returns the upright rectangles that the crops should hold.
std::vector<Rect> Shot::wantedBoxes() const {
  std::vector<Rect> wanted;
  for (const Person& person : people_.all()) {
    const Rect box = rectOf(person.blob.bounds);
    const double handRadius = kHandRadius * box.longerSide();
    const double margin =
        isCutByCrop(person.blob.bounds) ? handRadius : kPersonMargin * box.longerSide();
    const Area near = cellsUnder(pixelsUnder(box.grown(handRadius), values_.area()));
    const Rect hands = pixelsOf(model_.foregroundIn(near, people_.cells()));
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
      cropsFor(wantedBoxes(), faces, upright(rectOf(values_.area())), kMostCrops);
  std::vector<Crop> old = std::exchange(crops_, {});
  for (const Rect& planned : plan) {
    const Rect needed = stored(planned);
    const auto serving = std::find_if(old.begin(), old.end(), [&](const Crop& crop) {
      return encloses(crop.area, pixelsUnder(needed, values_.area())) &&
             rectOf(crop.area).area() <= kLoosestCrop * needed.area();
    });
    if (serving == old.end()) {
      crops_.push_back(
          {pixelsUnder(needed.grown(kCropSlack * needed.longerSide()), values_.area())});
    } else {
      crops_.push_back(std::move(*serving));
      old.erase(serving);
    }
  }
}

/// Returns whether the crop must be segmented again. Motion within a person, such as that of the
/// lips, leaves the mask as it is.
bool Shot::isStale(const Crop& crop) const {
  if (crop.madeAt < 0 || time_ - crop.madeAt >= kLongestReuse) return true;
  const GreyImage changes = model_.thumbnail().changesSince(crop.shown, kNoiseLevels);
  const Area cells = cellsUnder(crop.area);
  for (int y = cells.rows.begin; y < cells.rows.end; ++y) {
    for (int x = cells.columns.begin; x < cells.columns.end; ++x) {
      if (changes.row(y)[x] > model_.clutter().row(y)[x] && !isInterior(people_.cells(), x, y))
        return true;
    }
  }
  return false;
}

void Shot::segment(const View& view, Crop& crop) {
  crop.values = GreyImage::black(crop.area.columns.size(), crop.area.rows.size());
  tools_.segmenter.segment({view.frame, tools_.faces.orientation(), view.pixelAspect},
                           rectOf(crop.area).scaled(1.0 * view.frame.width / values_.width,
                                                    1.0 * view.frame.height / values_.height),
                           crop.values);
  crop.shown = model_.thumbnail().colours();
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
  if (time_ > 0 && model_.cameraIsStill(people_.cells(), {})) favourCells(model_.moving(), values_);
  const std::size_t before = people_.all().size();
  people_.update(values_, level, heads_, model_, time_);

  choseAt_ = time_;
  // A head that has left its place is looked for at once.
  const auto lost =
      std::erase_if(heads_, [&](const Head& head) { return !people_.cover(head.face, 0.25); });
  if ((lost > 0 || people_.all().empty()) && before > 0 && detectedAt_ != time_) detectedAt_ = -1;
  for (Head& head : heads_) head.isFresh = false;
}

/// Returns whether `bounds` reaches an edge of the crops that is not an edge of the frame.

bool Shot::isCutByCrop(const Area& bounds) const {
  Area cropped;
  for (const Crop& crop : crops_) {
    if (!crop.area.clipped(bounds).empty()) cropped = cropped.joined(crop.area);
  }
  return !cropped.empty() && !encloses(cropped, bounds.grown(1).clipped(values_.area()));
}

}  // namespace xbin::vision::people
