// A Source holds all that is known about an input video before the work begins.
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
  /// Scans all packets and decodes the first frame. It throws if the file is cut short, or has no
  /// video that can be decoded.
  explicit Source(std::filesystem::path file);

  const StreamStats& statsOf(const AVStream& stream) const { return stats.streams[stream.index]; }

  /// Returns the time in seconds at which the video or the earliest sound begins.
  double start() const;

  /// Returns side data of the video, from the container or else from the first frame.
  Bytes sideData(AVPacketSideDataType ofStream, AVFrameSideDataType ofFrame) const;
  Bytes displayMatrix() const;
  Bytes colourProfile() const;
  Bytes masteringDisplay() const;
  Bytes contentLightLevel() const;

  /// Returns the frame's field order, from its own flags or else from the container.
  Fields fieldsOfFrame(const AVFrame& frame) const;

  /// Returns whether any pixel of any frame is not opaque. The first call may decode the whole
  /// video.
  bool isTransparent() const;
  /// Returns how many times an animation plays, or 0 if it plays for ever or is no animation.
  int plays() const;

  std::filesystem::path path;
  /// This demuxer has been read to its end, and is kept only for its streams and tags.
  Demuxer header;
  PacketStats stats;
  /// This is the track that is filtered.
  const AVStream* video;
  /// An animated AVIF has its alpha in this separate track. For other files it is null.
  const AVStream* alpha;

  /// This is the usual frame rate, in frames per second.
  AVRational rate;
  FramePtr first;
  /// This is the format of the first frame. Any frame that differs is converted.
  PictureFormat format;
  /// The pixel aspect ratio is 0 if the file does not state it.
  AVRational pixelAspect = {0, 1};
  vision::Orientation orientation;
  /// This is true if the display matrix rotates by an angle that is no multiple of 90 degrees.
  bool isTilted = false;
  /// These are the colours that an animated PNG states, if the decoder has not reported all of
  /// that.
  StatedColours pngColours;

 private:
  mutable std::optional<bool> transparent_;
};

}  // namespace xbin::cli::videos
