// Checks the public interface's arguments. A check that fails throws std::invalid_argument, with a
// message that names the argument, its value and what is allowed.
#pragma once

#include <sstream>
#include <stdexcept>

#include <xbinomial/image.hpp>
#include <xbinomial/params.hpp>

namespace xbin {

template <class... Parts>
[[noreturn]] void reject(const Parts&... parts) {
  std::ostringstream message;
  message.imbue(std::locale::classic());
  message.precision(12);
  (message << ... << parts);
  throw std::invalid_argument(message.str());
}

void checkRange(const char* name, double value, double lowest, double highest);
void checkParams(const Params& params);
void checkSharpening(const Sharpening& sharpening);
void checkGain(double gain);
void checkImage(const char* name, const ConstImageView& image);
void checkDestination(const char* name, const ImageView& dst, const ConstImageView& src,
                      Depth depth, int channels);
/// Returns whether there is a mask.
bool checkMask(const ConstImageView& mask, const ConstImageView& src);
/// Checks the map's layout and the scale. SigmaMap::largestSigma() checks the values later.
void checkSigmaMap(const ConstImageView& sigmas, double scale, const ConstImageView& src);

}  // namespace xbin
