// The rule that pairs masks with frames, and the limits on how many masks are kept.
#include "mask/mask_queue.hpp"

namespace xbin::gst {
namespace {

/// At most this many masks are kept between two frames. They are kept because their boxes still
/// count towards a hold.
constexpr std::size_t kMostSkipped = 32;

auto is(Order order, const StreamPosition& frame) {
  return [=](const auto& mask) { return orderOf(*mask, frame) == order; };
}

}  // namespace

std::ptrdiff_t MaskQueue::countOwn(const StreamPosition& frame) const {
  return std::count_if(unused_.begin(), unused_.end(), is(Order::Own, frame));
}

void MaskQueue::giveTo(PairedSlot& frame) {
  const auto own = std::find_if(unused_.begin(), unused_.end(), is(Order::Own, frame));
  const auto newest = std::find_if(unused_.rbegin(), unused_.rend(), is(Order::Earlier, frame));
  const auto end = own != unused_.end() ? own + 1 : newest.base();
  SelectionInputs& inputs = frame.inputs;
  inputs.consumed.assign(unused_.begin(), end);
  if (end != unused_.begin()) {
    TimedBuffer& mask = *end[-1];
    // If the two were not paired by their timestamps or rates, the mask's age counts from this
    // frame's end.
    if (mask.timing >= Timing::Number || frame.timing >= Timing::Number) mask.end = frame.end;
    current_ = end[-1];
  }
  inputs.mask = current_;
  if (end != unused_.end()) frame.next = *end;
  unused_.erase(unused_.begin(), end);
}

void MaskQueue::appendUpTo(const StreamPosition& end, std::vector<SharedBuffer>& masks) const {
  std::remove_copy_if(unused_.begin(), unused_.end(), std::back_inserter(masks),
                      is(Order::Later, end));
}

void MaskQueue::trimBefore(const StreamPosition& frame) {
  while (size() > kMostSkipped && is(Order::Earlier, frame)(unused_[kMostSkipped]))
    unused_.pop_front();
}

bool MaskQueue::fitAfter(const StreamPosition& frame, Time duration, bool drop) {
  auto first = std::find_if(unused_.begin(), unused_.end(), is(Order::Later, frame));
  const auto fit = [&] {
    return first == unused_.end() || unused_.back()->start - (*first)->start <= duration;
  };
  while (drop && !fit()) first = unused_.erase(first);
  return fit();
}

}  // namespace xbin::gst
