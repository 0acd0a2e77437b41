#include "mp4.hpp"

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <string>

#include "bytes.hpp"

namespace {

struct Mp4Box {
  std::string_view type;
  std::string_view content;
  bool isWhole = true;
};

std::vector<Mp4Box> boxesIn(std::string_view data) {
  std::vector<Mp4Box> boxes;
  while (data.size() >= 8) {
    // A size of 1 means that a longer number follows, and 0 means all the rest.
    guint64 size = numberAt(data, 0, 4);
    const std::size_t header = size == 1 ? 16 : 8;
    if (size == 1) size = numberAt(data, 8, 8);
    if (size == 0) size = data.size();
    const std::string_view box = data.substr(0, std::min<guint64>(size, data.size()));
    if (box.size() < header) break;
    boxes.push_back({box.substr(4, 4), box.substr(header), box.size() == size});
    data.remove_prefix(box.size());
  }
  return boxes;
}

/// Of the first box of that type, or empty.
std::string_view contentOf(std::string_view type, std::string_view parent) {
  for (const Mp4Box& box : boxesIn(parent))
    if (box.type == type) return box.content;
  return {};
}

struct Mp4Length {
  GstClockTime time = 0;
  std::string_view field;
};

/// The headers of the movie and of a track's media begin alike.
Mp4Length lengthIn(std::string_view header) {
  const bool wide = numberAt(header, 0, 1) == 1;
  const std::size_t at = wide ? 24 : 16;
  const std::size_t bytes = wide ? 8 : 4;
  const guint64 ticksPerSecond = numberAt(header, at - 4, 4);
  const guint64 ticks = numberAt(header, at, bytes);
  const guint64 unknown = wide ? G_MAXUINT64 : G_MAXUINT32;
  if (ticksPerSecond == 0 || ticks == 0 || ticks == unknown) return {};
  return {gst_util_uint64_scale(ticks, GST_SECOND, ticksPerSecond), header.substr(at, bytes)};
}

/// Zero for anything but a video track.
GstClockTime videoLengthOf(const Mp4Box& track) {
  if (track.type != "trak") return 0;
  const std::string_view media = contentOf("mdia", track.content);
  const std::string_view handler = contentOf("hdlr", media);
  const bool isVideo = handler.size() >= 12 && handler.substr(8, 4) == "vide";
  return isVideo ? lengthIn(contentOf("mdhd", media)).time : 0;
}

/// Video tracks that are much shorter than another one.
std::vector<Mp4Box> previewsIn(std::string_view movie) {
  std::vector<Mp4Box> boxes = boxesIn(movie);
  GstClockTime longest = 0;
  for (const Mp4Box& box : boxes) longest = std::max(longest, videoLengthOf(box));
  std::erase_if(boxes, [longest](const Mp4Box& box) {
    const GstClockTime length = videoLengthOf(box);
    return length == 0 || length >= longest / 5;
  });
  return boxes;
}

}  // namespace

Mp4Layout mp4Layout(std::string_view file) {
  const std::vector<Mp4Box> boxes = boxesIn(file);
  const auto header = std::ranges::find(boxes, "moov", &Mp4Box::type);
  // qtdemux would fail so soon that decodebin now and then loses the error, and waits for ever.
  if (header == boxes.end() || !header->isWhole)
    throw std::runtime_error(
        "The input has no playable streams: it is cut short, or its recording was not finished");

  Mp4Layout layout;
  // Only these count, since some cameras append data that are no box.
  layout.isCutShort = std::ranges::any_of(boxes, [](const Mp4Box& box) {
    return !box.isWhole && (box.type == "mdat" || box.type == "moof");
  });

  const std::string_view movie = header->content;
  const Mp4Length length = lengthIn(contentOf("mvhd", movie));
  // Where fragments follow, the header tells only of the first.
  if (length.time == 0 || !contentOf("mvex", movie).empty()) return layout;
  const auto replace = [&](std::string_view part, const std::string& bytes) {
    layout.patches.push_back({static_cast<guint64>(part.data() - file.data()), bytes});
  };
  layout.length = length.time;
  replace(length.field, std::string(length.field.size(), '\0'));
  // Without the length, qtdemux would offer these, and one might be taken for the picture.
  for (const Mp4Box& preview : previewsIn(movie)) replace(preview.type, "free");
  return layout;
}
