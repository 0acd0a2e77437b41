// Chooses the method for one axis of a blur.
#pragma once

#include "plan/methods.hpp"

namespace xbin {

/// Returns the steps of the method that the spec names, or of the quickest for Method::Auto.
Steps planAxis(const AxisSpec& spec);

}  // namespace xbin
