// Takes a seek to the picture's source, and to the masks' if that is another.
#include "elements/xbinomialmask/state.hpp"

namespace xbin::gst::masked {
namespace {

GstSeekFlags flagsOf(GstEvent* seek) {
  GstSeekFlags flags = GST_SEEK_FLAG_NONE;
  gst_event_parse_seek(seek, nullptr, nullptr, &flags, nullptr, nullptr, nullptr, nullptr);
  return flags;
}

/// Two files would each go to a key frame of their own, and their running times would differ.
Owned<GstEvent> madeAccurate(GstEvent* seek) {
  const int flags = (flagsOf(seek) & ~(GST_SEEK_FLAG_KEY_UNIT | GST_SEEK_FLAG_SNAP_NEAREST)) |
                    GST_SEEK_FLAG_ACCURATE;
  Owned<GstEvent> accurate(gst_event_copy(seek));
  gst_structure_set(gst_event_writable_structure(accurate.get()), "flags", GST_TYPE_SEEK_FLAGS,
                    flags, nullptr);
  return accurate;
}

/// Whether the masks are a recording, and not made by a program from the frames that it is given.
bool areRecorded(GstPad* masks) {
  const Owned<GstQuery> seeking(gst_query_new_seeking(GST_FORMAT_TIME));
  gboolean seekable = FALSE;
  if (gst_pad_peer_query(masks, seeking.get()))
    gst_query_parse_seeking(seeking.get(), nullptr, &seekable, nullptr, nullptr);
  return seekable || gst_pad_peer_query(masks, Owned<GstQuery>(gst_query_new_uri()).get());
}

/// Frames go on all the while, so the guard is told first.
bool seekWithoutFlush(State& state, const MaskStream& masks, GstEvent* seek) {
  if (masks.moves && (masks.isAlike || areRecorded(state.mask))) state.seeks.seeBothSought();
  if (!gst_pad_push_event(state.sink, gst_event_ref(seek))) return false;
  if (masks.moves && !masks.isAlike) gst_pad_push_event(state.mask, gst_event_ref(seek));
  return true;
}

bool seekWithFlush(State& state, const MaskStream& masks, GstEvent* seek) {
  if (!gst_pad_push_event(state.sink, gst_event_ref(seek))) return false;
  if (!masks.moves) return true;
  const auto flushed = [&] { return state.pairing.maskStream().flushes != masks.flushes; };
  // Behind a tee, the masks have moved already.
  if (flushed() || gst_pad_push_event(state.mask, gst_event_ref(seek))) {
    state.seeks.seeBothSought();
  } else if (flushed() && !masks.live) {
    // Their source has flushed before it refused, which began a run that is no better than the
    // last.
    state.seeks.seeMasksLeftBehind(state.pairing.maskStream().run);
  }
  return true;
}

}  // namespace

gboolean seek(GstAggregator* element, GstEvent* given) {
  State& state = stateOf(element);
  const MaskStream masks = state.pairing.maskStream(true);
  const Owned<GstEvent> event =
      masks.moves && !masks.isAlike ? madeAccurate(given) : Owned<GstEvent>(gst_event_ref(given));
  if ((flagsOf(given) & GST_SEEK_FLAG_FLUSH) == 0)
    return seekWithoutFlush(state, masks, event.get());
  state.pairing.set(&Setup::seeking, true);
  const bool sought = seekWithFlush(state, masks, event.get());
  state.pairing.set(&Setup::seeking, false);
  wake(element);
  return sought;
}

}  // namespace xbin::gst::masked
