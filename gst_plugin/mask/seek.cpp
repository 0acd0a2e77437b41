// Forwards a seek to both sink pads, and tells the Pairing whether the masks have followed.
#include "mask/seek.hpp"

namespace xbin::gst {
namespace {

GstSeekFlags flagsOf(GstEvent* seek) {
  GstSeekFlags flags = GST_SEEK_FLAG_NONE;
  gst_event_parse_seek(seek, nullptr, nullptr, &flags, nullptr, nullptr, nullptr, nullptr);
  return flags;
}

/// Returns the seek as an accurate one. Otherwise two files would each go to a key frame of their
/// own, and their running times would differ.
Owned<GstEvent> madeAccurate(GstEvent* seek) {
  const int flags = (flagsOf(seek) & ~(GST_SEEK_FLAG_KEY_UNIT | GST_SEEK_FLAG_SNAP_NEAREST)) |
                    GST_SEEK_FLAG_ACCURATE;
  Owned<GstEvent> accurate(gst_event_copy(seek));
  gst_structure_set(gst_event_writable_structure(accurate.get()), "flags", GST_TYPE_SEEK_FLAGS,
                    flags, nullptr);
  return accurate;
}

/// Returns whether the masks are a recording, and not made by a program from the frames that it is
/// given.
bool areRecorded(GstPad* masks) {
  const Owned<GstQuery> seeking(gst_query_new_seeking(GST_FORMAT_TIME));
  gboolean seekable = FALSE;
  if (gst_pad_peer_query(masks, seeking.get()))
    gst_query_parse_seeking(seeking.get(), nullptr, &seekable, nullptr, nullptr);
  return seekable || gst_pad_peer_query(masks, Owned<GstQuery>(gst_query_new_uri()).get());
}

}  // namespace

bool seekBothPads(Pairing& pairing, GstPad* videoPad, GstPad* mask, GstEvent* seek) {
  const MaskStream masks = pairing.maskStream(true);
  const bool hasOwnSource = masks.moves && !masks.sharesSource;
  const Owned<GstEvent> event =
      hasOwnSource ? madeAccurate(seek) : Owned<GstEvent>(gst_event_ref(seek));
  const auto send = [&](GstPad* pad) {
    return gst_pad_push_event(pad, gst_event_ref(event.get()));
  };

  if ((flagsOf(seek) & GST_SEEK_FLAG_FLUSH) == 0) {
    // Frames keep flowing during a seek without a flush, so the queue is told first.
    if (masks.moves && (masks.sharesSource || areRecorded(mask))) pairing.onSeek(true);
    if (!send(videoPad)) return false;
    if (hasOwnSource) send(mask);
    return true;
  }

  pairing.set(&Setup::seeking, true);
  const bool sought = send(videoPad);
  const auto flushed = [&] { return pairing.maskStream().flushes != masks.flushes; };
  // Behind a tee, the masks have moved already.
  if (sought && masks.moves && (flushed() || send(mask))) {
    pairing.onSeek(true);
  } else if (sought && masks.moves && flushed() && !masks.live) {
    // The masks' source flushed before it refused the seek. That began a new epoch, which fits the
    // video no better than the last.
    pairing.onSeek(false);
  }
  pairing.set(&Setup::seeking, false);
  return sought;
}

}  // namespace xbin::gst
