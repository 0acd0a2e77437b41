#include "pairing/mask_queue.hpp"

#include <utility>

namespace xbin::gst {
namespace {

/// Between two frames. They are kept for their boxes, which a hold takes too.
constexpr std::size_t kMostSkipped = 32;

}  // namespace

void MaskQueue::add(SharedBuffer mask) {
  while (!masks_.empty() && masks_.back()->start >= mask->start) masks_.pop_back();
  if (masks_.empty()) firstWasUsed_ = false;
  masks_.push_back(std::move(mask));
}

void MaskQueue::advanceTo(Time time) {
  for (; masks_.size() > 1 && masks_[1]->start <= time; masks_.pop_front()) {
    if (!std::exchange(firstWasUsed_, false)) skipped_.push_back(masks_.front());
    if (skipped_.size() > kMostSkipped) skipped_.pop_front();
  }
}

void MaskQueue::limitTo(Time span) {
  while (masks_.size() > 2 && masks_.back()->start - masks_[1]->start > span)
    masks_.erase(masks_.begin() + 1);
}

Companions MaskQueue::companionsOf(Time time, Time lead) {
  advanceTo(time);
  Companions companions;
  companions.skipped.assign(skipped_.begin(), skipped_.end());
  skipped_.clear();
  for (const SharedBuffer& mask : masks_) {
    if (mask->start > time + lead) break;
    if (mask->start > time) {
      companions.ahead.push_back(mask);
    } else {
      companions.mask = mask;
      companions.maskAge = time - mask->end;
      firstWasUsed_ = true;
    }
  }
  return companions;
}

}  // namespace xbin::gst
