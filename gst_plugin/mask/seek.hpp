// Takes a seek to the picture's source, and to the masks' if that is another.
#pragma once

#include "mask/pairing.hpp"

namespace xbin::gst {

bool seekBothPads(Pairing& pairing, GstPad* videoPad, GstPad* mask, GstEvent* seek);

}  // namespace xbin::gst
