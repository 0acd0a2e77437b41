#include "vision/people/shot.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "vision/people/crops.hpp"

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

Area cellsUnder(const Area& pixels) {
  return {coarsened(pixels.columns, kCellSide), coarsened(pixels.rows, kCellSide)};
}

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

/// In a group the segmenter is often unsure of a head. On a face its values count up to four times.
void favourFace(const Rect& face, GreyImage& values) {
  const Rect head = face.grown(0.15 * face.longerSide());
  const Area area = pixelsUnder(head, values.area());
  for (int y = area.rows.begin; y < area.rows.end; ++y) {
    const double down = 2 * (y + 0.5 - head.centreY()) / head.height;
    for (int x = area.columns.begin; x < area.columns.end; ++x) {
      std::uint8_t& value = values.row(y)[x];
      if (value == 255) continue;
      const double across = 2 * (x + 0.5 - head.centreX()) / head.width;
      const double gain = std::clamp(1 + 6 * (1 - across * across - down * down), 1.0, 4.0);
      value = static_cast<std::uint8_t>(std::min(value * gain, 255.0));
    }
  }
}

/// It is as unsure of a limb that moves fast or is far away, and lettering does not move.
void favourCells(const GreyImage& cells, GreyImage& values) {
  for (int y = 0; y < cells.height; ++y) {
    for (int x = 0; x < cells.width; ++x) {
      if (cells.row(y)[x] == 0) continue;
      for (int row = y * kCellSide; row < (y + 1) * kCellSide; ++row) {
        for (std::uint8_t& value : std::span(values.row(row) + x * kCellSide, kCellSide))
          value = static_cast<std::uint8_t>(std::min(3 * value, 255));
      }
    }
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
    lookForNewcomers(view, level);
  }
  // A crop that was only guessed from a face, or that cuts a person, is mended at once.
  const bool guesses = people_.all().empty();
  const int passes = hurried ? 1 : time_ == 0 ? 3 : 2;
  for (int pass = 0; pass < passes; ++pass) {
    planCrops(hurried ? 1 : kMostCrops);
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

/// The bounds of what has come into the area and is no person yet. Single cells are noise.
Rect Shot::foregroundIn(const Rect& area) const {
  const GreyImage& foreground = scene_.foreground();
  const Area cells = cellsUnder(pixelsUnder(area, mask_.area()));
  Area bounds;
  for (int y = cells.rows.begin; y + 1 < cells.rows.end; ++y) {
    const std::uint8_t* upper = foreground.row(y);
    const std::uint8_t* lower = foreground.row(y + 1);
    for (int x = cells.columns.begin; x + 1 < cells.columns.end; ++x) {
      if ((upper[x] & upper[x + 1] & lower[x] & lower[x + 1]) != 0 &&
          (people_.cells().row(y)[x] | scene_.clutter().row(y)[x]) == 0)
        bounds = bounds.joined({{x, x + 2}, {y, y + 2}});
    }
  }
  return rectOf(bounds).scaled(kCellSide, kCellSide);
}

/// The largest thing that has come into the frame and that no crop holds, if it may be a person.
Rect Shot::foregroundOutsideCrops() const {
  GreyImage outside = scene_.foreground();
  std::transform(outside.pixels.begin(), outside.pixels.end(), scene_.clutter().pixels.begin(),
                 outside.pixels.begin(), [](std::uint8_t a, std::uint8_t b) { return a & ~b; });
  for (const Crop& crop : crops_) {
    const Area cells = cellsUnder(crop.area);
    for (int y = cells.rows.begin; y < cells.rows.end; ++y)
      std::fill_n(outside.row(y) + cells.columns.begin, cells.columns.size(), 0);
  }
  const std::vector blobs = blobsOf(outside, 0);
  const auto largest = std::max_element(
      blobs.begin(), blobs.end(), [](const Blob& a, const Blob& b) { return a.size < b.size; });
  if (largest == blobs.end() || 200 * largest->size < std::ssize(outside.pixels)) return {};
  return rectOf(largest->bounds).scaled(kCellSide, kCellSide);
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
    const Rect face =
        found.scaled(1.0 * mask_.width / view.frame.width, 1.0 * mask_.height / view.frame.height);
    const Rect up = upright(face);
    std::erase_if(heads_, [&](const Head& head) {
      return !head.isFresh && !head.face.clipped(face.grown(face.longerSide())).empty();
    });
    heads_.push_back({.face = face,
                      .chest = stored(up.moved(0, 1.5 * up.height)),
                      .trunk = stored({up.x - up.width / 2, up.y, 2 * up.width, 8 * up.height}),
                      .score = found.score,
                      .isFresh = true});
  }
}

void Shot::lookForNewcomers(const View& view, int level) {
  const Rect moving = foregroundOutsideCrops();
  if (moving.empty()) return;
  if (!scene_.cameraIsStill(people_.cells(), cellsUnder(pixelsUnder(moving, mask_.area())))) return;
  const Rect wanted = upright(moving.grown(0.2 * moving.longerSide()));
  const Rect area = cropsFor({&wanted, 1}, {}, upright(rectOf(mask_.area())), 1).front();
  Crop crop = {pixelsUnder(stored(area), mask_.area())};
  segment(view, crop);
  std::fill(values_.pixels.begin(), values_.pixels.end(), 0);
  raiseTo(crop.values, crop.area, values_);
  people_.admit(values_, level, scene_);
}

/// Upright.
std::vector<Rect> Shot::wantedBoxes() const {
  std::vector<Rect> wanted;
  for (const Person& person : people_.all()) {
    const Rect box = rectOf(person.blob.bounds);
    const double reach = kHandReach * box.longerSide();
    const double margin =
        isCutByCrop(person.blob.bounds) ? reach : kPersonMargin * box.longerSide();
    wanted.push_back(upright(box.grown(margin).joined(foregroundIn(box.grown(reach)))));
  }
  for (const Head& head : heads_) {
    const Area face = pixelsUnder(head.face, mask_.area());
    const auto holdsFace = [&](const Person& person) {
      return 2 * person.blob.pixelsIn(face) > rectOf(face).area();
    };
    if (head.isFresh && std::none_of(people_.all().begin(), people_.all().end(), holdsFace))
      wanted.push_back(bodyAround(upright(head.face)));
  }
  return wanted;
}

void Shot::planCrops(int most) {
  std::vector<Rect> faces;
  for (const Head& head : heads_) faces.push_back(upright(head.face));
  const std::vector plan = cropsFor(wantedBoxes(), faces, upright(rectOf(mask_.area())), most);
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
  const auto lost = std::erase_if(heads_, [&](const Head& head) {
    const Area face = pixelsUnder(head.face, mask_.area());
    return std::none_of(people_.all().begin(), people_.all().end(), [&](const Person& person) {
      return 4 * person.blob.pixelsIn(face) > rectOf(face).area();
    });
  });
  if ((lost > 0 || people_.all().empty()) && before > 0 && searchedAt_ != time_) searchedAt_ = -1;
  for (Head& head : heads_) head.isFresh = false;
}

/// Whether it reaches the edge of what the crops hold, where the frame goes on.
bool Shot::isCutByCrop(const Area& bounds) const {
  Area held;
  for (const Crop& crop : crops_) {
    if (!crop.area.clipped(bounds).empty()) held = held.joined(crop.area);
  }
  return !encloses(held, bounds.grown(1).clipped(mask_.area()));
}

}  // namespace xbin::vision::people
