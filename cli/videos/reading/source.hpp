// All that is known of an input before the work begins.
#pragma once

#include <filesystem>
#include <optional>

#include "colours/profiles.hpp"
#include "videos/pixels/formats.hpp"
#include "videos/reading/packet_stats.hpp"
#include "videos/versions.hpp"
#include "vision/geometry.hpp"

namespace xbin::cli::videos {

struct Source {
  /// It throws if the file is cut short, or has no video that can be decoded.
  explicit Source(std::filesystem::path file);

  const StreamStats& statsOf(const AVStream& stream) const { return stats.streams[stream.index]; }

  /// When the picture or the first sound begins, in seconds.
  double start() const;

  /// Side data of the video, from the container or else from the first frame.
  Bytes sideData(AVPacketSideDataType ofStream, AVFrameSideDataType ofFrame) const;
  Bytes displayMatrix() const;
  Bytes colourProfile() const;
  Bytes masteringDisplay() const;
  Bytes contentLightLevel() const;

  /// How the frame is interlaced, by its own word or else by the container's.
  Fields fieldsOfFrame(const AVFrame& frame) const;

  /// Whether any pixel of any frame is not opaque. The first call may decode the whole video.
  bool isTransparent() const;
  /// How often an animation plays, or 0 for ever.
  int plays() const;

  std::filesystem::path path;
  Demuxer header;  ///< It has been read to its end, and is kept for its streams and tags.
  PacketStats stats;
  const AVStream* video;  ///< The track that is filtered.
  const AVStream* alpha;  ///< An animated AVIF has its alpha in a track of its own. Else null.

  AVRational rate;  ///< The usual frames in a second.
  FramePtr first;
  PictureFormat format;             ///< Of the first frame. Any frame that differs is converted.
  AVRational pixelAspect = {0, 1};  ///< 0 if the file does not say.
  vision::Orientation orientation;
  bool isTilted = false;  ///< The display matrix rotates by an angle that is no quarter turn.
  /// What an animated PNG says of its colours, where the decoder has not told all of it.
  StatedColours pngColours;

 private:
  mutable std::optional<bool> transparent_;
};

}  // namespace xbin::cli::videos
