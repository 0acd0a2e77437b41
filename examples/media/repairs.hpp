// Mends what decoders get wrong or leave open, so that a file can be written from their frames.
#pragma once

#include <gst/gst.h>

#include <string>
#include <string_view>
#include <vector>

/// Bytes to be read in place of those that a file has there.
struct Patch {
  guint64 offset;
  std::string bytes;
};

/// Takes the pad of a filesrc. The file itself stays as it is.
void patchReads(GstPad* pad, const std::vector<Patch>& patches);

/// Answers for a demuxer that does not know the length of its file.
void answerLength(GstPad* pad, GstClockTime length);

/// Puts a frame whose time is missing, or repeats an earlier one, after the frame before it.
/// Muxers drop or refuse such frames.
void repairTimes(GstPad* pad);

/// Fills in what the caps leave out of their colorimetry. Otherwise each element guesses it from
/// the height, and the guess changes when the picture is turned.
void repairColorimetry(GstPad* pad);

/// Gives positions to sound of more than two channels that has none, since it could not be mixed.
void repairChannels(GstPad* pad);

/// Whether these are the first bytes of a PNG of 16 bits that is not plain grey. pngdec writes its
/// pixels two bytes too far, which swaps or shifts their channels.
bool isDeepPng(std::string_view start);

/// Takes any element of a decodebin, and mends three faults of GStreamer 1.22: libav's demuxers
/// never notice the end of a file, its GIF decoder gives all frames the same time, and the MP4
/// demuxer reports full range as limited. It refuses what pngdec would spoil.
void repairDecoding(GstElement* element);

/// Drops all tags but a sound track's language. They can tell where, when and by whom a picture
/// was taken, hold a thumbnail of it, or turn it a second time.
void dropTags(GstPad* pad);
