// Sends a seek to the video's source, and to the masks' source if that is another.
#pragma once

#include "mask/pairing.hpp"

namespace xbin::gst {

bool seekBothPads(Pairing& pairing, GstPad* videoPad, GstPad* mask, GstEvent* seek);

}  // namespace xbin::gst
