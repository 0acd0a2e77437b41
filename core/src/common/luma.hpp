// The BT.601 coefficients of luma: Y = kLumaRed * R + kLumaGreen * G + kLumaBlue * B.
#pragma once

namespace xbin {

inline constexpr double kLumaRed = 0.299;
inline constexpr double kLumaGreen = 0.587;
inline constexpr double kLumaBlue = 0.114;

}  // namespace xbin
